import { Clock } from '../../domain/dynamics/clock.js';
import type { EarlierRecord } from '../../domain/dynamics/earlier-records.js';
import { Frames } from '../../domain/dynamics/frames.js';
import { fluxNotes } from '../../domain/dynamics/heat-flux.js';
import { RELAXATION_CLOCK } from '../../domain/dynamics/relaxation.js';
import { StepTable, type StepTableRecord } from '../../domain/dynamics/step-table.js';
import { Trajectory, TRAJECTORY_KIND, type TrajectoryRecord } from '../../domain/dynamics/trajectory.js';
import type { Calculation } from '../calculation/index.js';
import type { RunReading, Subject } from '../subject.js';
import { readClock, type Remembered } from './clock.js';
import { lastEnsembleOf } from './ensemble.js';
import { withAtoms } from './frame-atoms.js';
import { readMdFrames } from './md-frames.js';
import { readOtherFrames } from './other-frames.js';
import { readPartitions } from './partitions.js';
import { readFlux, readStats } from './step-files.js';
import { readTiming, readVelocities } from './velocities.js';

/** A relaxation by other means than MD writes trajectory.xsf and trajectory.xyz too, and its frames are its steps. */
function mayBeDynamics({ run, settings, log, isDynamics }: Calculation): boolean {
  return isDynamics || (run.kind === 'STATIC' && !settings.known && !log);
}

async function ensembleOf({ settings, run }: Calculation, stats: StepTable | null): Promise<string | null> {
  const given = run.kind === 'MD' ? settings.parameters.text('MD.Ensemble') : null;
  if (given) return given.toLowerCase();
  if (!stats) return run.kind === 'MD' && settings.known ? 'nve' : null;
  return lastEnsembleOf(stats);
}

function reportReplaced({ record, steps }: StepTable, { diagnostics }: RunReading): void {
  const replaced = record.steps.length - steps.length;
  if (replaced === 0) return;
  const furthest = record.steps.reduce((most, step) => Math.max(most, step));
  const message = `A restart went back to an earlier step, and replaces ${replaced} of the records before it.`;
  if (furthest === steps.at(-1)) return diagnostics.info('REPEATED_STEPS', message, record);
  const lost = `The steps after ${steps.at(-1)}, up to ${furthest}, were computed before that restart, and are not used.`;
  diagnostics.warning('REPEATED_STEPS', `${message} ${lost}`, record);
}

/** What the earlier ingest knew of time holds if the run still has the last step that it saw, with the same energy. */
async function rememberedOf(previous: TrajectoryRecord | null, stats: StepTable | null): Promise<Remembered | null> {
  if (!previous?.stats || !stats || previous.clock.stretches.length === 0) return null;
  const earlier = new StepTable(previous.stats);
  const lastStep = earlier.steps.at(-1)!;
  const energyIn = async (table: StepTable): Promise<number> => {
    const row = table.rowOf(lastStep);
    return row === null ? NaN : (await table.gather('POTENTIAL', Int32Array.of(row)))[0];
  };
  return (await energyIn(earlier)) === (await energyIn(stats))
    ? { stretches: previous.clock.stretches, lastStep }
    : null;
}

async function readTrajectory(reading: RunReading): Promise<Trajectory | null> {
  const { calculation, folder, diagnostics } = reading;
  if (!folder.fileNames.some((name) => /^(?:md|trajectory)\./.test(name))) return null;
  const tableOf = (record: StepTableRecord | null): StepTable | null => record && new StepTable(record);
  const stored = await reading.previous<TrajectoryRecord | EarlierRecord>(TRAJECTORY_KIND);
  const previous = stored && 'velocities' in stored ? stored : null;
  const stats = tableOf(await readStats(reading, previous?.stats));
  const flux = tableOf(await readFlux(reading, previous?.flux));
  const frames = tableOf(
    (await readMdFrames(reading, previous?.frames?.table)) ??
      (mayBeDynamics(calculation) ? await readOtherFrames(reading, stats, previous?.frames?.table) : null),
  );
  const tables = [stats, frames, flux].filter((table) => table !== null);
  if (tables.length === 0) return null;
  for (const table of tables) reportReplaced(table, reading);
  if (!mayBeDynamics(calculation)) {
    const message = 'The last run in this folder was not an MD run, so the trajectory is from an earlier run.';
    diagnostics.warning('STALE_FILE', message, tables[0].record);
  }
  const { final } = calculation.run;
  const isRelaxation = calculation.isDynamics && calculation.run.kind === 'RELAXATION';
  const ensemble = isRelaxation ? null : await ensembleOf(calculation, stats);
  const atoms = frames && new Frames(withAtoms(frames.record, reading));
  const moving = !isRelaxation && atoms?.has('velocities') ? atoms : null;
  const timing = moving && (await readTiming(reading, moving, stats));
  const clock = isRelaxation
    ? RELAXATION_CLOCK
    : await readClock(reading, frames, timing, await rememberedOf(previous, stats));
  const partitions = readPartitions(reading);
  if (flux && partitions === 'SEVERAL') diagnostics.warning('WRONG_HEAT_FLUX', fluxNotes(partitions)[0], flux.record);
  const known = { stats, clock: new Clock(clock), timing, partitions, ensemble };
  return new Trajectory({
    ensemble,
    clock,
    isRelaxation,
    partitions,
    velocities: moving ? await readVelocities(reading, { ...known, frames: moving }) : { halfStep: null, notes: [] },
    atomCount: final?.atomCount ?? null,
    volume: final?.cell?.volume ?? null,
    frames: atoms?.record ?? null,
    stats: stats?.record ?? null,
    flux: flux?.record ?? null,
  });
}

export const dynamicsSubject: Subject = {
  kinds: [TRAJECTORY_KIND],
  async readDatasets(reading) {
    const trajectory = await readTrajectory(reading);
    return trajectory ? [trajectory] : [];
  },
};
