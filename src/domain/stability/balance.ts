// Where the atoms come from that one run has more than another: a sum of reference runs with just those atoms.

import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { namesOf } from '../comparison/warning.js';
import { badInput } from '../errors.js';
import type { Formula } from '../structure/formula.js';
import { lowestPhases, type Phase } from './phases.js';

/** So many whole cells of a run. */
export interface Term {
  readonly phase: Phase;
  readonly cells: number;
}

/** Atoms of each element. A count may be negative, and is never 0. */
export type AtomCounts = ReadonlyMap<string, number>;

const MAX_REFERENCES = 12;
const NEGLIGIBLE = 1e-9;

/** What `formula` has more than so many `copies` of `base`. */
export function excessOf(formula: Formula, base: Formula, copies: number): AtomCounts {
  const symbols = [...new Set([...formula.elements, ...base.elements])].sort();
  const countOf = (symbol: string): number =>
    (formula.counts.get(symbol) ?? 0) - copies * (base.counts.get(symbol) ?? 0);
  return new Map(symbols.filter(countOf).map((symbol) => [symbol, countOf(symbol)]));
}

/** Null unless exactly one sum of the phases has those atoms. */
function solveFor(atoms: AtomCounts, phases: readonly Phase[]): Term[] | null {
  if (phases.length === 0) return atoms.size === 0 ? [] : null;
  const symbols = [...new Set([...atoms.keys(), ...phases.flatMap(({ formula }) => formula.elements)])];
  if (phases.length > symbols.length) return null;
  const shares = new Matrix(
    symbols.map((symbol) => phases.map(({ formula }) => (formula.counts.get(symbol) ?? 0) / formula.atomCount)),
  );
  const wanted = Matrix.columnVector(symbols.map((symbol) => atoms.get(symbol) ?? 0));
  const decomposition = new SingularValueDecomposition(shares);
  if (decomposition.diagonal.at(-1)! < NEGLIGIBLE) return null;
  const taken = decomposition.solve(wanted);
  const noise = NEGLIGIBLE * Math.max(1, wanted.norm());
  if (shares.mmul(taken).sub(wanted).norm() > noise) return null;
  return phases
    .map((phase, at) => ({ phase, cells: taken.get(at, 0) / phase.formula.atomCount }))
    .filter(({ phase, cells }) => Math.abs(cells * phase.formula.atomCount) > noise);
}

/**
 * Each way to make up `atoms` from the `host`, with which the atoms are always in equilibrium, and from references of
 * which none can be spared. So MgO with Mg and O₂ gives two ways for a vacancy: the Mg-rich limit and the O-rich one.
 */
export function balances(atoms: AtomCounts, references: readonly Phase[], host?: Phase): Term[][] {
  const known = new Set([...atoms.keys(), ...(host?.formula.elements ?? [])]);
  const isRelated = ({ formula }: Phase): boolean => formula.elements.some((symbol) => known.has(symbol));
  // A reference may bring an element that a second one takes away, as H₂ does for the O from H₂O.
  for (const { formula } of references.filter(isRelated)) for (const symbol of formula.elements) known.add(symbol);
  const related = lowestPhases(references.filter(isRelated));
  if (related.length > MAX_REFERENCES) {
    const names = namesOf(related.map(({ run }) => run));
    throw badInput(
      `${related.length} substances could give or take the atoms: ${names}. Keep at most ${MAX_REFERENCES}.`,
    );
  }
  let subsets: Phase[][] = [[]];
  for (const phase of related)
    subsets = [...subsets, ...subsets.filter(({ length }) => length < known.size).map((subset) => [...subset, phase])];
  return subsets.flatMap((subset) => {
    const terms = solveFor(atoms, host ? [host, ...subset] : subset);
    return terms && subset.every((phase) => terms.some((term) => term.phase === phase)) ? [terms] : [];
  });
}

export function energyOf(terms: readonly Term[]): number {
  return terms.reduce((sum, { phase, cells }) => sum + cells * phase.energy, 0);
}

/** Like `63/64 Si64 → Si63`, in whole cells of the runs. */
export function equationOf(product: Phase, terms: readonly Term[]): string {
  const totals = new Map<Phase, number>();
  for (const { phase, cells } of terms) totals.set(phase, (totals.get(phase) ?? 0) + cells);
  const side = (sign: number): string[] =>
    [...totals]
      .filter(([, cells]) => sign * cells > NEGLIGIBLE)
      .map(([{ formula }, cells]) => `${factorOf(sign * cells)}${formula.toString()}`);
  return `${side(1).join(' + ')} → ${[product.formula.toString(), ...side(-1)].join(' + ')}`;
}

/** With a space after it, and nothing for 1. */
function factorOf(value: number): string {
  for (let below = 1; below <= 100_000; below++) {
    const above = Math.round(value * below);
    if (Math.abs(value * below - above) > 1e-7) continue;
    return below > 1 ? `${above}/${below} ` : above === 1 ? '' : `${above} `;
  }
  return `${Number(value.toPrecision(9))} `;
}
