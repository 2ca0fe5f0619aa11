// CONQUEST's files give only the time step of the last start. Those of earlier starts have to be found otherwise.

import type { ClockRecord, Stretch } from '../../domain/dynamics/clock.js';
import { meanOf } from '../../domain/dynamics/statistics.js';
import type { StepTable } from '../../domain/dynamics/step-table.js';
import type { Calculation } from '../calculation/index.js';
import { flagOf } from '../calculation/settings.js';
import type { RunReading } from '../subject.js';

/** What an earlier ingest knew of steps that are still the run's. */
export interface Remembered {
  readonly stretches: readonly Stretch[];
  readonly lastStep: number;
}

const DEFAULT_TIMESTEP = 0.5;
/** The least share by which two time steps have to differ to be told apart. */
const LEAST_CHANGE = 0.08;
/** A thermostat scatters the paces. A change has to be this many times their usual jump from frame to frame. */
const ABOVE_SCATTER = 4;
/** Paces that could hide a change of this share prove nothing. */
const TOO_SCATTERED = 0.3;
/** So many paces in a row have to differ before it counts. */
const CONFIRMING = 3;
/** How far a measured time step may be moved to make it a round number. */
const ROUNDING = 0.025;

function givenTimestep({ settings, run }: Calculation): number | null {
  const parameter = settings.parameters.get('AtomMove.Timestep');
  if (!parameter || parameter.isDefault) {
    if (run.kind !== 'MD' || !settings.known) return null;
    if (!parameter) return DEFAULT_TIMESTEP;
  }
  const timestep = settings.parameters.number('AtomMove.Timestep');
  return timestep !== null && timestep > 0 ? timestep : null;
}

/** The least share by which a change of time step stands out from these paces. */
function visibleChange(paces: Float64Array): number {
  const jumps = paces.subarray(1).map((pace, at) => Math.abs(pace / paces[at] - 1));
  return Math.max(LEAST_CHANGE, ABOVE_SCATTER * jumps.sort()[(jumps.length - 1) >> 1]);
}

function roundest(value: number): number {
  const rounded = [1, 2, 3].map((digits) => Number(value.toPrecision(digits)));
  return rounded.find((each) => Math.abs(each / value - 1) <= ROUNDING)!;
}

/** The stretches that the atoms' motion shows; null where the frames are too far apart, or belie the input. */
async function measuredStretches(frames: StepTable, timestep: number): Promise<Stretch[] | null> {
  const rows = frames.rowsIn();
  const all = await frames.gather('pace', rows);
  const measured = rows.filter((row) => row > 0 && !Number.isNaN(all[row]));
  if (measured.length < Math.max(CONFIRMING, rows.length / 2)) return null;
  const paces = Float64Array.from(measured, (row) => all[row]);
  const change = visibleChange(paces);
  if (change > TOO_SCATTERED) return null;
  const differs = (pace: number, usual: number): boolean => Math.abs(pace / usual - 1) > change;
  const stretches: Stretch[] = [];
  let [end, current] = [paces.length, timestep];
  const close = (start: number): void => {
    const value = stretches.length === 0 ? timestep : roundest(meanOf(paces.subarray(start, end)));
    const from = start === 0 ? 0 : frames.steps[measured[start - 1]];
    if (stretches.length > 0 && !differs(value, stretches[0].timestep)) stretches[0] = { ...stretches[0], from };
    else stretches.unshift({ from, timestep: value });
    end = start;
  };
  for (let start = paces.length; start >= CONFIRMING; start--) {
    const before = paces.subarray(start - CONFIRMING, start);
    const isChange = before.every((pace) => differs(pace, current) && pace > current === before[0] > current);
    if (!isChange || (start === end && stretches.length > 0)) continue;
    if (start === paces.length) return null;
    close(start);
    current = before.toSorted()[1];
  }
  close(0);
  return stretches;
}

/** The last start came after the steps already ingested. A run that took all its steps tells just when. */
function rememberedStretches({ run, settings, log }: Calculation, known: Remembered, timestep: number): Stretch[] {
  if (known.stretches.at(-1)!.timestep === timestep) return [...known.stretches];
  const end = run.status === 'COMPLETED' ? log?.steps.at(-1)?.iteration : null;
  const from = Math.max(known.lastStep, (end ?? 0) - (settings.parameters.number('AtomMove.NumSteps') ?? Infinity));
  return [...known.stretches.filter((stretch) => stretch.from < from), { from, timestep }];
}

export async function readClock(
  { calculation, diagnostics }: RunReading,
  frames: StepTable | null,
  remembered: Remembered | null,
): Promise<ClockRecord> {
  const timestep = givenTimestep(calculation);
  if (timestep === null) {
    diagnostics.warning('NO_TIMESTEP', 'No input of the MD run gives its time step, so it has steps but no times.');
    return { stretches: [], notes: [] };
  }
  const constant = [{ from: 0, timestep }];
  if (flagOf(calculation.settings, 'AtomMove.FIRE', false)) {
    return { stretches: constant, notes: ['FIRE changes its time step as it goes, so the times are only nominal.'] };
  }
  if (!flagOf(calculation.settings, 'AtomMove.RestartRun', false)) return { stretches: constant, notes: [] };

  const measured = frames && (await measuredStretches(frames, timestep));
  const stretches = measured ?? (remembered ? rememberedStretches(calculation, remembered, timestep) : constant);
  if (stretches.length > 1) {
    const list = stretches.map((stretch) => `${stretch.timestep} fs from step ${stretch.from}`).join(', ');
    const source = measured ? "measured from the atoms' motion" : 'known from an earlier ingest';
    const note = `The time step changed at a restart: ${list}. All but the last are ${source}.`;
    diagnostics.warning('TIMESTEP_CHANGED', note);
    return { stretches, notes: [note] };
  }
  const assumed = `The run was restarted, and its files cannot show the time step of earlier starts. ${timestep} fs is taken for all.`;
  return { stretches, notes: measured ? [] : [assumed] };
}
