// CONQUEST's files give only the time step of the last start. Those of earlier starts have to be found otherwise.

import type { ClockRecord, Stretch } from '../../domain/dynamics/clock.js';
import { meanOf } from '../../domain/dynamics/statistics.js';
import type { StepTable } from '../../domain/dynamics/step-table.js';
import type { Calculation } from '../calculation/index.js';
import { flagOf } from '../calculation/settings.js';
import type { RunReading } from '../subject.js';
import type { VelocityTiming } from './velocities.js';

/** What an earlier ingest knew of steps that are still the run's. */
export interface Remembered {
  readonly stretches: readonly Stretch[];
  readonly lastStep: number;
}

const DEFAULT_TIMESTEP = 0.5;
/** A thermostat scatters the estimates. A change has to be this many times their usual jump from frame to frame. */
const ABOVE_SCATTER = 4;
/** Estimates that could hide a change of this share prove nothing. */
const TOO_SCATTERED = 0.3;
/** The share of the frames that need an estimate. With more left out, a whole start may be among them. */
const MEASURED = 0.9;

interface Precision {
  /** The least share by which two time steps have to differ to be told apart. */
  readonly leastChange: number;
  /** So many estimates in a row have to differ before it counts. */
  readonly confirming: number;
  /** How far a measured time step may be moved to make it a round number. */
  readonly rounding: number;
}

/** With a frame at every step, velocities of the half step give each time step to many digits. */
const EXACT: Precision = { leastChange: 0.002, confirming: 1, rounding: 0.0005 };
const ESTIMATED: Precision = { leastChange: 0.08, confirming: 3, rounding: 0.025 };

function givenTimestep({ settings, run }: Calculation): number | null {
  const parameter = settings.parameters.get('AtomMove.Timestep');
  if (!parameter || parameter.isDefault) {
    if (run.kind !== 'MD' || !settings.known) return null;
    if (!parameter) return DEFAULT_TIMESTEP;
  }
  const timestep = settings.parameters.number('AtomMove.Timestep');
  return timestep !== null && timestep > 0 ? timestep : null;
}

/** The least share by which a change of time step stands out from these estimates. */
function visibleChange(estimates: Float64Array, { leastChange }: Precision): number {
  const jumps = estimates.subarray(1).map((estimate, at) => Math.abs(estimate / estimates[at] - 1));
  return Math.max(leastChange, ABOVE_SCATTER * jumps.sort()[(jumps.length - 1) >> 1]);
}

function roundest(value: number, { rounding }: Precision): number {
  const rounded = [1, 2, 3, 4].map((digits) => Number(value.toPrecision(digits)));
  return rounded.find((each) => Math.abs(each / value - 1) <= rounding)!;
}

/** The stretches that the atoms' motion shows; null where the frames are too far apart, or belie the input. */
async function measuredStretches(
  frames: StepTable,
  timing: VelocityTiming,
  timestep: number,
): Promise<Stretch[] | null> {
  const rows = frames.rowsIn();
  const all = await frames.gather(timing === 'HALF_STEP' ? 'halfStepEstimate' : 'pace', rows);
  const known = rows.filter((row) => row > 0 && !Number.isNaN(all[row]));
  const exact = known.filter((row) => timing === 'HALF_STEP' && frames.steps[row] === frames.steps[row - 1] + 1);
  const [measured, precision] = exact.length >= MEASURED * (rows.length - 1) ? [exact, EXACT] : [known, ESTIMATED];
  const { confirming } = precision;
  if (measured.length < Math.max(ESTIMATED.confirming, MEASURED * (rows.length - 1))) return null;
  const estimates = Float64Array.from(measured, (row) => all[row]);
  const change = visibleChange(estimates, precision);
  if (change > TOO_SCATTERED) return null;
  const differs = (estimate: number, usual: number): boolean => Math.abs(estimate / usual - 1) > change;
  const stretches: Stretch[] = [];
  let [end, current] = [estimates.length, timestep];
  const close = (start: number): void => {
    const value = stretches.length === 0 ? timestep : roundest(meanOf(estimates.subarray(start, end)), precision);
    const from = start === 0 ? 0 : frames.steps[measured[start - 1]];
    if (stretches.length > 0 && !differs(value, stretches[0].timestep)) stretches[0] = { ...stretches[0], from };
    else stretches.unshift({ from, timestep: value });
    end = start;
  };
  for (let start = estimates.length; start >= confirming; start--) {
    const before = estimates.subarray(start - confirming, start);
    const isChange = before.every(
      (estimate) => differs(estimate, current) && estimate > current === before[0] > current,
    );
    if (!isChange || (start === end && stretches.length > 0)) continue;
    // Across frames with no estimate, the step of the change is not known.
    if (start === estimates.length || measured[start] !== measured[start - 1] + 1) return null;
    close(start);
    current = before.toSorted()[confirming >> 1];
  }
  close(0);
  return stretches;
}

