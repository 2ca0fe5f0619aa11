import { cutoffTable, type BondRule } from '../geometry/bond-cutoffs.js';
import { DISTANCE_TOLERANCE } from '../geometry/neighbour-index.js';
import type { Atom, Neighbour } from './atom.js';

/** From `from` to an image of `atom`, which has no lower a number. */
export interface Bond extends Neighbour {
  readonly from: Atom;
}

/** The atoms bonded to one atom, nearest first. */
export function bondedNeighbours(atom: Atom, rule: BondRule): Neighbour[] {
  return bondedUnder(atom, cutoffTable(atom.structure.species, rule));
}

/** Each bond once, at the lower-numbered of its atoms, by that atom and then by length. */
export function* listBonds(atoms: Iterable<Atom>, rule: BondRule): Generator<Bond> {
  let table: Float64Array | undefined;
  for (const from of atoms) {
    table ??= cutoffTable(from.structure.species, rule);
    for (const neighbour of bondedUnder(from, table)) {
      const forwards = neighbour.atom.index - from.index || neighbour.image.find((step) => step !== 0)!;
      if (forwards > 0) yield { from, ...neighbour };
    }
  }
}

function bondedUnder(atom: Atom, table: Float64Array): Neighbour[] {
  const size = atom.structure.species.length;
  const cutoffs = table.subarray((atom.speciesNumber - 1) * size, atom.speciesNumber * size);
  const cutoff = Math.max(...cutoffs);
  if (cutoff <= 0) return [];
  return atom
    .neighbours({ cutoff })
    .filter((other) => other.distance <= cutoffs[other.atom.speciesNumber - 1] + DISTANCE_TOLERANCE);
}
