// Where the values of a grid wait between its text, which comes plane by plane, and readers that want other boxes.

import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { countOf, type Shape } from '../../domain/grid/geometry.js';
import { denseValues, type Box, type GridValues } from '../../domain/grid/values.js';
import { causeOf } from '../disk-file.js';
import { FormatError } from '../format-error.js';

/** The axis that runs fastest in a file: the last in a cube, the first in XSF. A plane spans it and the middle one. */
export type FastestAxis = 0 | 2;

export interface PlaneWriter {
  /** Takes the next plane in the file's order. The array may be used again at once. */
  append(plane: Float64Array): void;
  /** To be read once all planes are there. */
  readonly values: GridValues;
}

export type PlaneStore = (shape: Shape, fastest: FastestAxis) => PlaneWriter;

/** The values that one file's grids may keep in memory, before the rest go to disk. */
const MEMORY_POINTS = 1 << 21;

/** Copies a table of rows and columns from one layout to another. Each layout is [first place, row step, column step]. */
function copyTable(
  [rows, columns]: readonly [number, number],
  source: Float64Array,
  [from, fromRow, fromColumn]: readonly [number, number, number],
  target: Float64Array,
  [to, toRow, toColumn]: readonly [number, number, number],
): void {
  for (let row = 0; row < rows; row++, from += fromRow, to += toRow) {
    for (let column = 0; column < columns; column++)
      target[to + column * toColumn] = source[from + column * fromColumn];
  }
}

export const planesInMemory: PlaneStore = (shape, fastest) => {
  const all = new Float64Array(countOf(shape));
  const [nx, ny, nz] = shape;
  let count = 0;
  return {
    values: denseValues(all, shape),
    append(plane) {
      if (fastest === 2) all.set(plane, plane.length * count++);
      else copyTable([ny, nx], plane, [0, nx, 1], all, [count++, nz, ny * nz]);
    },
  };
};

/** Doubles in a file with no name, which the system removes however the process ends. */
class TemporaryFile {
  #length = 0;
  #descriptor: number | undefined;

  constructor(private readonly source: string) {}

  /** Returns where the values start. */
  append(values: Float64Array): number {
    try {
      if (this.#descriptor === undefined) {
        const path = join(tmpdir(), `conquestdb-${randomUUID()}`);
        this.#descriptor = openSync(path, 'wx+', 0o600);
        unlinkSync(path);
      }
      writeFileSync(this.#descriptor, values);
    } catch (error) {
      const reason = `needs a temporary file in ${tmpdir()}, which cannot be written: ${causeOf(error)}. Set TMPDIR to another folder.`;
      throw new FormatError(this.source, null, reason, 'UNREADABLE_FILE');
    }
    return (this.#length += values.length) - values.length;
  }

  read(target: Float64Array, start: number): void {
    if (readSync(this.#descriptor!, target, 0, target.byteLength, 8 * start) < target.byteLength)
      throw new Error('A temporary file is shorter than what was written to it.');
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }
}

/** Each plane is kept column by column, so that a slab across either outer axis takes one read from each plane. */
function planesInFile(file: TemporaryFile, shape: Shape, fastest: FastestAxis): PlaneWriter {
  const [slowest, rows, columns] = [2 - fastest, shape[1], shape[fastest]];
  const transposed = new Float64Array(rows * columns);
  const starts: number[] = [];
  const read = ({ start, shape: size }: Box): Promise<Float64Array> => {
    const target = new Float64Array(countOf(size));
    const strides = [size[1] * size[2], size[2], 1];
    const part = transposed.subarray(0, size[fastest] * rows);
    for (let plane = 0; plane < size[slowest]; plane++) {
      file.read(part, starts[start[slowest] + plane] + start[fastest] * rows);
      const layout = [plane * strides[slowest], strides[1], strides[fastest]] as const;
      copyTable([size[1], size[fastest]], part, [start[1], 1, rows], target, layout);
    }
    return Promise.resolve(target);
  };
  return {
    values: { byteLength: transposed.byteLength, read },
    append(plane) {
      copyTable([rows, columns], plane, [0, columns, 1], transposed, [0, 1, rows]);
      starts.push(file.append(transposed));
    },
  };
}

/** Lends `work` a store that puts large grids on disk. They can be read until it ends. `source` names their file. */
export async function withPlaneStore<T>(source: string, work: (store: PlaneStore) => Promise<T>): Promise<T> {
  const file = new TemporaryFile(source);
  let room = MEMORY_POINTS;
  try {
    return await work((shape, fastest) =>
      (room -= countOf(shape)) >= 0 ? planesInMemory(shape, fastest) : planesInFile(file, shape, fastest),
    );
  } finally {
    file.close();
  }
}
