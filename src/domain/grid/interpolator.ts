import type { GridGeometry } from './geometry.js';
import type { Box } from './values.js';

export const INTERPOLATIONS = ['LINEAR', 'CUBIC'] as const;
/** CUBIC is Lagrange's polynomial through the four nearest points along each axis. */
export type Interpolation = (typeof INTERPOLATIONS)[number];

/** An index this near a whole number is that point, which then is read alone. */
const ON_POINT = 1e-9;
/** In steps. The rounding of a file's lengths can put a point this far past the end of a bounded axis. */
export const PAST_END = 1e-3;

/** The points along one axis that a sample draws on. */
class Stencil {
  first = 0;
  length = 0;
  readonly weights = new Float64Array(4);
  readonly #low: number;
  readonly #high: number;
  readonly #isLinear: boolean;

  constructor({ shape, cell }: GridGeometry, axis: number, interpolation: Interpolation) {
    [this.#low, this.#high] = cell.periodic[axis] ? [-Infinity, Infinity] : [0, shape[axis] - 1];
    this.#isLinear = interpolation === 'LINEAR' || this.#high < 3;
  }

  /** Past the end of a bounded axis the weight is NaN. */
  moveTo(wanted: number): this {
    const { weights } = this;
    const index = Math.min(Math.max(wanted, this.#low), this.#high);
    this.first = Math.floor(index + ON_POINT);
    if (index - this.first < ON_POINT) {
      this.length = 1;
      weights[0] = Math.abs(wanted - index) > PAST_END ? NaN : 1;
    } else if (this.#isLinear) {
      this.length = 2;
      weights[1] = index - this.first;
      weights[0] = 1 - weights[1];
    } else {
      this.first = Math.min(Math.max(this.first - 1, this.#low), this.#high - 3);
      this.length = 4;
      const t = index - this.first - 1;
      weights[0] = (-t * (t - 1) * (t - 2)) / 6;
      weights[1] = ((t + 1) * (t - 1) * (t - 2)) / 2;
      weights[2] = (-(t + 1) * t * (t - 2)) / 2;
      weights[3] = ((t + 1) * t * (t - 1)) / 6;
    }
    return this;
  }
}

/** The usual case with its inner loop written out, which is several times as fast. */
// prettier-ignore
function tricubic(values: Float64Array, corner: number, plane: number, row: number, a: Float64Array, b: Float64Array, c: Float64Array): number {
  const c0 = c[0], c1 = c[1], c2 = c[2], c3 = c[3];
  let sum = 0;
  for (let p = 0; p < 4; p++) {
    for (let q = 0, at = corner + p * plane; q < 4; q++, at += row)
      sum += a[p] * b[q] * (c0 * values[at] + c1 * values[at + 1] + c2 * values[at + 2] + c3 * values[at + 3]);
  }
  return sum;
}

/** Gives values between the points of a box that has been read. */
export class Interpolator {
  readonly stencils: readonly Stencil[];

  constructor(grid: GridGeometry, interpolation: Interpolation) {
    this.stencils = [0, 1, 2].map((axis) => new Stencil(grid, axis, interpolation));
  }

  /** At the grid indices (i, j, k). The box has to hold all that their stencils draw on. */
  at(values: Float64Array, { start, shape }: Box, i: number, j: number, k: number): number {
    const a = this.stencils[0].moveTo(i);
    const b = this.stencils[1].moveTo(j);
    const c = this.stencils[2].moveTo(k);
    if (a.length + b.length + c.length === 12) {
      const corner = ((a.first - start[0]) * shape[1] + b.first - start[1]) * shape[2] + c.first - start[2];
      return tricubic(values, corner | 0, (shape[1] * shape[2]) | 0, shape[2] | 0, a.weights, b.weights, c.weights);
    }
    let sum = 0;
    for (let p = 0; p < a.length; p++) {
      for (let q = 0; q < b.length; q++) {
        const row = ((a.first + p - start[0]) * shape[1] + b.first + q - start[1]) * shape[2] + c.first - start[2];
        let along = 0;
        for (let r = 0; r < c.length; r++) along += c.weights[r] * values[row + r];
        sum += a.weights[p] * b.weights[q] * along;
      }
    }
    return sum;
  }
}
