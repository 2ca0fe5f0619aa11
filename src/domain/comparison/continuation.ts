import type { Structure } from '../structure/structure.js';
import { Displacements } from './displacements.js';

/** Where one job of a relaxation started and ended. */
export interface Leg {
  readonly initial: Structure | null;
  readonly final: Structure | null;
}

/** In bohr. A job that was killed may have written the next step's positions, so the two need not be the same. */
const LARGEST_GAP = 1;

/** Atom for atom. The basis may differ, as when a rough relaxation is finished with a better one. */
function haveSameElements(a: Structure, b: Structure): boolean {
  const isSame = (place: number, row: number): boolean =>
    a.species[place].symbol === b.species[b.speciesIndices[row]].symbol;
  return a.atomCount === b.atomCount && a.speciesIndices.every(isSame);
}

/** The largest move of an atom, or change in a cell's length. */
function distance(a: Structure | null, b: Structure | null): number {
  if (!a || !b || a.atomCount === 0 || !haveSameElements(a, b)) return Infinity;
  const strains = a.cell && b.cell ? a.cell.lengths.map((length, at) => Math.abs(length - b.cell!.lengths[at])) : [];
  return Math.max(new Displacements(a, b).max, ...strains);
}

/** A job that starts from the beginning again is no continuation. */
function continues({ initial }: Leg, earlier: Leg): boolean {
  return distance(earlier.final, initial) < Math.min(LARGEST_GAP, distance(earlier.initial, initial));
}

/** Of jobs in the order of time, the places of those that lead up to the last, which is among them. */
export function continuedChain(legs: readonly Leg[]): number[] {
  if (legs.length === 0) return [];
  const chain = [legs.length - 1];
  for (let at = legs.length - 2; at >= 0; at--) if (continues(legs[chain[0]], legs[at])) chain.unshift(at);
  return chain;
}
