import { apply } from '../../domain/math/matrix.js';
import { vectorAt, subtract, vectorOf, type Vector } from '../../domain/math/vector.js';
import type { Cell } from '../../domain/structure/cell.js';
import type { Geometry } from '../../formats/conquest/coordinates.js';

/** In bohr. The log gives four decimals, of bohr or Å; the trajectory files give eight of Å. */
export const LOG_TOLERANCE = 2e-4;
const FILE_TOLERANCE = 1e-7;

export type Placement = Pick<Geometry, 'cell' | 'positions'>;

export function sameAtoms(a: Uint16Array, b: Uint16Array): boolean {
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

/** Whether each atom lies within `tolerance` of an image of its counterpart in `positions`, along each axis. */
export function samePositions(
  { cell, positions: own }: Placement,
  positions: Float64Array,
  tolerance: number,
): boolean {
  if (own.length !== positions.length) return false;
  for (let at = 0; at < own.length; at++) {
    if (Math.abs(own[at] - positions[at]) <= tolerance) continue;
    const atom = Math.floor(at / 3);
    const fraction = cell.toFractional(subtract(vectorAt(own, atom), vectorAt(positions, atom)));
    const gap = apply(
      vectorOf((axis) => fraction[axis] - Math.round(fraction[axis])),
      cell.vectors,
    );
    if (!gap.every((value) => Math.abs(value) <= tolerance)) return false;
  }
  return true;
}

export function sameCell(a: Cell, b: Cell, tolerance = FILE_TOLERANCE): boolean {
  return a.vectors.every((row, i) => row.every((value, j) => Math.abs(value - b.vectors[i][j]) <= tolerance));
}

export function samePlacement(a: Placement, b: Placement, tolerance = FILE_TOLERANCE): boolean {
  return sameCell(a.cell, b.cell, tolerance) && samePositions(a, b.positions, tolerance);
}

/** For a cell that is not orthorhombic, a fork may print the lengths or the diagonal. */
export function hasLengths({ cell }: Placement, lengths: Vector): boolean {
  const near = (values: readonly number[]): boolean =>
    values.every((value, axis) => Math.abs(value - lengths[axis]) <= LOG_TOLERANCE);
  return near(cell.lengths) || near(cell.vectors.map((row, axis) => row[axis]));
}
