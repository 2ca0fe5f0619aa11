// F at evenly spaced points of any line, in one pass over the grid. Along the line, each grid point adds a wave
// exp(−2πi·t·x) with its own x. The points go into bins by x, each bin keeps the moments of their offsets, and an FFT
// of each moment gives one term of Taylor's series in t.

import { wrapIndex } from '../grid/geometry.js';
import { readSlabs, type GridValues } from '../grid/values.js';
import { fastLength, fft } from '../math/fft/index.js';
import { add, scale, type Vector } from '../math/vector.js';
import { product, type CellWindow, type Complex } from './window.js';

/** With these two, the first term left out is under (π/32)⁹ / 9!, or 3·10⁻¹⁵, of the integral of |ρ|. */
const BINS_PER_POINT = 16;
const TERMS = 9;

interface Bins {
  readonly count: number;
  /** For each bin, the re and im of each moment. */
  readonly moments: Float64Array;
}

/** Adds one part of the grid to the bins. `turns` is the phase of that part: a quarter for the imaginary one. */
async function addPart(
  window: CellWindow,
  part: GridValues,
  turns: number,
  [middle, step]: readonly Vector[],
  { count, moments }: Bins,
): Promise<void> {
  const { shape } = window.grid;
  const [a, b, c] = shape.map((size, axis) => {
    const fractions = Float64Array.from(window.places(axis), (place) => place / size);
    const angles = fractions.map((fraction) => 2 * Math.PI * ((axis === 0 ? turns : 0) - middle[axis] * fraction));
    const bins = fractions.map((fraction) => wrapIndex(step[axis] * fraction * count, count));
    return { re: angles.map(Math.cos), im: angles.map(Math.sin), bins };
  });
  const addRow = (values: Float64Array, i: number, j: number): void => {
    const [rowRe, rowIm] = product([a.re[i], a.im[i]], [b.re[j], b.im[j]]);
    const rowBin = a.bins[i] + b.bins[j];
    for (let k = 0; k < values.length; k++) {
      if (values[k] === 0) continue;
      const bin = (rowBin + c.bins[k] + 0.5) | 0;
      const offset = rowBin + c.bins[k] - bin;
      let re = values[k] * (rowRe * c.re[k] - rowIm * c.im[k]);
      let im = values[k] * (rowRe * c.im[k] + rowIm * c.re[k]);
      for (let at = 2 * TERMS * (bin % count), end = at + 2 * TERMS; at < end; at += 2) {
        moments[at] += re;
        moments[at + 1] += im;
        re *= offset;
        im *= offset;
      }
    }
  };
  for await (const [slab, values] of readSlabs(part, shape)) {
    for (let row = 0; row < slab.shape[0] * shape[1]; row++)
      addRow(
        values.subarray(row * shape[2], (row + 1) * shape[2]),
        slab.start[0] + Math.floor(row / shape[1]),
        row % shape[1],
      );
  }
}

/** F at (h, k, l) = from + t·step, for each whole t from 0 up to `length`. */
export async function sumAlong(window: CellWindow, from: Vector, step: Vector, length: number): Promise<Complex[]> {
  const { real, imaginary } = window.grid;
  const half = Math.floor(length / 2);
  const line = [add(from, scale(step, half)), step];
  const count = fastLength(BINS_PER_POINT * length);
  const bins = { count, moments: new Float64Array(2 * TERMS * count) };
  await addPart(window, real, 0, line, bins);
  if (imaginary) await addPart(window, imaginary, 0.25, line, bins);

  const sums = Array.from({ length }, (): Complex => [0, 0]);
  for (let term = TERMS - 1; term >= 0; term--) {
    const [re, im] = [0, 1].map((part) =>
      new Float64Array(count).map((_, bin) => bins.moments[2 * (TERMS * bin + term) + part]),
    );
    fft(re, im);
    for (let at = 0; at < length; at++) {
      const [higherRe, higherIm] = product(sums[at], [0, (-2 * Math.PI * (at - half)) / (count * (term + 1))]);
      const bin = wrapIndex(at - half, count);
      sums[at] = [re[bin] + higherRe, im[bin] + higherIm];
    }
  }
  return sums.map((sum, at) => product(sum, window.weight(add(from, scale(step, at)))));
}
