// The frames of trajectory.xsf and trajectory.xyz, for a run that has no md.frames.

import { atomCountOf } from '../../domain/dynamics/frames.js';
import { StepTable, type StepTableRecord } from '../../domain/dynamics/step-table.js';
import { fromUnit } from '../../domain/units.js';
import { xsfFrames, xyzFrames } from '../../formats/conquest/trajectory.js';
import { FormatError } from '../../formats/format-error.js';
import { isStep, warningAt, type Report } from '../../formats/dynamics/faults.js';
import type { Scanner } from '../../formats/text/scanner.js';
import { placementOf } from '../calculation/frames.js';
import type { RunReading } from '../subject.js';
import { frameRows, type Frame } from './frame-rows.js';
import { readGrowingFile, type RowReader } from './growing-file.js';

/** `lastStep` is that of the frame before the scanner's place. */
type FrameSource = (scanner: Scanner, report: Report, lastStep: number | undefined) => Iterable<Frame>;

const XYZ = 'trajectory.xyz';
const DEFAULT_OUTPUT_FREQUENCY = 50;
/** md.stats gives eight digits. */
const ENERGY_TOLERANCE = 6e-8;

function* numberedFrames(scanner: Scanner): Generator<Frame> {
  for (const frame of xsfFrames(scanner)) if (isStep(frame.step)) yield { step: frame.step, ...placementOf(frame) };
}

function xyzFrequency({ calculation: { settings } }: RunReading): number {
  const { parameters } = settings;
  const given = parameters.number('AtomMove.XyzFreq') ?? parameters.number('AtomMove.OutputFreq');
  return Math.max(1, Math.round(given ?? (settings.known ? DEFAULT_OUTPUT_FREQUENCY : 1)));
}

/** Gives a frame its step and tells whether it is in Ha, as before version 1.1; null if it is not of this run. */
type Placer = (energy: number | null) => { step: number; isInHartree: boolean } | null;

function xyzSource(placerAfter: (lastStep: number | undefined) => Placer): FrameSource {
  return function* (scanner, report, lastStep) {
    const place = placerAfter(lastStep);
    let [unplaced, line] = [0, scanner.line + 1];
    const reportUnplaced = (): void => {
      const message = `${unplaced} frames have an energy that matches no step in md.stats. Are they from an earlier run in this folder?`;
      if (unplaced > 0) report({ ...warningAt(scanner, 'UNMATCHED_RESULT', message), line });
      [unplaced, line] = [0, scanner.line + 1];
    };
    for (const frame of xyzFrames(scanner)) {
      const placed = place(frame.energy);
      if (!placed) {
        unplaced++;
        continue;
      }
      reportUnplaced();
      const { step, isInHartree } = placed;
      const forces = frame.forces.map((force) => fromUnit(force, isInHartree ? 'HARTREE_PER_BOHR' : 'EV_PER_ANGSTROM'));
      yield { step, ...placementOf(frame), forces, energy: fromUnit(frame.energy, isInHartree ? 'HARTREE' : 'EV') };
    }
    reportUnplaced();
  };
}

function isSameEnergy(one: number, other: number): boolean {
  return Math.abs(one / other - 1) <= ENERGY_TOLERANCE;
}

/** trajectory.xyz numbers no frame, but each has its step's potential energy. */
function placeByEnergy(stats: StepTable, energies: Float64Array, frequency: number, lastStep?: number): Placer {
  let last = lastStep === undefined ? -1 : stats.rowOf(lastStep)!;
  const rowWith = (energy: number): number => {
    const matches = (row: number): boolean => isSameEnergy(energies[row], energy);
    const expected = last < 0 ? 0 : stats.rowOf(stats.steps[last] + frequency);
    if (expected !== null && matches(expected)) return expected;
    for (let ahead = 1; ahead <= energies.length; ahead++) {
      if (matches((last + ahead) % energies.length)) return (last + ahead) % energies.length;
    }
    return -1;
  };
  let units = [false, true];
  return (energy) => {
    for (const isInHartree of units) {
      const row = rowWith(fromUnit(energy ?? NaN, isInHartree ? 'HARTREE' : 'EV'));
      if (row < 0) continue;
      [last, units] = [row, [isInHartree]];
      return { step: stats.steps[row], isInHartree };
    }
    return null;
  };
}

