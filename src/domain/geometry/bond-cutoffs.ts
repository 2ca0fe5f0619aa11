import { badInput, requirePositive } from '../errors.js';
import { requireElement } from '../structure/elements.js';
import type { Species } from '../structure/species.js';

export interface PairCutoff {
  readonly elements: readonly string[];
  readonly cutoff: number;
}

/**
 * What counts as a bond, in bohr. `cutoffs` overrides `cutoff` for its pairs, and alone it allows no other pair.
 * With neither, atoms are bonded up to `COVALENT_FACTOR` times the sum of their covalent radii.
 */
export interface BondRule {
  readonly cutoff?: number | null;
  readonly cutoffs?: readonly PairCutoff[] | null;
}

export const COVALENT_FACTOR = 1.2;

/** The cutoff for each pair of species, row by row; −1 where a pair forms no bond, as with every ghost. */
export function cutoffTable(species: readonly Species[], { cutoff, cutoffs }: BondRule): Float64Array {
  if (cutoff != null) requirePositive(cutoff, 'cutoff');
  const named = new Map<string, number>();
  for (const pair of cutoffs ?? []) {
    if (pair.elements.length !== 2) throw badInput('Each of `cutoffs` takes two elements, like ["Mn", "O"].');
    if (!(pair.cutoff >= 0)) throw badInput(`The cutoff for ${pair.elements.join('-')} is negative.`);
    const [a, b] = pair.elements.map((name) =>
      species.some(({ symbol }) => symbol === name) ? name : requireElement(name).symbol,
    );
    if (named.has(pairKey(a, b))) throw badInput(`\`cutoffs\` names ${a}-${b} twice.`);
    named.set(pairKey(a, b), pair.cutoff);
  }
  const between = (a: Species, b: Species): number => {
    if (a.isGhost || b.isGhost) return -1;
    return named.get(pairKey(a.symbol, b.symbol)) ?? cutoff ?? (named.size > 0 ? -1 : covalentCutoff(a, b));
  };
  return Float64Array.from(species.flatMap((a) => species.map((b) => between(a, b))));
}

export function pairKey(a: string, b: string): string {
  return a < b ? `${a}\n${b}` : `${b}\n${a}`;
}

function covalentCutoff(a: Species, b: Species): number {
  if (a.covalentRadius === null || b.covalentRadius === null) {
    throw badInput(`No covalent radius is known for ${(a.covalentRadius === null ? a : b).label}, so give a cutoff.`);
  }
  return COVALENT_FACTOR * (a.covalentRadius + b.covalentRadius);
}
