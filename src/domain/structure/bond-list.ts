import { cutoffsOf, type BondRule, type Cutoffs } from '../geometry/bond-cutoffs.js';
import { DISTANCE_TOLERANCE } from '../geometry/neighbour-index.js';
import type { Atom, Neighbour } from './atom.js';

/** From `from` to an image of `atom`, which has no lower a number. */
export interface Bond extends Neighbour {
  readonly from: Atom;
}

/** The atoms bonded to one atom, nearest first. */
export function bondedNeighbours(atom: Atom, rule: BondRule): Neighbour[] {
  return bondedUnder(atom, cutoffsOf(atom.structure.composition, rule));
}

/** Each bond once, at the lower-numbered of its atoms, by that atom and then by length. */
export function* listBonds(atoms: Iterable<Atom>, rule: BondRule): Generator<Bond> {
  let cutoffs: Cutoffs | undefined;
  for (const from of atoms) {
    cutoffs ??= cutoffsOf(from.structure.composition, rule);
    for (const neighbour of bondedUnder(from, cutoffs)) {
      const forwards = neighbour.atom.index - from.index || neighbour.image.find((step) => step !== 0)!;
      if (forwards > 0) yield { from, ...neighbour };
    }
  }
}

function bondedUnder(atom: Atom, cutoffs: Cutoffs): Neighbour[] {
  const place = atom.speciesNumber - 1;
  const cutoff = cutoffs.longestFrom(place);
  if (cutoff <= 0) return [];
  return atom
    .neighbours({ cutoff })
    .filter((other) => other.distance <= cutoffs.between(place, other.atom.speciesNumber - 1) + DISTANCE_TOLERANCE);
}