function placeByCounting(isInHartree: boolean, frequency: number, lastStep = -frequency): Placer {
  let step = lastStep;
  return () => ({ step: (step += frequency), isInHartree });
}

/** The frames up to the first fault that have `atomCount` atoms, or where that is not known, the first frame's. */
function* usableFrames(
  { diagnostics }: RunReading,
  scanner: Scanner,
  report: Report,
  source: Iterable<Frame>,
  atomCount: number | undefined,
): Generator<Frame> {
  const warn = (code: string, message: string, line: number | null = scanner.line): void => {
    const isTold = diagnostics.all.some((told) => told.code === code && told.file === scanner.file);
    if (!isTold) report({ ...warningAt(scanner, code, message), line });
  };
  const frames = source[Symbol.iterator]();
  const next = (): Frame | null => {
    try {
      return (frames.next().value as Frame | undefined) ?? null;
    } catch (error) {
      if (!(error instanceof FormatError) || error.diagnosticCode !== 'TRUNCATED_FILE') throw error;
      warn('TRUNCATED_FILE', 'The last frame is cut short, and is left out.', error.line);
      return null;
    }
  };
  for (let frame; (frame = diagnostics.attempt(scanner.file, next));) {
    if (frame.positions.length === 3 * (atomCount ??= frame.positions.length / 3)) yield frame;
    else warn('STALE_FILE', "Frames with other atoms than the run's are left out. Are they from an earlier run?");
  }
}

function readFrames(
  reading: RunReading,
  name: string,
  previous: StepTableRecord | undefined,
  basis: string,
  source: FrameSource,
): Promise<StepTableRecord | null> | null {
  const file = reading.folder.file(name);
  const known = reading.calculation.run.final?.atomCount;
  const readRows: RowReader = (scanner, report, earlier) => {
    const frames = source(scanner, report, earlier?.steps.at(-1));
    return frameRows(usableFrames(reading, scanner, report, frames, earlier ? atomCountOf(earlier) : known));
  };
  return file && readGrowingFile(reading, file, previous, readRows, `${basis}, ${known ?? 'any'} atoms`);
}

/** Frames that were placed before stand only while md.stats has the energy of the last at its step. */
async function isStillPlaced(previous: StepTableRecord, stats: StepTable, energies: Float64Array): Promise<boolean> {
  const table = new StepTable(previous);
  const [energy] = await table.gather('energy', Int32Array.of(table.steps.length - 1));
  return isSameEnergy(energies[stats.rowOf(table.steps.at(-1)!) ?? -1], energy);
}

async function readXyzByEnergy(
  reading: RunReading,
  stats: StepTable,
  previous?: StepTableRecord,
): Promise<StepTableRecord | null> {
  const frequency = xyzFrequency(reading);
  const energies = await stats.gather('POTENTIAL', stats.rowsIn());
  const standing = previous?.file === XYZ && (await isStillPlaced(previous, stats, energies)) ? previous : undefined;
  const source = xyzSource((lastStep) => placeByEnergy(stats, energies, frequency, lastStep));
  return readFrames(reading, XYZ, standing, 'by energy', source);
}

async function readXyzByCounting(reading: RunReading, previous?: StepTableRecord): Promise<StepTableRecord | null> {
  const frequency = xyzFrequency(reading);
  const isInHartree = /^v?1\.0\b/.test(reading.calculation.run.conquestVersion ?? '');
  const source = xyzSource((lastStep) => placeByCounting(isInHartree, frequency, lastStep));
  const table = await readFrames(reading, XYZ, previous, `every ${frequency}, in ${isInHartree ? 'Ha' : 'eV'}`, source);
  const message = `No file numbers these frames, so they are assumed to be at steps 0, ${frequency}, ${2 * frequency} and so on.`;
  if (table) reading.diagnostics.warning('STEPS_ASSUMED', message, { file: XYZ });
  return table;
}

/** trajectory.xyz has forces, and so comes first where md.stats can tell the steps of its frames. */
export async function readOtherFrames(
  reading: RunReading,
  stats: StepTable | null,
  previous?: StepTableRecord,
): Promise<StepTableRecord | null> {
  return (
    (stats && (await readXyzByEnergy(reading, stats, previous))) ??
    (await readFrames(reading, 'trajectory.xsf', previous, 'numbered', numberedFrames)) ??
    (await readXyzByCounting(reading, previous))
  );
}
