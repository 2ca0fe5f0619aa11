import { countOf, wrapIndex, type Shape } from '../grid/geometry.js';
import { fft3d, realFft3d } from '../math/fft/index.js';
import { scale, vectorOf, type Vector } from '../math/vector.js';
import { product, type CellWindow, type Complex } from './window.js';

/** The whole transform by FFT. Sample (i, j, k) is F at (h, k, l) = (i, j, k) / padding. */
export class Spectrum {
  private constructor(
    private readonly window: CellWindow,
    private readonly padding: number,
    private readonly shape: Shape,
    /** Of a real grid, only half of the last axis. */
    private readonly sums: Float64Array,
  ) {}

  static async of(window: CellWindow, padding: number): Promise<Spectrum> {
    const { grid } = window;
    const padded = vectorOf((axis) => padding * grid.shape[axis]);
    const [real, imaginary] = [await grid.values(), await grid.imaginaryValues()];
    if (!imaginary) {
      const values = window.centre ? scatter(window, real, new Float64Array(real.length), grid.shape, 1) : real;
      return new Spectrum(window, padding, padded, realFft3d(values, grid.shape, padded));
    }
    const sums = new Float64Array(2 * countOf(padded));
    scatter(window, real, sums, padded, 2);
    scatter(window, imaginary, sums.subarray(1), padded, 2);
    fft3d(sums, padded);
    return new Spectrum(window, padding, padded, sums);
  }

  /** Indices may be negative. */
  at(sample: Vector): Complex {
    const at = this.#placeOf(sample[0], sample[1], sample[2]);
    const sign = this.#isMirrored(sample[2]) ? -1 : 1;
    return product([this.sums[at], sign * this.sums[at + 1]], this.window.weight(scale(sample, 1 / this.padding)));
  }

  /** `measure` of F for the samples from −reach to reach, last index fastest. */
  tabulate([ni, nj, nk]: Vector, measure: (re: number, im: number) => number): Float64Array {
    const values = new Float64Array((2 * ni + 1) * (2 * nj + 1) * (2 * nk + 1));
    const { sums, window, padding } = this;
    const [turnRe, turnIm] = window.weight([0, 0, 1 / padding]).map((part) => part / window.grid.voxelVolume);
    for (let i = -ni, to = 0; i <= ni; i++) {
      for (let j = -nj; j <= nj; j++) {
        let [re, im] = window.weight(scale([i, j, -nk], 1 / padding));
        for (let k = -nk; k <= nk; k++) {
          const at = this.#placeOf(i, j, k);
          const sumIm = this.#isMirrored(k) ? -sums[at + 1] : sums[at + 1];
          values[to++] = measure(sums[at] * re - sumIm * im, sums[at] * im + sumIm * re);
          const nextRe = re * turnRe - im * turnIm;
          im = re * turnIm + im * turnRe;
          re = nextRe;
        }
      }
    }
    return values;
  }

  /** The largest |F|. */
  get peak(): number {
    const { sums } = this;
    let most = 0;
    for (let at = 0; at < sums.length; at += 2) most = Math.max(most, sums[at] ** 2 + sums[at + 1] ** 2);
    return Math.sqrt(most) * this.window.grid.voxelVolume;
  }

  #isMirrored(k: number): boolean {
    return k < 0 && !this.window.grid.isComplex;
  }

  #placeOf(i: number, j: number, k: number): number {
    const { shape } = this;
    const sign = this.#isMirrored(k) ? -1 : 1;
    const columns = this.window.grid.isComplex ? shape[2] : Math.floor(shape[2] / 2) + 1;
    const row = wrapIndex(sign * i, shape[0]) * shape[1] + wrapIndex(sign * j, shape[1]);
    return 2 * (row * columns + wrapIndex(sign * k, shape[2]));
  }
}

/** Puts the grid's values in the window's order, into every `stride`-th number of an array of that shape. */
function scatter(
  window: CellWindow,
  values: Float64Array,
  target: Float64Array,
  shape: Shape,
  stride: number,
): Float64Array {
  const [planes, rows, columns] = [0, 1, 2].map((axis) => window.places(axis));
  let at = 0;
  for (const i of planes) {
    for (const j of rows) {
      const row = (i * shape[1] + j) * shape[2];
      for (let k = 0; k < columns.length; k++) target[stride * (row + columns[k])] = values[at++];
    }
  }
  return target;
}
