// Arrays have their last index fastest, and complex ones hold re, im, re, im… Only a plane at a time is in the
// kernel's memory, where it stays in the processor's cache.

import { planOf } from './plan.js';
import { Buffers, COMPLEX_BYTES, Workspace } from './workspace.js';

export type Shape = readonly [number, number, number];

/** Complex numbers that are transformed together along the first axis. */
const BLOCK = 1 << 14;

/** The complex transform, in place. */
export function fft3d(values: Float64Array, [nx, ny, nz]: Shape): void {
  requireLength(values, 2 * nx * ny * nz);
  const [planY, planZ] = [ny, nz].map(planOf);
  const workspace = new Workspace();
  const [alongY, alongZ] = [planY.load(workspace), planZ.load(workspace)];
  const buffers = new Buffers(workspace, Math.max(planY.rows * nz, planZ.rows * ny));
  const plane = 2 * ny * nz;
  for (let at = 0; at < values.length; at += plane) {
    workspace.write(buffers.spare, values.subarray(at, at + plane));
    workspace.kernel.transpose(buffers.spare, buffers.data, ny, nz);
    alongZ(buffers, ny);
    workspace.kernel.transpose(buffers.data, buffers.spare, nz, ny);
    buffers.swap();
    alongY(buffers, nz);
    values.set(workspace.view(buffers.data, ny * nz), at);
  }
  transformFirstAxis(values, nx);
}

/** In place, for `count` columns from `start`, or as many as there are. */
export function transformFirstAxis(values: Float64Array, length: number, start = 0, count = Infinity): void {
  const plan = planOf(length);
  const columns = values.length / 2 / length;
  const end = Math.min(columns, start + count);
  // An odd width keeps the rows of a pass from falling into the same sets of the cache.
  const most = Math.floor(BLOCK / plan.rows) | 1;
  const workspace = new Workspace();
  const transform = plan.load(workspace);
  const buffers = new Buffers(workspace, plan.rows * most);
  for (let first = start; first < end; first += most) {
    const width = Math.min(most, end - first);
    const row = width * COMPLEX_BYTES;
    for (let i = 0, at = 2 * first; i < length; i++, at += 2 * columns) {
      workspace.write(buffers.data + i * row, values.subarray(at, at + 2 * width));
    }
    transform(buffers, width);
    for (let i = 0, at = 2 * first; i < length; i++, at += 2 * columns) {
      values.set(workspace.view(buffers.data + i * row, width), at);
    }
  }
}

export function requireLength(values: Float64Array, length: number): void {
  if (values.length !== length) throw new RangeError(`That shape needs ${length} numbers, not ${values.length}.`);
}
