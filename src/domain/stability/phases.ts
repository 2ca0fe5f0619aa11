import type { ComparedRun } from '../comparison/compared-run.js';
import { warnOf, type ComparisonWarning } from '../comparison/warning.js';
import { UNKNOWN_ELEMENT, type Formula } from '../structure/formula.js';

/** A run whose total energy can stand in a balance of atoms. */
export interface Phase {
  readonly run: ComparedRun;
  readonly formula: Formula;
  readonly energy: number;
}

const UNFIT: readonly (readonly [reason: string, test: (run: ComparedRun) => boolean])[] = [
  ['no energy is known', ({ energy }) => energy === null],
  ['no atoms are known', ({ final }) => !final?.composition.formula.atomCount],
  ['not every element is known', ({ final }) => final!.composition.formula.counts.has(UNKNOWN_ELEMENT)],
  ['the cell is charged', ({ parameters }) => Boolean(parameters.number('General.NetCharge'))],
];

/** The neutral runs with an energy and known elements, and a warning that names the others. */
export function phasesOf(runs: readonly ComparedRun[]): { phases: Phase[]; warnings: ComparisonWarning[] } {
  const warnings: ComparisonWarning[] = [];
  let kept = runs;
  for (const [reason, isUnfit] of UNFIT) {
    warnings.push(...warnOf(kept.filter(isUnfit), 'RUN_LEFT_OUT', `Left out, as ${reason}`));
    kept = kept.filter((run) => !isUnfit(run));
  }
  return {
    phases: kept.map((run) => ({ run, formula: run.final!.composition.formula, energy: run.energy! })),
    warnings,
  };
}

export function energyPerAtomOf({ energy, formula }: Phase): number {
  return energy / formula.atomCount;
}

export function reducedFormulaOf({ formula }: Phase): string {
  return formula.reduced().toString();
}

/** The lowest for each atom of each reduced formula; of equal ones, the first. */
export function lowestPhases<P extends Phase>(phases: readonly P[]): P[] {
  const lowest = new Map<string, P>();
  for (const phase of phases) {
    const other = lowest.get(reducedFormulaOf(phase));
    if (!other || energyPerAtomOf(phase) < energyPerAtomOf(other)) lowest.set(reducedFormulaOf(phase), phase);
  }
  return [...lowest.values()];
}

/** The messages as the end of an error's, which would otherwise hide why a run does not count. */
export function reasonsOf(warnings: readonly ComparisonWarning[]): string {
  return warnings.map(({ message }) => ` ${message}`).join('');
}
