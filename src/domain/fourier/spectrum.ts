import { countOf, wrapIndex, type Shape } from '../grid/geometry.js';
import { slabsOf, type Box } from '../grid/values.js';
import { fft3d, withRealFft3d, type Planes } from '../math/fft/index.js';
import { scale, vectorOf, type Vector } from '../math/vector.js';
import { product, type CellWindow, type Complex } from './window.js';

/** The whole transform by FFT. Sample (i, j, k) is F at (h, k, l) = (i, j, k) / padding. */
export class Spectrum {
  private constructor(
    private readonly window: CellWindow,
    private readonly padding: number,
    private readonly shape: Shape,
    /** Of a real grid, at most half of the last axis. */
    private readonly sums: Float64Array,
  ) {}

  /**
   * The spectrum is valid only until `use` is done, and only its samples up to `reach` along the last axis may be read.
   * The grid is never held whole.
   */
  static async read<T>(
    window: CellWindow,
    padding: number,
    reach: number,
    use: (spectrum: Spectrum) => T | Promise<T>,
  ): Promise<T> {
    const { shape, isComplex } = window.grid;
    const padded = vectorOf((axis) => padding * shape[axis]);
    const useSums = (sums: Float64Array): T | Promise<T> => use(new Spectrum(window, padding, padded, sums));
    if (isComplex) return useSums(await complexSums(window, padded));
    return withRealFft3d(realPlanes(window), { shape, padded, columns: reach + 1 }, useSums);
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

  /** The largest |F| among the samples that were kept. */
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
    const columns = this.sums.length / (2 * shape[0] * shape[1]);
    const row = wrapIndex(sign * i, shape[0]) * shape[1] + wrapIndex(sign * j, shape[1]);
    return 2 * (row * columns + wrapIndex(sign * k, shape[2]));
  }
}

async function* realPlanes(window: CellWindow): AsyncGenerator<Planes> {
  const { shape, real } = window.grid;
  const moved = new Float64Array(shape[1] * shape[2]);
  const scatter = scatterer(window, shape[2], 1);
  for (const slab of slabsOf(shape)) {
    const [values, indices] = [await real.read(slab), [...placesOfSlab(window, slab)]];
    if (!window.centre) yield { indices, values };
    else {
      for (const [turn, index] of indices.entries())
        yield { indices: [index], values: scatter(values.subarray(turn * moved.length), moved) };
    }
  }
}

async function complexSums(window: CellWindow, padded: Shape): Promise<Float64Array> {
  const { shape, real, imaginary } = window.grid;
  const sums = new Float64Array(2 * countOf(padded));
  const scatter = scatterer(window, padded[2], 2);
  for (const slab of slabsOf(shape)) {
    for (const [part, values] of [await real.read(slab), await imaginary!.read(slab)].entries()) {
      for (const [turn, i] of placesOfSlab(window, slab).entries())
        scatter(values.subarray(turn * shape[1] * shape[2]), sums.subarray(2 * i * padded[1] * padded[2] + part));
    }
  }
  fft3d(sums, padded);
  return sums;
}

function placesOfSlab(window: CellWindow, { start, shape }: Box): Int32Array {
  return window.places(0).subarray(start[0], start[0] + shape[0]);
}

/** What puts a plane in the window's order, into every `stride`-th number of a target with rows of that `width`. */
function scatterer(
  window: CellWindow,
  width: number,
  stride: number,
): (plane: Float64Array, target: Float64Array) => Float64Array {
  const [rows, columns] = [window.places(1), window.places(2)];
  return (plane, target) => {
    let at = 0;
    for (const j of rows) {
      for (let k = 0; k < columns.length; k++) target[stride * (j * width + columns[k])] = plane[at++];
    }
    return target;
  };
}
