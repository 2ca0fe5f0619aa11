import { badInput, requirePositive } from '../errors.js';
import type { Composition } from '../structure/composition.js';
import { elementBySymbol } from '../structure/elements.js';
import type { Species } from '../structure/species.js';

export interface PairCutoff {
  /** Two symbols or species labels. A cutoff for a label overrides the cutoff for its element. */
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

const COVALENT_FACTOR = 1.2;

/** Cutoffs for pairs of species, which are given by their places from 0. A negative one allows no bond. */
export interface Cutoffs {
  readonly longest: number;
  between(a: number, b: number): number;
  longestFrom(a: number): number;
}

/** A symbol stands for its element, even where one species of it has that label too. */
function nameOf(species: readonly Species[], name: string): string {
  if (species.some(({ symbol, label }) => symbol === name || label === name)) return name;
  const element = elementBySymbol(name.trim());
  if (element) return element.symbol;
  const labels = species.map(({ label }) => label).join(', ');
  throw badInput(`"${name.slice(0, 80)}" is not an element, nor one of the species ${labels}.`);
}

/** By `pairKey`. */
function namedCutoffs(species: readonly Species[], cutoffs: readonly PairCutoff[]): Map<string, number> {
  const named = new Map<string, number>();
  for (const pair of cutoffs) {
    if (pair.elements.length !== 2) throw badInput('Each of `cutoffs` takes two elements or labels, like ["Mn", "O"].');
    if (!(pair.cutoff >= 0)) throw badInput(`The cutoff for ${pair.elements.join('-')} is negative.`);
    const [a, b] = pair.elements.map((name) => nameOf(species, name));
    if (named.has(pairKey(a, b))) throw badInput(`\`cutoffs\` names ${a}-${b} twice.`);
    named.set(pairKey(a, b), pair.cutoff);
  }
  return named;
}

/** The table has a row for each kind of atom that the rule tells apart, however many species there are. */
export function cutoffsOf({ species, counts }: Composition, { cutoff, cutoffs }: BondRule): Cutoffs {
  if (cutoff != null) requirePositive(cutoff, 'cutoff');
  const named = namedCutoffs(species, cutoffs ?? []);
  const names = new Set(cutoffs?.flatMap(({ elements }) => elements));
  const symbols = new Set(species.map(({ symbol }) => symbol));
  const labelOf = ({ label }: Species): string => (names.has(label) && !symbols.has(label) ? label : '');
  const kindOf = (each: Species): string | null =>
    each.isGhost ? null : `${each.element ?? (names.has(each.label) ? each.label : '')}\n${labelOf(each)}`;
  const kinds = new Map(species.flatMap((each, at) => (counts[at] > 0 ? [[kindOf(each), each] as const] : [])));
  const namedFor = (a: Species, b: Species): number | undefined => {
    const byLabels = named.get(pairKey(labelOf(a), labelOf(b)));
    const [first, second] = [named.get(pairKey(labelOf(a), b.symbol)), named.get(pairKey(a.symbol, labelOf(b)))];
    if (byLabels === undefined && (first ?? second) !== (second ?? first))
      throw badInput(`Two of \`cutoffs\` apply to ${a.label}-${b.label}. Give that pair a cutoff of its own.`);
    return byLabels ?? first ?? second ?? named.get(pairKey(a.symbol, b.symbol));
  };
  const between = (a: Species, b: Species): number => {
    if (a.isGhost || b.isGhost) return -1;
    return namedFor(a, b) ?? cutoff ?? (named.size > 0 ? -1 : covalentCutoff(a, b));
  };
  const [keys, samples] = [[...kinds.keys()], [...kinds.values()]];
  const table = samples.map((a) => Float64Array.from(samples, (b) => between(a, b)));
  const longest = table.map((row) => Math.max(...row));
  const places = Int32Array.from(species, (each) => keys.indexOf(kindOf(each)));
  return {
    longest: Math.max(0, ...longest),
    between: (a, b) => table[places[a]][places[b]],
    longestFrom: (a) => longest[places[a]],
  };
}

function pairKey(a: string, b: string): string {
  return a < b ? `${a}\n${b}` : `${b}\n${a}`;
}

function covalentCutoff(a: Species, b: Species): number {
  if (a.covalentRadius === null || b.covalentRadius === null) {
    throw badInput(`No covalent radius is known for ${(a.covalentRadius === null ? a : b).label}, so give a cutoff.`);
  }
  return COVALENT_FACTOR * (a.covalentRadius + b.covalentRadius);
}
