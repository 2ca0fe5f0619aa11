// Arrays have their last index fastest, and complex ones hold re, im, re, im… Only a plane at a time is in the
// kernel's memory, where it stays in the processor's cache.

import { planOf, type Plan } from './plan.js';
import { Buffers, COMPLEX_BYTES, Workspace } from './workspace.js';

type Shape = readonly [number, number, number];

/** Complex numbers that are transformed together along the first axis. */
const BLOCK = 1 << 14;

/** The complex transform, in place. */
export function fft3d(values: Float64Array, [nx, ny, nz]: Shape): void {
  requireLength(values, 2 * nx * ny * nz);
  const [planX, planY, planZ] = [nx, ny, nz].map(planOf);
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
  transformFirstAxis(values, nx, planX);
}

/**
 * The transform of real values, followed by zeros up to the shape `padded`. As F(−k) is the conjugate of F(k), the
 * result has only the first ⌊n/2⌋ + 1 complex numbers of the last axis. Pass an earlier result as `target` to write over
 * it: the first touch of new memory can take longer than the transform.
 */
export function realFft3d(
  values: Float64Array,
  shape: Shape,
  padded: Shape = shape,
  target?: Float64Array,
): Float64Array {
  const [planes, rows, columns] = shape;
  const [nx, ny, nz] = padded;
  requireLength(values, planes * rows * columns);
  if (shape.some((count, axis) => count > padded[axis])) throw new RangeError('Padding cannot shorten an axis.');
  const [planX, planY, planZ] = padded.map(planOf);
  const half = Math.floor(nz / 2) + 1;
  const pairs = Math.ceil(rows / 2);
  const workspace = new Workspace();
  const [alongY, alongZ] = [planY.load(workspace), planZ.load(workspace)];
  const buffers = new Buffers(workspace, Math.max((planY.rows + 1) * half, planZ.rows * pairs));
  if (target) requireLength(target, 2 * nx * ny * half);
  const result = target?.fill(0, 2 * planes * ny * half) ?? new Float64Array(2 * nx * ny * half);

  for (let i = 0; i < planes; i++) {
    const plane = values.subarray(i * rows * columns, (i + 1) * rows * columns);
    workspace.write(buffers.spare, plane);
    workspace.view(buffers.spare, pairs * columns).fill(0, plane.length);
    workspace.kernel.pairRows(buffers.spare, buffers.data, pairs, columns);
    workspace.view(buffers.data, nz * pairs).fill(0, 2 * columns * pairs);
    alongZ(buffers, pairs);
    workspace.kernel.splitColumns(buffers.data, buffers.spare, pairs, nz);
    buffers.swap();
    workspace.view(buffers.data, ny * half).fill(0, 2 * rows * half);
    alongY(buffers, half);
    result.set(workspace.view(buffers.data, ny * half), 2 * i * ny * half);
  }
  transformFirstAxis(result, nx, planX);
  return result;
}

function transformFirstAxis(values: Float64Array, length: number, plan: Plan): void {
  const columns = values.length / 2 / length;
  // An odd width keeps the rows of a pass from falling into the same sets of the cache.
  const most = Math.floor(BLOCK / plan.rows) | 1;
  const workspace = new Workspace();
  const transform = plan.load(workspace);
  const buffers = new Buffers(workspace, plan.rows * most);
  for (let first = 0; first < columns; first += most) {
    const width = Math.min(most, columns - first);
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

function requireLength(values: Float64Array, length: number): void {
  if (values.length !== length) throw new RangeError(`That shape needs ${length} numbers, not ${values.length}.`);
}
