// The frames of trajectory.xsf and trajectory.xyz, for a run that has no md.frames.

import type { StepTable, StepTableRecord } from '../../domain/dynamics/step-table.js';
import { fromUnit } from '../../domain/units.js';
import { xsfFrames, xyzFrames } from '../../formats/conquest/trajectory.js';
import { FormatError } from '../../formats/format-error.js';
import type { InputFile } from '../../formats/input-file.js';
import { isStep } from '../../formats/dynamics/faults.js';
import { placementOf } from '../calculation/frames.js';
import type { RunReading } from '../subject.js';
import { frameRows, type Frame } from './frame-rows.js';
import { writeTable } from './table-writer.js';

type FrameSource = (file: InputFile, reading: RunReading) => Iterable<Frame>;

const DEFAULT_OUTPUT_FREQUENCY = 50;
/** md.stats gives eight digits. */
const ENERGY_TOLERANCE = 6e-8;

function* numberedFrames(file: InputFile): Generator<Frame> {
  for (const frame of xsfFrames(file)) if (isStep(frame.step)) yield { step: frame.step, ...placementOf(frame) };
}

function xyzFrequency({ calculation: { settings } }: RunReading): number {
  const { parameters } = settings;
  const given = parameters.number('AtomMove.XyzFreq') ?? parameters.number('AtomMove.OutputFreq');
  return Math.max(1, Math.round(given ?? (settings.known ? DEFAULT_OUTPUT_FREQUENCY : 1)));
}

/** Gives a frame its step and tells whether it is in Ha, as before version 1.1; null if it is not of this run. */
type Placer = (energy: number | null) => { step: number; isInHartree: boolean } | null;

function xyzSource(place: Placer): FrameSource {
  return function* (file, { diagnostics }) {
    let unplaced = 0;
    for (const frame of xyzFrames(file)) {
      const placed = place(frame.energy);
      if (!placed) {
        unplaced++;
        continue;
      }
      const { step, isInHartree } = placed;
      const forces = frame.forces.map((force) => fromUnit(force, isInHartree ? 'HARTREE_PER_BOHR' : 'EV_PER_ANGSTROM'));
      yield { step, ...placementOf(frame), forces, energy: fromUnit(frame.energy, isInHartree ? 'HARTREE' : 'EV') };
    }
    if (unplaced > 0) {
      const message = `${unplaced} frames have the energy of no step in md.stats. Are they from an earlier run in this folder?`;
      diagnostics.warning('UNMATCHED_RESULT', message, { file: file.name });
    }
  };
}

/** trajectory.xyz numbers no frame, but each has its step's potential energy. */
async function placeByEnergy(stats: StepTable, frequency: number): Promise<Placer> {
  const energies = await stats.gather('POTENTIAL', stats.rowsIn());
  let last = -1;
  const rowWith = (energy: number): number => {
    const matches = (row: number): boolean => Math.abs(energies[row] / energy - 1) <= ENERGY_TOLERANCE;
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

function placeByCounting(reading: RunReading, frequency: number): Placer {
  const isInHartree = /^v?1\.0\b/.test(reading.calculation.run.conquestVersion ?? '');
  let count = 0;
  return () => {
    if (count === 0) {
      const message = `No file numbers these frames, so they are taken to be at steps 0, ${frequency}, ${2 * frequency} and so on.`;
      reading.diagnostics.warning('STEPS_ASSUMED', message, { file: 'trajectory.xyz' });
    }
    return { step: frequency * count++, isInHartree };
  };
}

/** The frames up to the first fault that have the run's atoms, or where those are not known, the first frame's. */
function* usableFrames(reading: RunReading, file: InputFile, source: FrameSource): Generator<Frame> {
  const { diagnostics, calculation } = reading;
  let length = calculation.run.final?.positions.length;
  const warn = (code: string, message: string, line?: number | null): void => {
    const isTold = diagnostics.all.some((told) => told.code === code && told.file === file.name);
    if (!isTold) diagnostics.warning(code, message, { file: file.name, line });
  };
  const frames = source(file, reading)[Symbol.iterator]();
  const next = (): Frame | null => {
    try {
      return (frames.next().value as Frame | undefined) ?? null;
    } catch (error) {
      if (!(error instanceof FormatError) || error.diagnosticCode !== 'TRUNCATED_FILE') throw error;
      warn('TRUNCATED_FILE', 'The last frame is cut short, and is left out.', error.line);
      return null;
    }
  };
  for (let frame; (frame = diagnostics.attempt(file.name, next));) {
    if (frame.positions.length === (length ??= frame.positions.length)) yield frame;
    else warn('STALE_FILE', "Frames with other atoms than the run's are left out. Are they from an earlier run?");
  }
}

/** trajectory.xyz has forces, and so comes first where md.stats can tell the steps of its frames. */
export async function readOtherFrames(reading: RunReading, stats: StepTable | null): Promise<StepTableRecord | null> {
  const frequency = xyzFrequency(reading);
  const read = async (name: string, source: FrameSource): Promise<StepTableRecord | null> => {
    const file = reading.folder.file(name);
    const content = file && (await writeTable(reading.sink, frameRows(usableFrames(reading, file, source))));
    return content && { ...content, file: name, progress: null };
  };
  return (
    (stats && (await read('trajectory.xyz', xyzSource(await placeByEnergy(stats, frequency))))) ??
    (await read('trajectory.xsf', numberedFrames)) ??
    (await read('trajectory.xyz', xyzSource(placeByCounting(reading, frequency))))
  );
}
