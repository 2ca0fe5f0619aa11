import { IDENTITY, invert, matrixOf, multiply, transpose, type Matrix } from '../math/matrix.js';
import { add, scale, vectorOf } from '../math/vector.js';
import { Cell } from '../structure/cell.js';
import type { Stress } from '../structure/structure.js';

/** Voigt's order: xx, yy, zz, yz, xz, xy. */
export const PAIRS = [
  [0, 0],
  [1, 1],
  [2, 2],
  [1, 2],
  [0, 2],
  [0, 1],
] as const;

/** Cells that are written with few digits differ by this strain. */
export const SAME_STRAIN = 1e-5;
/** Beyond it, a cell is no small strain of another. */
export const MAX_STRAIN = 0.1;

/** In Voigt's order, along the axes of the unstrained cell. */
export interface StrainedState {
  /** Shears are engineering strains: twice the tensor's. */
  readonly strain: readonly number[];
  readonly stress: readonly (number | null)[];
}

function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The cell that the others lie around, whether or not it is one of them. */
export function middleCell(cells: readonly Cell[]): Cell {
  const vectors = matrixOf((row) => vectorOf((axis) => median(cells.map((cell) => cell.vectors[row][axis]))));
  return new Cell(vectors, cells[0].periodic);
}

export function sizeOf(strain: readonly number[]): number {
  return Math.max(...strain.map(Math.abs));
}

/** The orthogonal factor R of F = U·R, by Newton's iteration. */
export function rotationOf(deformation: Matrix): Matrix {
  let rotation = deformation;
  for (let step = 0; step < 12; step++) {
    const [now, inverse] = [rotation, transpose(invert(rotation))];
    rotation = matrixOf((row) => scale(add(now[row], inverse[row]), 0.5));
  }
  return rotation;
}

/** A sheared cell is often turned so that a lies along x. That turn is taken out of the strain and of the stress. */
export function strainedState(unstrained: Cell, cell: Cell, stress: Stress | null): StrainedState {
  const deformation = multiply(unstrained.inverse, cell.vectors);
  const rotation = rotationOf(deformation);
  const stretch = multiply(deformation, transpose(rotation));
  const isTurned = PAIRS.some(([i, j]) => Math.abs(rotation[i][j] - IDENTITY[i][j]) > SAME_STRAIN);
  const given = matrixOf((i) => vectorOf((j) => stress?.[i][j] ?? NaN));
  const own: Matrix = isTurned ? multiply(multiply(rotation, given), transpose(rotation)) : given;
  return {
    strain: PAIRS.map(([i, j]) => (i === j ? stretch[i][i] - 1 : 2 * stretch[i][j])),
    stress: PAIRS.map(([i, j]) => (own[i][j] + own[j][i]) / 2).map((value) => (Number.isNaN(value) ? null : value)),
  };
}
