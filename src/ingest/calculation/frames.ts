import { matrixOf } from '../../domain/math/matrix.js';
import { vectorOf } from '../../domain/math/vector.js';
import { Cell } from '../../domain/structure/cell.js';
import { fromUnit } from '../../domain/units.js';
import {
  coordinateFrames,
  geometryFromCoordinates,
  parseCoordinates,
  seemsFractional,
  wrapInto,
  type CoordinatesFile,
  type Geometry,
} from '../../formats/conquest/coordinates.js';
import type { TrajectoryFrame } from '../../formats/conquest/trajectory.js';
import { FormatError } from '../../formats/format-error.js';
import type { InputFile } from '../../formats/input-file.js';
import { sameAtoms, type Placement } from './compare-geometry.js';
import type { InitialGeometry } from './initial-geometry.js';
import { readIfPresent, type Reading } from './run-files.js';
import type { Settings } from './settings.js';

/** Reading the positions that CONQUEST wrote as it moved the atoms. */
export interface FrameReading extends Reading {
  readonly settings: Settings;
  readonly initial: InitialGeometry | null;
  /** The form of the input's coordinates, where known. */
  readonly fractional: boolean | null;
}

/** The structures of all steps are held at once, so their atoms together are bounded. */
const MAX_ATOMS_IN_FRAMES = 4_000_000;

export function framesThatFit(atomCount: number): number {
  return Math.floor(MAX_ATOMS_IN_FRAMES / atomCount);
}

/** Hands on each frame up to the first fault, and tells whether there was none. A killed job cuts its last frame. */
export function forEachFrame<T>(
  reading: Reading,
  name: string,
  frames: (file: InputFile) => Iterable<T>,
  visit: (frame: T) => void,
): boolean {
  const isWhole = readIfPresent(reading, name, (file) => {
    try {
      for (const frame of frames(file)) visit(frame);
      return true;
    } catch (error) {
      if (!(error instanceof FormatError) || error.diagnosticCode !== 'TRUNCATED_FILE') throw error;
      reading.diagnostics.warning('TRUNCATED_FILE', 'The last frame is cut short, and is left out.', error);
      return false;
    }
  });
  return isWhole === true;
}

export function placementOf({ cell: vectors, positions }: TrajectoryFrame): Placement {
  const cell = new Cell(matrixOf((row) => vectorOf((axis) => fromUnit(vectors[row][axis], 'ANGSTROM'))));
  return {
    cell,
    positions: wrapInto(
      cell,
      positions.map((value) => fromUnit(value, 'ANGSTROM')),
    ),
  };
}

/** These files are in bohr whatever the input's unit. Null for other atoms than the run's. */
function geometryOf(frame: CoordinatesFile, { initial, fractional }: FrameReading): Geometry | null {
  if (initial && !sameAtoms(frame.speciesIndices, initial.geometry.speciesIndices)) return null;
  return geometryFromCoordinates(frame, { unit: 'BOHR', fractional: fractional ?? seemsFractional(frame) });
}

/** `coord_next.dat` or `md.position`. */
export function readRestartFile(reading: FrameReading, name: string): Geometry | null {
  return readIfPresent(reading, name, (file) => {
    const geometry = geometryOf(parseCoordinates(file, reading.diagnostics), reading);
    if (!geometry) {
      const message =
        'The atoms in this file are not those of this run, so it is left out. Is it from an earlier run in this folder?';
      reading.diagnostics.warning('STALE_FILE', message, { file: name });
    }
    return geometry;
  });
}

/** The last `most` frames of `UpdatedAtoms.dat` since the last that has other atoms than the run's. */
export function readUpdatedAtoms(reading: FrameReading, most: number): { frames: Geometry[]; isWhole: boolean } {
  let frames: Geometry[] = [];
  const isWhole = forEachFrame(reading, 'UpdatedAtoms.dat', coordinateFrames, (frame) => {
    const geometry = geometryOf(frame, reading);
    if (!geometry) frames = [];
    else if (frames.push(geometry) > most) frames.shift();
  });
  return { frames, isWhole };
}