/** The step from which the last start went on, if it took all its steps. */
function lastStartOf({ run, settings, log }: Calculation): number | null {
  const end = run.status === 'COMPLETED' ? log?.steps.at(-1)?.iteration : null;
  const count = settings.parameters.number('AtomMove.NumSteps');
  return end == null || count === null ? null : end - count;
}

/** The motion places a change only to within a frame. */
function withLastStart(stretches: Stretch[], { steps }: StepTable, start: number | null): Stretch[] {
  const last = stretches.at(-1)!;
  const row = steps.indexOf(last.from);
  const isNear = stretches.length > 1 && start !== null && start > steps[row - 1] && start < steps[row + 1];
  return isNear ? stretches.with(-1, { ...last, from: start }) : stretches;
}

/** The last start came after the steps already ingested. */
function rememberedStretches(calculation: Calculation, known: Remembered, timestep: number): Stretch[] {
  if (known.stretches.at(-1)!.timestep === timestep) return [...known.stretches];
  const from = Math.max(known.lastStep, lastStartOf(calculation) ?? 0);
  return [...known.stretches.filter((stretch) => stretch.from < from), { from, timestep }];
}

export async function readClock(
  { calculation, diagnostics }: RunReading,
  frames: StepTable | null,
  timing: VelocityTiming,
  remembered: Remembered | null,
): Promise<ClockRecord> {
  const timestep = givenTimestep(calculation);
  if (timestep === null) {
    diagnostics.warning('NO_TIMESTEP', 'No input of the MD run gives its time step, so it has steps but no times.');
    return { stretches: [], notes: [] };
  }
  const constant = [{ from: 0, timestep }];
  if (!flagOf(calculation.settings, 'AtomMove.RestartRun', false)) return { stretches: constant, notes: [] };

  // That barostat moves the atoms by more than their velocities.
  const isMeasurable =
    frames && timing && calculation.settings.parameters.text('MD.Barostat')?.toLowerCase() !== 'mttk';
  const measured = isMeasurable ? await measuredStretches(frames, timing, timestep) : null;
  const otherwise = remembered ? rememberedStretches(calculation, remembered, timestep) : constant;
  const stretches = measured ? withLastStart(measured, frames!, lastStartOf(calculation)) : otherwise;
  if (stretches.length > 1) {
    const list = stretches.map((stretch) => `${stretch.timestep} fs from step ${stretch.from}`).join(', ');
    const source = measured ? "measured from the atoms' motion" : 'known from an earlier ingest';
    const note = `The time step changed at a restart: ${list}. All but the last are ${source}.`;
    diagnostics.warning('TIMESTEP_CHANGED', note);
    return { stretches, notes: [note] };
  }
  const assumed = `The run was restarted, and its files cannot show the time step of the earlier jobs. ${timestep} fs is assumed for all steps.`;
  return { stretches, notes: measured ? [] : [assumed] };
}
