import { badInput, UserError } from '../errors.js';
import { UNKNOWN_ELEMENT, type Formula } from '../structure/formula.js';
import { comparabilityWarnings } from './comparability.js';
import type { ComparedRun } from './compared-run.js';
import { namesOf, warning, type ComparisonWarning } from './warning.js';

export interface Reaction {
  /** Like `2 H2 + O2 → 2 H2O`. */
  readonly equation: string;
  /** Products less reactants, in Ha. */
  readonly energy: number;
  /** Over the atoms on one side. */
  readonly energyPerAtom: number;
  readonly warnings: readonly ComparisonWarning[];
}

interface Term {
  readonly run: ComparedRun;
  readonly coefficient: number;
  readonly formula: Formula;
}

/** As a fraction of the atoms on a side. An atom's total energy can be 10³ eV, so 0.333 will not do for a third. */
const BALANCE = 1e-10;

function rounded(value: number): number {
  return Number(value.toPrecision(11));
}

function termsOf(runs: readonly ComparedRun[], coefficients: readonly number[]): Term[] {
  if (coefficients.length !== runs.length)
    throw badInput(`Give one coefficient for each of the ${runs.length} runs, not ${coefficients.length}.`);
  if (!coefficients.some((each) => each < 0) || !coefficients.some((each) => each > 0))
    throw badInput('A reaction needs reactants, with negative coefficients, and products, with positive ones.');
  const taking = runs.flatMap((run, at) => (coefficients[at] === 0 ? [] : [{ run, coefficient: coefficients[at] }]));
  const refuse = (lacks: (run: ComparedRun) => boolean, fact: string): void => {
    const lacking = taking.map(({ run }) => run).filter(lacks);
    if (lacking.length > 0) throw new UserError('NOT_AVAILABLE', `${fact} ${namesOf(lacking)}.`);
  };
  refuse(({ energy }) => energy === null, 'There is no energy for');
  refuse(
    ({ final }) => final?.composition.formula.counts.has(UNKNOWN_ELEMENT) ?? true,
    'The balance cannot be checked, as not every element is known in',
  );
  return taking.map((term) => ({ ...term, formula: term.run.final!.composition.formula }));
}

function total(terms: readonly Term[], valueOf: (term: Term) => number): number {
  return terms.reduce((sum, term) => sum + Math.abs(term.coefficient) * valueOf(term), 0);
}

function describeSide(terms: readonly Term[]): string {
  return terms
    .map(({ coefficient, formula }) => {
      const count = rounded(Math.abs(coefficient));
      return `${count === 1 ? '' : `${count} `}${formula.toString()}`;
    })
    .join(' + ');
}

/** Each coefficient counts whole cells of its run: negative for a reactant, positive for a product. */
export function reaction(runs: readonly ComparedRun[], coefficients: readonly number[]): Reaction {
  const terms = termsOf(runs, coefficients);
  const sides = [
    terms.filter(({ coefficient }) => coefficient < 0),
    terms.filter(({ coefficient }) => coefficient > 0),
  ];
  const totals = (valueOf: (term: Term) => number): number[] => sides.map((side) => total(side, valueOf));
  const imbalance = (what: string, valueOf: (term: Term) => number): string[] => {
    const [left, right] = totals(valueOf);
    const isBalanced = Math.abs(left - right) <= BALANCE * Math.max(Math.abs(left), Math.abs(right));
    return isBalanced ? [] : [`${what} is ${rounded(left)} on the left and ${rounded(right)} on the right`];
  };
  const equation = sides.map(describeSide).join(' → ');

  const elements = new Set(terms.flatMap(({ formula }) => formula.elements));
  const faults = [...elements].flatMap((symbol) => imbalance(symbol, ({ formula }) => formula.counts.get(symbol) ?? 0));
  if (faults.length > 0)
    throw badInput(`${equation} is not balanced: ${faults.join('; ')}. A coefficient counts whole cells.`);

  const [before, after] = totals(({ run }) => run.energy!);
  const [atomCount] = totals(({ formula }) => formula.atomCount);
  if (!Number.isFinite(after - before)) throw badInput('The coefficients are too large.');
  const charges = imbalance('General.NetCharge', ({ run }) => run.parameters.number('General.NetCharge') ?? 0);
  const warnings = [
    ...charges.map((fact) => warning('CHARGE_NOT_BALANCED', `${fact}. The electrons' energy is not included.`)),
    ...comparabilityWarnings(terms.map(({ run }) => run)),
  ];
  return { equation, energy: after - before, energyPerAtom: (after - before) / atomCount, warnings };
}
