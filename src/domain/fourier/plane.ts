import { wrapIndex } from '../grid/geometry.js';
import { fft3d } from '../math/fft/index.js';
import { vectorOf, type Vector } from '../math/vector.js';
import type { Sheet } from './direct-sum.js';
import { axesAcross, product, type CellWindow } from './window.js';

/** The point with `level` along `axis`, and these indices along the two others. */
export function onPlane(axis: number, level: number, [first, second]: readonly number[]): Vector {
  return vectorOf((each) => (each === axis ? level : each === axesAcross(axis)[0] ? first : second));
}

export interface PlaneSamples {
  readonly axis: number;
  /** The Miller index along `axis`, whole or not. */
  readonly level: number;
  readonly padding: number;
  /** Samples run from −reach to reach along each axis. */
  readonly reach: Vector;
}

/** A padded FFT of the sums along the axis, so that the padded volume is never made. */
export function tabulatePlane(
  window: CellWindow,
  { re, im }: Sheet,
  { axis, level, padding, reach }: PlaneSamples,
  measure: (re: number, im: number) => number,
): Float64Array {
  const [first, second] = axesAcross(axis);
  const [rows, columns] = [first, second].map((each) => padding * window.grid.shape[each]);
  const sums = new Float64Array(2 * rows * columns);
  const across = window.places(second);
  let from = 0;
  for (const i of window.places(first)) {
    for (const j of across) {
      sums[2 * (i * columns + j)] = re[from];
      sums[2 * (i * columns + j) + 1] = im[from++];
    }
  }
  fft3d(sums, [rows, 1, columns]);

  const values = new Float64Array((2 * reach[first] + 1) * (2 * reach[second] + 1));
  for (let i = -reach[first], to = 0; i <= reach[first]; i++) {
    for (let j = -reach[second]; j <= reach[second]; j++) {
      const at = 2 * (wrapIndex(i, rows) * columns + wrapIndex(j, columns));
      const weight = window.weight(onPlane(axis, level, [i / padding, j / padding]));
      values[to++] = measure(...product([sums[at], sums[at + 1]], weight));
    }
  }
  return values;
}
