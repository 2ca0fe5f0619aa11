// Estimates that refuse a search before it starts, where its cutoff is plainly a mistake.

import { limitExceeded } from '../limit-error.js';
import { cross, norm } from '../math/vector.js';
import type { Cell } from '../structure/cell.js';

/** Around each atom, in a search of all pairs. In silicon that is a cutoff of about 360 Å. */
const MAX_AROUND_ATOM = 1e7;
/** Over all the frames of one analysis: hours of work. */
const MAX_PAIRS = 1e12;

/** About how many atoms and periodic images lie within `radius` of an atom, from the mean density; 0 with no lattice. */
export function expectedNeighbours(atomCount: number, cell: Cell | null, radius: number): number {
  const [a, b, c] = cell?.reducedBasis ?? [];
  if (!cell || !a) return 0;
  if (!b) return (atomCount * 2 * radius) / norm(a);
  if (!c) return (atomCount * Math.PI * radius ** 2) / norm(cross(a, b));
  return (atomCount * (4 / 3) * Math.PI * radius ** 3) / cell.volume;
}

export function requireFeasiblePairs(atomCount: number, cell: Cell | null, cutoff: number, frameCount = 1): void {
  const around = expectedNeighbours(atomCount, cell, cutoff);
  const pairs = (frameCount * atomCount * around) / 2;
  const refuse = (fact: string, remedy = ''): never => {
    throw limitExceeded(
      'atomPairs',
      `That cutoff includes too many pairs of atoms: about ${fact}. Ask for a smaller one${remedy}.`,
    );
  };
  if (around > MAX_AROUND_ATOM) refuse(`${around.toPrecision(1)} for each atom`);
  if (frameCount > 1 && pairs > MAX_PAIRS)
    refuse(`${pairs.toPrecision(1)} in ${frameCount} frames`, ', or for fewer frames');
}
