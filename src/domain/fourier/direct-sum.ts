// The transform as a plain sum, one axis at a time. It is exact at any (h, k, l), and reads the grid slab by slab.

import { readSlabs, type Box } from '../grid/values.js';
import type { Vector } from '../math/vector.js';
import { axesAcross, product, type CellWindow, type Complex } from './window.js';

/** Complex numbers over the two axes that are left, in the grid's order. */
export interface Sheet {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** How many numbers the sheets of one pass over the grid may hold. */
const SHEET_POINTS = 1 << 22;

/** exp(−2πi·index·place / n) for each point along an axis. */
function wave(window: CellWindow, axis: number, index: number): Sheet {
  const step = (-2 * Math.PI * index) / window.grid.shape[axis];
  const angles = Float64Array.from(window.places(axis), (place) => step * place);
  return { re: angles.map(Math.cos), im: angles.map(Math.sin) };
}

/** Makes the function that adds a slab to a sheet. It passes over the rows that a mask has emptied. */
function adderOf(values: Float64Array, { start, shape }: Box, axis: number): (factors: Sheet, sheet: Sheet) => void {
  const [planes, rows, columns] = shape;
  const filled = Int32Array.from({ length: planes * rows }, (_, row) => row).filter((row) =>
    values.subarray(row * columns, (row + 1) * columns).some((value) => value !== 0),
  );
  return ({ re: cosines, im: sines }, { re, im }) => {
    for (const row of filled) {
      const at = row * columns;
      const i = start[0] + Math.floor(row / rows);
      const j = row % rows;
      if (axis === 2) {
        let sumRe = 0;
        let sumIm = 0;
        for (let k = 0; k < columns; k++) {
          sumRe += values[at + k] * cosines[k];
          sumIm += values[at + k] * sines[k];
        }
        re[i * rows + j] += sumRe;
        im[i * rows + j] += sumIm;
      } else {
        const cosine = cosines[axis === 0 ? i : j];
        const sine = sines[axis === 0 ? i : j];
        const to = (axis === 0 ? j : i) * columns;
        for (let k = 0; k < columns; k++) {
          re[to + k] += values[at + k] * cosine;
          im[to + k] += values[at + k] * sine;
        }
      }
    }
  };
}

/** Sums along an axis with the wave of each index. */
export async function sheetsAt(window: CellWindow, axis: number, indices: readonly number[]): Promise<Sheet[]> {
  const { grid } = window;
  const length = grid.pointCount / grid.shape[axis];
  const sheets = indices.map(() => ({ re: new Float64Array(length), im: new Float64Array(length) }));
  const waves = indices.map((index) => wave(window, axis, index));
  const wavesTimesI = waves.map(({ re, im }) => ({ re: im.map((value) => -value), im: re }));
  for await (const [slab, real] of readSlabs(grid.real, grid.shape)) {
    const addReal = adderOf(real, slab, axis);
    const addImaginary = grid.imaginary && adderOf(await grid.imaginary.read(slab), slab, axis);
    for (const [at, sheet] of sheets.entries()) {
      addReal(waves[at], sheet);
      addImaginary?.(wavesTimesI[at], sheet);
    }
  }
  return sheets;
}

function sumSheet({ re, im }: Sheet, down: Sheet, across: Sheet): Complex {
  let [totalRe, totalIm] = [0, 0];
  for (let i = 0, at = 0; i < down.re.length; i++) {
    let rowRe = 0;
    let rowIm = 0;
    for (let j = 0; j < across.re.length; j++, at++) {
      rowRe += re[at] * across.re[j] - im[at] * across.im[j];
      rowIm += re[at] * across.im[j] + im[at] * across.re[j];
    }
    totalRe += rowRe * down.re[i] - rowIm * down.im[i];
    totalIm += rowRe * down.im[i] + rowIm * down.re[i];
  }
  return [totalRe, totalIm];
}

/** F at each point. It takes a pass over the grid for each different index along the axis that has fewest. */
export async function sumAt(window: CellWindow, points: readonly Vector[]): Promise<Complex[]> {
  const [{ axis, groups }] = [2, 1, 0]
    .map((each) => ({ axis: each, groups: groupsAlong(each, points) }))
    .sort((a, b) => a.groups.size - b.groups.size);
  const [first, second] = axesAcross(axis);
  const batch = Math.ceil((SHEET_POINTS * window.grid.shape[axis]) / window.grid.pointCount);
  const indices = [...groups.keys()];
  const factors = points.map((): Complex => [0, 0]);
  while (indices.length > 0) {
    const some = indices.splice(0, batch);
    for (const [which, sheet] of (await sheetsAt(window, axis, some)).entries()) {
      for (const at of groups.get(some[which])!) {
        const hkl = points[at];
        const sum = sumSheet(sheet, wave(window, first, hkl[first]), wave(window, second, hkl[second]));
        factors[at] = product(sum, window.weight(hkl));
      }
    }
  }
  return factors;
}

function groupsAlong(axis: number, points: readonly Vector[]): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  for (const [at, point] of points.entries()) {
    if (!groups.has(point[axis])) groups.set(point[axis], []);
    groups.get(point[axis])!.push(at);
  }
  return groups;
}
