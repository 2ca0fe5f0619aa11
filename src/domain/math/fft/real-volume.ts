import { planOf } from './plan.js';
import { requireLength, transformFirstAxis, type Shape } from './volume.js';
import { Buffers, Workspace } from './workspace.js';

/**
 * The transform of real values that come some planes at a time, followed by zeros up to the shape `padded`. As F(−k)
 * is the conjugate of F(k), at most the first ⌊n/2⌋ + 1 complex numbers of the last axis are kept. Keep no more
 * `columns` than are needed: the first touch of new memory can take longer than the transform.
 */
export class RealTransform {
  readonly columns: number;
  readonly #result: Float64Array;

  constructor(
    private readonly shape: Shape,
    private readonly padded: Shape,
    columns = Infinity,
  ) {
    if (shape.some((count, axis) => count > padded[axis])) throw new RangeError('Padding cannot shorten an axis.');
    this.columns = Math.min(columns, Math.floor(padded[2] / 2) + 1);
    this.#result = new Float64Array(2 * padded[0] * padded[1] * this.columns);
  }

  /** `planeAt` gives the values of each of these planes in turn. */
  setPlanes(indices: Iterable<number>, planeAt: (turn: number) => Float64Array): void {
    const [, rows, length] = this.shape;
    const [, ny, nz] = this.padded;
    const { columns } = this;
    const [planY, planZ] = [ny, nz].map(planOf);
    const half = Math.floor(nz / 2) + 1;
    const pairs = Math.ceil(rows / 2);
    const workspace = new Workspace();
    const [alongY, alongZ] = [planY.load(workspace), planZ.load(workspace)];
    const buffers = new Buffers(workspace, Math.max((planY.rows + 1) * half, planZ.rows * pairs));
    let turn = 0;
    for (const index of indices) {
      workspace.write(buffers.spare, planeAt(turn++));
      workspace.view(buffers.spare, pairs * length).fill(0, rows * length);
      workspace.kernel.pairRows(buffers.spare, buffers.data, pairs, length);
      workspace.view(buffers.data, nz * pairs).fill(0, 2 * length * pairs);
      alongZ(buffers, pairs);
      workspace.kernel.splitColumns(buffers.data, buffers.spare, pairs, nz);
      buffers.swap();
      const plane = workspace.view(buffers.data, ny * half);
      for (let row = 1; row < rows && columns < half; row++)
        plane.copyWithin(2 * row * columns, 2 * row * half, 2 * (row * half + columns));
      plane.fill(0, 2 * rows * columns, 2 * ny * columns);
      alongY(buffers, columns);
      this.#result.set(workspace.view(buffers.data, ny * columns), 2 * index * ny * columns);
    }
  }

  /** Call it once, when every plane is set. */
  finish(): Float64Array {
    transformFirstAxis(this.#result, this.padded[0]);
    return this.#result;
  }
}

/** A `RealTransform` of values that are all at hand. */
export function realFft3d(values: Float64Array, shape: Shape, padded: Shape = shape, columns?: number): Float64Array {
  const plane = shape[1] * shape[2];
  requireLength(values, shape[0] * plane);
  const transform = new RealTransform(shape, padded, columns);
  transform.setPlanes(Array(shape[0]).keys(), (i) => values.subarray(i * plane, (i + 1) * plane));
  return transform.finish();
}
