import { ChargeGrid, type ChargeGridData } from '../../src/domain/grid/charge-grid.js';
import { GridGeometry } from '../../src/domain/grid/geometry.js';
import type { Vector } from '../../src/domain/math/vector.js';
import { Cell } from '../../src/domain/structure/cell.js';
import type { GridFormat } from '../../src/formats/grid/formats.js';
import { writeGrid } from '../../src/formats/grid/write.js';

export const SKEWED = new Cell([
  [6, 0.4, 0],
  [-1.5, 7, 0.3],
  [1, 2, 8],
]);

/** A grid of a function of the Cartesian position, by default in a skewed cell off the origin. */
export function gridOf(field: (position: Vector) => number, data: Partial<ChargeGridData> = {}) {
  const header = {
    name: 'field',
    shape: [24, 28, 36],
    cell: SKEWED,
    origin: [0.7, -1.1, 0.2],
    ...data,
  } as ChargeGridData;
  const geometry = new GridGeometry(header);
  const real = Float64Array.from({ length: geometry.pointCount }, (_, at) => field(positionOfPoint(geometry, at)));
  return new ChargeGrid({ ...header, real });
}

export function positionOfPoint(grid: GridGeometry, at: number) {
  const [, rows, columns] = grid.shape;
  return grid.positionAt([Math.floor(at / (rows * columns)), Math.floor(at / columns) % rows, at % columns]);
}

/** Smooth, periodic in the skewed cell, and with no symmetry. */
export function wave(position: Vector) {
  const [x, y, z] = SKEWED.toFractional(position).map((fraction) => 2 * Math.PI * fraction);
  return 2 + Math.cos(x + 0.3) + 0.5 * Math.sin(y - z) + 0.25 * Math.cos(z + 1);
}

export async function fileOf(grid: ChargeGrid, format: GridFormat) {
  const pieces = [];
  for await (const piece of writeGrid(grid, format)) pieces.push(Buffer.from(piece));
  return Buffer.concat(pieces);
}

export function largestDifference(a: ArrayLike<number>, b: ArrayLike<number>) {
  if (a.length !== b.length || a.length === 0) throw new Error(`${a.length} values against ${b.length}`);
  return Array.from(a).reduce((most, value, at) => Math.max(most, Math.abs(value - b[at])), 0);
}
