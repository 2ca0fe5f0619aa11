// Which directions an atom has to be moved in, when the symmetry of its site supplies the others.

import { apply, type Matrix } from '../math/matrix.js';
import { add, dot, norm, normalise, scale, subtract, type Vector } from '../math/vector.js';
import type { SupercellSymmetry } from './supercell-symmetry.js';

// prettier-ignore
const CANDIDATES: readonly Vector[] = [
  [1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 0], [1, 0, 1], [0, 1, 1], [1, -1, 0], [1, 0, -1], [0, 1, -1],
  [1, 1, 1], [1, 1, -1], [1, -1, 1], [-1, 1, 1], [1, 2, 3],
];

/** The sine of the least angle to a plane at which a direction tells anything of the forces across it. */
const MIN_SINE = 0.05;

export function spansSpace(directions: readonly Vector[]): boolean {
  let rest = directions.map(normalise);
  for (let found = 0; found < 3; found++) {
    const longest = rest.reduce((a, b) => (norm(b) > norm(a) ? b : a), [0, 0, 0]);
    if (norm(longest) < MIN_SINE) return false;
    const unit = normalise(longest);
    rest = rest.map((each) => subtract(each, scale(unit, dot(each, unit))));
  }
  return true;
}

/** The cheapest directions that span all space, with their images and those that are `known`. */
function complete(known: readonly Vector[], rotations: readonly Matrix[], costOf: (each: Vector) => number): Vector[] {
  const costs = CANDIDATES.map(costOf);
  let best = { cost: Infinity, chosen: [] as Vector[] };
  const extend = (chosen: Vector[], cost: number, from: number): void => {
    if (cost >= best.cost) return;
    const images = chosen.flatMap((each) => rotations.map((rotation) => apply(each, rotation)));
    if (spansSpace([...known, ...images])) best = { cost, chosen };
    else if (chosen.length < 3)
      for (let at = from; at < CANDIDATES.length; at++) extend([...chosen, CANDIDATES[at]], cost + costs[at], at + 1);
  };
  extend([], 0, 0);
  return best.chosen;
}

/** As few as can be. `known` has the images of the displacements that there are. */
export function missingDirections(symmetry: SupercellSymmetry, site: number, known: readonly Vector[]): Vector[] {
  return complete(known, symmetry.rotationsBetween(site, site), () => 1);
}

/** For central differences: a direction comes with its opposite, unless that is one of its images. */
export function fewestDisplacements(symmetry: SupercellSymmetry): { row: number; direction: Vector }[] {
  return symmetry.distinctSites.flatMap((site) => {
    const rotations = symmetry.rotationsBetween(site, site);
    const withOpposite = (each: Vector): Vector[] =>
      rotations.some((rotation) => norm(add(apply(each, rotation), each)) < 1e-2) ? [each] : [each, scale(each, -1)];
    return complete([], rotations, (each) => withOpposite(each).length)
      .flatMap(withOpposite)
      .map((direction) => ({ row: symmetry.rows[site], direction }));
  });
}

/** Like `x` or `(1, 0, -1)`. */
export function directionText(direction: Vector): string {
  return direction.filter(Boolean).length === 1 ? 'xyz'[direction.findIndex(Boolean)] : `(${direction.join(', ')})`;
}
