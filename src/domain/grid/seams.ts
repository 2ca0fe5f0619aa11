import type { Shape } from './geometry.js';
import { gather, stridesOf } from './reshaping.js';
import { vectorOf } from '../math/vector.js';

/** A jump this many times the steps beside it, in the root mean square, is no part of a periodic field. */
const JUMP = 4;
/** Of the largest size in the grid. A smaller jump does no harm. */
const NEGLIGIBLE = 1e-3;

/** Watches the slabs of a grid go by, to tell along which axes its last plane does not lead on to its first. */
export class Seams {
  /** For each axis, its planes 0, 1, n − 2 and n − 1, each in pieces. */
  readonly #planes = [0, 1, 2].map(() => [0, 1, 2, 3].map((): Float64Array[] => []));
  #seen = 0;

  constructor(private readonly shape: Shape) {}

  append(values: Float64Array): void {
    const { shape } = this;
    const strides = stridesOf(shape);
    const slab = [values.length / strides[0], shape[1], shape[2]];
    for (const [axis, count] of shape.entries()) {
      const face = vectorOf((each) => (each === axis ? 1 : slab[each]));
      for (const [which, plane] of [0, 1, count - 2, count - 1].entries()) {
        const index = axis === 0 ? plane - this.#seen : plane;
        if (count >= 4 && index >= 0 && index < slab[axis])
          this.#planes[axis][which].push(gather(values.subarray(index * strides[axis]), face, strides));
      }
    }
    this.#seen += slab[0];
  }

  /** `peak` is the largest size among the values. */
  brokenAxes(peak: number): number[] {
    return [0, 1, 2].filter((axis) => {
      const [first, second, lastButOne, last] = this.#planes[axis];
      let [jumps, steps, largest] = [0, 0, 0];
      for (const [piece, values] of first.entries()) {
        for (let at = 0; at < values.length; at++) {
          const jump = Math.abs(values[at] - last[piece][at]);
          jumps += jump ** 2;
          steps += ((values[at] - second[piece][at]) ** 2 + (last[piece][at] - lastButOne[piece][at]) ** 2) / 2;
          largest = Math.max(largest, jump);
        }
      }
      return jumps > JUMP ** 2 * steps && largest > NEGLIGIBLE * peak;
    });
  }
}
