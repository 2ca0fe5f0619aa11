import type { Stress } from '../../domain/structure/structure.js';
import { fromUnit } from '../../domain/units.js';
import type { ConquestLog, GroundState, LogStep } from '../../formats/conquest/log/record.js';
import type { Settings } from './settings.js';

/** The steps of the log; for a run that has none, its result as the one step. */
export function reportedSteps(log: ConquestLog, isStatic: boolean): LogStep[] {
  if (log.steps.length > 0 && !isStatic) return log.steps;
  const state = isStatic ? log.lastResult : log.firstResult;
  if (!state) return [];
  const { harrisFoulkes: energy, maxForce } = state;
  return [{ move: 'START', iteration: null, energy, enthalpy: null, maxForce, maxStress: null, state }];
}

/** With no input: the largest stress is measured from the target, so if it is also measured from zero, that is it. */
function targetPressure({ parameters, known }: Settings, { maxStress, state }: LogStep): number | null {
  if (known) return fromUnit(parameters.number('AtomMove.TargetPressure') ?? 0, 'GPA');
  if (maxStress === null || !state.stress) return null;
  const largest = Math.max(...state.stress.map((row, axis) => Math.abs(row[axis] ?? NaN)));
  return Math.abs(largest - maxStress) <= fromUnit(1e-7, 'GPA') ? 0 : null;
}

/** A step of a cell relaxation may give only its enthalpy, E + PV. */
export function energyOfStep(step: LogStep, volume: number | null, settings: Settings): number | null {
  if (step.energy !== null || step.enthalpy === null) return step.energy;
  const pressure = targetPressure(settings, step);
  if (pressure === 0) return step.enthalpy;
  return pressure === null || volume === null ? null : step.enthalpy - pressure * volume;
}

/** CONQUEST prints 0 for the stress along an axis that `AtomMove.OptCell.Constraint` holds fixed. */
export function stressOf({ stress }: GroundState, { parameters }: Settings): Stress | null {
  const constraint = parameters.text('AtomMove.OptCell.Constraint')?.toLowerCase() ?? '';
  if (!stress || !/^[abc](?: [abc])?$/.test(constraint)) return stress;
  return stress.map((row, i) =>
    row.map((value, j) => (i === j && value === 0 && constraint.includes('abc'[i]) ? null : value)),
  );
}
