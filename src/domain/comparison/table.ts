import { hasStrayEnergy, type ComparedRun } from './compared-run.js';
import type { RunStatus } from '../run/run.js';

/** The results of one run, in internal units. */
export interface ComparisonRow {
  readonly runId: string;
  readonly name: string;
  readonly status: RunStatus;
  readonly formula: string | null;
  readonly energy: number | null;
  readonly energyPerAtom: number | null;
  readonly relativeEnergyPerAtom: number | null;
  /** Null where the energy may belong to another cell than the final one. */
  readonly volume: number | null;
  readonly volumePerAtom: number | null;
  readonly bandGap: number | null;
  readonly bandGapKPoints: number | null;
  readonly totalMoment: number | null;
  readonly maxForce: number | null;
}

/** Above the lowest among the runs of the same reduced formula. */
export function relativeEnergiesPerAtom(
  runs: readonly Pick<ComparedRun, 'energyPerAtom' | 'reducedFormula'>[],
): (number | null)[] {
  const lowest = new Map<string | null, number>();
  for (const { energyPerAtom, reducedFormula } of runs) {
    if (energyPerAtom === null) continue;
    lowest.set(reducedFormula, Math.min(energyPerAtom, lowest.get(reducedFormula) ?? Infinity));
  }
  return runs.map(({ energyPerAtom, reducedFormula }) =>
    energyPerAtom === null ? null : energyPerAtom - lowest.get(reducedFormula)!,
  );
}

function keepsItsCell({ kind, parameters }: ComparedRun): boolean {
  if (kind === 'RELAXATION') return parameters.logical('AtomMove.OptCell') === false;
  return kind === 'MD' && /^nv[et]$/i.test(parameters.text('MD.Ensemble') ?? '');
}

export function comparisonRows(runs: readonly ComparedRun[]): ComparisonRow[] {
  const relative = relativeEnergiesPerAtom(runs);
  return runs.map((run, at) => {
    const { id, name, status, energy, energyPerAtom, bandGap, totalMoment, maxForce, final } = run;
    const formula = final?.composition.formula;
    const volume = hasStrayEnergy(run) && !keepsItsCell(run) ? null : (final?.volume ?? null);
    return {
      runId: id,
      name,
      status,
      formula: formula?.toString() ?? null,
      energy,
      energyPerAtom,
      relativeEnergyPerAtom: relative[at],
      volume,
      volumePerAtom: volume !== null && formula?.atomCount ? volume / formula.atomCount : null,
      bandGap,
      bandGapKPoints: run.bandGapKPoints ?? null,
      totalMoment,
      maxForce,
    };
  });
}
