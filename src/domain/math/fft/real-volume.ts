// The transform of real values, followed by zeros up to the shape `padded`. As F(−k) is the conjugate of F(k), at most
// the first ⌊n/2⌋ + 1 complex numbers of the last axis are kept, or fewer `columns` where no more are needed.

import { planOf } from './plan.js';
import { requireLength, transformFirstAxis, type Shape } from './volume.js';
import { Buffers, Workspace } from './workspace.js';

export interface RealLayout {
  readonly shape: Shape;
  readonly padded: Shape;
  readonly columns: number;
  /** The numbers in one plane of the result. */
  readonly planeLength: number;
}

export function realLayout(shape: Shape, padded: Shape, wanted = Infinity): RealLayout {
  if (shape.some((count, axis) => count > padded[axis])) throw new RangeError('Padding cannot shorten an axis.');
  const columns = Math.min(wanted, Math.floor(padded[2] / 2) + 1);
  return { shape, padded, columns, planeLength: 2 * padded[1] * columns };
}

/** Transforms each plane of `values` along its two axes, into the plane of `result` that `indices` names. */
export function transformPlanes(
  { shape: [, rows, length], padded: [, ny, nz], columns, planeLength }: RealLayout,
  values: Float64Array,
  indices: Iterable<number>,
  result: Float64Array,
): void {
  const [planY, planZ] = [ny, nz].map(planOf);
  const half = Math.floor(nz / 2) + 1;
  const pairs = Math.ceil(rows / 2);
  const workspace = new Workspace();
  const [alongY, alongZ] = [planY.load(workspace), planZ.load(workspace)];
  const buffers = new Buffers(workspace, Math.max((planY.rows + 1) * half, planZ.rows * pairs));
  let at = 0;
  for (const index of indices) {
    workspace.write(buffers.spare, values.subarray(at, (at += rows * length)));
    workspace.view(buffers.spare, pairs * length).fill(0, rows * length);
    workspace.kernel.pairRows(buffers.spare, buffers.data, pairs, length);
    workspace.view(buffers.data, nz * pairs).fill(0, 2 * length * pairs);
    alongZ(buffers, pairs);
    workspace.kernel.splitColumns(buffers.data, buffers.spare, pairs, nz);
    buffers.swap();
    const plane = workspace.view(buffers.data, ny * half);
    for (let row = 1; row < rows && columns < half; row++)
      plane.copyWithin(2 * row * columns, 2 * row * half, 2 * (row * half + columns));
    plane.fill(0, 2 * rows * columns, planeLength);
    alongY(buffers, columns);
    result.set(workspace.view(buffers.data, ny * columns), index * planeLength);
  }
}

/** On the calling thread. To save the time that new memory takes, give an earlier result as `into`: it is overwritten. */
export function realFft3d(
  values: Float64Array,
  shape: Shape,
  padded: Shape = shape,
  columns?: number,
  into?: Float64Array,
): Float64Array {
  requireLength(values, shape[0] * shape[1] * shape[2]);
  const layout = realLayout(shape, padded, columns);
  const result = into ?? new Float64Array(padded[0] * layout.planeLength);
  requireLength(result, padded[0] * layout.planeLength);
  if (result.buffer === values.buffer) throw new RangeError('The result cannot share memory with the values.');
  into?.fill(0, shape[0] * layout.planeLength);
  transformPlanes(layout, values, Array(shape[0]).keys(), result);
  transformFirstAxis(result, padded[0]);
  return result;
}
