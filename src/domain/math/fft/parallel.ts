// One real transform on several threads, in memory that they share: first plane by plane, then along the first axis.

import { acquireArray, releaseArray } from '../../arrays/buffer-pool.js';
import { shareOut, type Task } from '../../shared-work.js';
import { realLayout, transformPlanes, type RealLayout } from './real-volume.js';
import { transformFirstAxis, type Shape } from './volume.js';

/** Some planes of the values, one after the other, and the index of each along the first axis. */
export interface Planes {
  readonly indices: readonly number[];
  readonly values: Float64Array;
}

/** About the numbers in one part: enough to repay a message, and few enough to stay in a core's cache. */
const PART_LENGTH = 1 << 16;

export const FFT_PLANES: Task<{ layout: RealLayout; result: Float64Array }, Planes, null> = {
  name: 'FFT of planes',
  prepare:
    ({ layout, result }) =>
    ({ indices, values }) => {
      transformPlanes(layout, values, indices, result);
      return null;
    },
};

interface ColumnSetup {
  readonly result: Float64Array;
  readonly length: number;
  /** The columns in one part. */
  readonly width: number;
  /** A flag for each part. */
  readonly started: Uint8Array;
}

export const FFT_COLUMNS: Task<ColumnSetup, number, null> = {
  name: 'FFT of columns',
  prepare:
    ({ result, length, width, started }) =>
    (part) => {
      // A part works in place, so one that a thread left half done cannot be done again.
      if (Atomics.exchange(started, part, 1)) throw new Error('A thread ended in the middle of an FFT.');
      transformFirstAxis(result, length, part * width, width);
      return null;
    },
};

/** As `realFft3d`, of values that come in slabs. The result is valid only until `use` is done. */
export async function withRealFft3d<T>(
  slabs: AsyncIterable<Planes> | Iterable<Planes>,
  { shape, padded = shape, columns }: { shape: Shape; padded?: Shape; columns?: number },
  use: (result: Float64Array) => T | Promise<T>,
): Promise<T> {
  const layout = realLayout(shape, padded, columns);
  const [length] = padded;
  const result = acquireArray(length * layout.planeLength).fill(0, shape[0] * layout.planeLength);

  const plane = shape[1] * shape[2];
  const count = Math.ceil(PART_LENGTH / plane);
  const copies: Float64Array[] = [];
  async function* parts(): AsyncGenerator<Planes> {
    for await (const { indices, values } of slabs) {
      for (let first = 0; first < indices.length; first += count) {
        const copy = acquireArray(Math.min(count, shape[0]) * plane);
        copy.set(values.subarray(first * plane, (first + count) * plane));
        copies.push(copy);
        yield { indices: indices.slice(first, first + count), values: copy };
      }
    }
  }
  await shareOut(FFT_PLANES, { layout, result }, parts(), () => releaseArray(copies.shift()!));

  const width = Math.ceil(PART_LENGTH / length);
  const started = new Uint8Array(new SharedArrayBuffer(Math.ceil(layout.planeLength / 2 / width)));
  await shareOut(FFT_COLUMNS, { result, length, width, started }, started.keys(), () => {});

  // After an error above, a helper may still be writing, so the array is released only here.
  const answer = await use(result);
  releaseArray(result);
  return answer;
}
