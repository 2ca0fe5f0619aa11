import { atomCountOf, matrixAt, readVectors } from '../../domain/dynamics/frames.js';
import { StepTable, type StepTableRecord } from '../../domain/dynamics/step-table.js';
import { Cell } from '../../domain/structure/cell.js';
import { mdFrames, type MdFrame } from '../../formats/dynamics/md-frames.js';
import type { RunReading } from '../subject.js';
import { frameRows, type Frame } from './frame-rows.js';
import { readGrowingFile } from './growing-file.js';
import { NO_ESTIMATES, estimateTimestep } from './implied-timestep.js';

export const FRAMES_NAME = 'md.frames';

export async function storedFrame(table: StepTable, row = table.steps.length - 1): Promise<Frame> {
  return {
    step: table.steps[row],
    cell: new Cell(matrixAt(await table.gather('cell', Int32Array.of(row)), 0)),
    positions: (await readVectors(table, 'positions', row))!,
    velocities: await readVectors(table, 'velocities', row),
    forces: await readVectors(table, 'forces', row),
  };
}

export async function readMdFrames(reading: RunReading, previous?: StepTableRecord): Promise<StepTableRecord | null> {
  const file = reading.folder.file(FRAMES_NAME);
  if (!file) return null;
  const atoms = reading.calculation.run.final;
  function* interpreted(frames: Iterable<MdFrame>, before: Frame | null): Generator<Frame> {
    for (const frame of frames) {
      const { volume } = frame.cell;
      const estimates =
        before && atoms?.atomCount === frame.species.length ? estimateTimestep(before, frame, atoms) : NO_ESTIMATES;
      yield (before = { ...frame, stress: frame.virial?.map((value) => value / volume), ...estimates });
    }
  }
  return readGrowingFile(reading, file, previous, async (scanner, report, earlier) => {
    const frames = mdFrames(scanner, report, earlier && atomCountOf(earlier));
    return frameRows(interpreted(frames, earlier && (await storedFrame(new StepTable(earlier)))));
  });
}
