// The inner loops of the pair search. They touch no class instance, whose collection would discard their compiled code.

import type { BinGrid } from './bin-grid.js';

/** Some of the pairs found. The arrays are reused for the next batch. */
export interface PairBatch {
  count: number;
  /** Atoms, from 0, in no particular order. */
  readonly first: Int32Array;
  readonly second: Int32Array;
  readonly squaredDistances: Float64Array;
}

/** Widens what is searched, so that rounding loses no pair. */
export const MARGIN = 1 + 1e-8;

/** What `pairAtoms` needs of a grid, as plain numbers. U, V and W are the fractions along its three axes. */
export interface Rows extends Pick<BinGrid, 'positions' | 'atoms' | 'starts'> {
  readonly duals: Float64Array;
  readonly heights: Float64Array;
  readonly shape: Int32Array;
  readonly radius: number;
  readonly isOrthogonal: boolean;
}

/** The slots from `start` up to `end`, and an image of the row of bins from `otherRow` that they may reach. */
export interface Meeting extends Record<`shift${'X' | 'Y' | 'Z'}` | 'middleU' | 'middleV' | 'startW', number> {
  readonly start: number;
  readonly end: number;
  readonly otherRow: number;
  readonly isSameRow: boolean;
}

/** Pairs each atom with the part of the other row that its sphere meets. */
export function pairAtoms(rows: Rows, meeting: Meeting, batch: PairBatch, take: (batch: PairBatch) => void): void {
  const { positions, atoms, starts, duals, heights, shape, radius, isOrthogonal } = rows;
  const { start, end, isSameRow, shiftX, shiftY, shiftZ, middleU, middleV, startW } = meeting;
  const { 0: ux, 1: uy, 2: uz, 3: vx, 4: vy, 5: vz, 6: wx, 7: wy, 8: wz } = duals;
  const { 0: heightU, 1: heightV } = heights;
  const { first, second, squaredDistances } = batch;
  const otherRow = meeting.otherRow | 0;
  const size = shape[2];
  const halfU = (0.5 * heightU) / shape[0];
  const halfV = (0.5 * heightV) / shape[1];
  const binsPerBohr = size / heights[2];
  const limit = radius * radius;
  const widened = limit * MARGIN;
  const capacity = first.length;
  let count = batch.count | 0;
  for (let slot = start; slot < end; slot++) {
    let x = positions[3 * slot];
    let y = positions[3 * slot + 1];
    let z = positions[3 * slot + 2];
    let left = widened;
    if (isOrthogonal) {
      // Twice the distances to the other row, or 0 from inside it.
      const u = Math.abs(x * ux + y * uy + z * uz - middleU) * heightU - halfU;
      const v = Math.abs(x * vx + y * vy + z * vz - middleV) * heightV - halfV;
      const gapU = u + Math.abs(u);
      const gapV = v + Math.abs(v);
      left -= 0.25 * (gapU * gapU + gapV * gapV);
      if (left < 0) continue;
    }
    const centre = (x * wx + y * wy + z * wz - startW) * size;
    const span = Math.sqrt(left) * binsPerBohr;
    const low = centre - span;
    const high = centre + span;
    if (high < 0 || low >= size) continue;
    const otherEnd = starts[otherRow + (high < size ? (high | 0) + 1 : size)];
    const atom = atoms[slot];
    x -= shiftX;
    y -= shiftY;
    z -= shiftZ;
    for (let other = isSameRow ? slot + 1 : starts[otherRow + (low > 0 ? low | 0 : 0)]; other < otherEnd;) {
      const stop = Math.min(otherEnd, other + capacity - count);
      const before = count;
      // Each candidate is written, and kept only by moving on: a branch on the distance would often be mispredicted.
      // `| 0` spares the checks for overflow.
      for (let at = (3 * other) | 0; other < stop; other = (other + 1) | 0, at = (at + 3) | 0) {
        const dx = positions[at] - x;
        const dy = positions[(at + 1) | 0] - y;
        const dz = positions[(at + 2) | 0] - z;
        const squared = dx * dx + dy * dy + dz * dz;
        second[count] = other;
        squaredDistances[count] = squared;
        count = (count + Number(squared <= limit)) | 0;
      }
      for (let pair = before; pair < count; pair++) {
        first[pair] = atom;
        second[pair] = atoms[second[pair]];
      }
      if (2 * count < capacity) continue;
      batch.count = count;
      take(batch);
      count = 0;
    }
  }
  batch.count = count;
}
