// Finds out when in a step CONQUEST took the velocities of md.frames, and whether they can be brought to its end.

import type { Clock } from '../../domain/dynamics/clock.js';
import { readVectors, type Frames } from '../../domain/dynamics/frames.js';
import { PARTITIONS_IN_WORDS, type Partitions } from '../../domain/dynamics/partitions.js';
import type { StepTable } from '../../domain/dynamics/step-table.js';
import { massesOf, Velocities, type VelocitiesRecord } from '../../domain/dynamics/velocities.js';
import { flagOf } from '../calculation/settings.js';
import type { RunReading } from '../subject.js';
import { storedFrame } from './md-frames.js';
import { followsHalfStepVelocities } from './implied-timestep.js';

/** Null where the files do not show it. */
export type VelocityTiming = 'OWN_STEP' | 'HALF_STEP' | null;

const FRAMES_SAMPLED = 4;
/** md.stats gives eight digits, and CONQUEST's constants differ from ours in the seventh. */
const SAME_ENERGY = 2e-6;
const NEAR_ENERGY = 0.01;

const isVersionOneZero = ({ calculation }: RunReading): boolean =>
  /^v?1\.0\b/.test(calculation.run.conquestVersion ?? '');

/** A few rows after step 0, the last among them. */
function sampledRows({ steps }: StepTable): Int32Array {
  const rows = Array.from({ length: FRAMES_SAMPLED }, (_, at) =>
    Math.ceil(((at + 1) * (steps.length - 1)) / FRAMES_SAMPLED),
  );
  return Int32Array.from(new Set(rows)).filter((row) => steps[row] > 0);
}

/** By what share the kinetic energy of some frames is off that of md.stats, where both are known. */
async function energyGaps(
  frames: Frames,
  stats: StepTable | null,
  velocitiesAt: (row: number) => Promise<Float64Array | null>,
): Promise<number[]> {
  if (!stats) return [];
  const [rows, masses] = [sampledRows(frames.table), massesOf(frames)];
  const energies = await stats.valuesAt('KINETIC', frames.table.stepsOf(rows));
  const gaps: number[] = [];
  for (const [at, row] of rows.entries()) {
    const energy = (await velocitiesAt(row))?.reduce(
      (sum, v, index) => sum + (masses[Math.floor(index / 3)] * v * v) / 2,
      0,
    );
    gaps.push(Math.abs((energy ?? NaN) / energies[at] - 1));
  }
  return gaps.filter(Number.isFinite);
}

/** The numbers come before the version, so that a CONQUEST that writes them at their step is read rightly too. */
export async function readTiming(
  reading: RunReading,
  frames: Frames,
  stats: StepTable | null,
): Promise<VelocityTiming> {
  const { table } = frames;
  const row = table.steps.length - 1;
  if (isVersionOneZero(reading) || table.steps[row] === 0) return 'OWN_STEP';
  const gaps = await energyGaps(frames, stats, (each) => readVectors(table, 'velocities', each));
  if (gaps.length > 0 && gaps.every((gap) => gap < SAME_ENERGY)) return 'OWN_STEP';
  if (/^v?[1-9]\.\d/.test(reading.calculation.run.conquestVersion ?? '')) return 'HALF_STEP';
  const last = await storedFrame(table, row);
  if (last.forces?.every((force) => force === 0)) return 'OWN_STEP';
  if (row > 0 && table.steps[row - 1] === last.step - 1) {
    const before = await storedFrame(table, row - 1);
    if (followsHalfStepVelocities(before, last)) return 'HALF_STEP';
    if (before.cell.volume === last.cell.volume) return 'OWN_STEP';
  }
  return gaps.length > 0 ? 'HALF_STEP' : null;
}

interface Known {
  readonly frames: Frames;
  readonly stats: StepTable | null;
  readonly clock: Clock;
  readonly timing: VelocityTiming;
  readonly partitions: Partitions;
  readonly ensemble: string | null;
}

async function velocitiesOf(reading: RunReading, known: Known): Promise<VelocitiesRecord> {
  const { frames, stats, clock, timing, partitions, ensemble } = known;
  const { settings } = reading.calculation;
  const asWritten = (...notes: string[]): VelocitiesRecord => ({ halfStep: null, notes });
  if (isVersionOneZero(reading) && partitions !== 'ONE') {
    return asWritten(
      `CONQUEST 1.0 lists velocities in the order of its partitions, so with several partitions the velocities belong to the wrong atoms. ${PARTITIONS_IN_WORDS[partitions]}`,
    );
  }
  if (timing === 'OWN_STEP') return asWritten();
  if (timing === null) {
    return asWritten(
      'The velocities are as CONQUEST wrote them: from version 1.1 on, half a step old. Correcting them needs the log or md.stats.',
    );
  }
  if (!clock.isKnown || !frames.has('forces') || massesOf(frames).some(Number.isNaN)) {
    return asWritten(
      'The velocities are half a step old, as CONQUEST wrote them. Correcting them needs the time step, the masses and the forces.',
    );
  }
  // CONQUEST lets the centre of mass go as soon as an atom is fixed, whatever input.log says.
  const isAsked = flagOf(settings, 'AtomMove.FixCentreOfMass', true) ?? true;
  const halfStep = { fixesCentreOfMass: isAsked && !frames.record.fixed?.some(Boolean) };
  const velocities = new Velocities(frames, clock, stats, { halfStep, notes: [] });
  const notes: string[] = [];
  if (flagOf(settings, 'AtomMove.RigidBonds', false)) {
    notes.push('The velocities lack the last correction for rigid bonds, which CONQUEST does not write.');
  } else if ((await energyGaps(frames, stats, (row) => velocities.at(row))).some((gap) => gap > NEAR_ENERGY)) {
    notes.push(
      'The velocities do not give the kinetic energy of md.stats. Are the masses and time step those of the run, and do its forces add up to about 0?',
    );
  }
  if (ensemble !== 'nve' && frames.table.steps.some((step) => step > 0 && stats?.rowOf(step) == null)) {
    notes.push("Where md.stats has no row, the velocities lack the thermostat's or barostat's last scaling.");
  }
  return { halfStep, notes };
}

export async function readVelocities(reading: RunReading, known: Known): Promise<VelocitiesRecord> {
  const velocities = await velocitiesOf(reading, known);
  // A folder that lacks its input or its log has a warning of that already.
  for (const note of known.clock.isKnown && known.timing ? velocities.notes : []) {
    reading.diagnostics.warning('INEXACT_VELOCITIES', note, known.frames.table.record);
  }
  return velocities;
}
