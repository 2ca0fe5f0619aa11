import { requirePositive } from '../errors.js';
import type { Cell } from '../structure/cell.js';
import { latticeSteps, reduceBasis, shorten } from './lattice-reduction.js';
import { DISTANCE_TOLERANCE } from './neighbour-index.js';
import { norm, type Vector } from '../math/vector.js';

/** The line through (x, y) along z, and a radius around it; in bohr. */
export interface Column {
  readonly x: number;
  readonly y: number;
  readonly radius: number;
}

/** A test of whether a position, or one of its images along the two cell vectors nearest the xy plane, is in a column. */
export function columnTest(cell: Cell | null, { x, y, radius }: Column): (position: Vector) => boolean {
  requirePositive(radius, "The column's radius");
  const steps = latticeSteps(reduceBasis(cell ? inPlaneVectors(cell) : []));
  return (position) => norm(shorten([position[0] - x, position[1] - y, 0], steps)) <= radius + DISTANCE_TOLERANCE;
}

function inPlaneVectors({ vectors, periodic, inverse }: Cell): Vector[] {
  // The axis to leave out is the one whose opposite face lies flattest.
  const flatness = [0, 1, 2].map((axis) => Math.abs(inverse[2][axis]) / Math.hypot(...inverse.map((row) => row[axis])));
  const upright = flatness.lastIndexOf(Math.max(...flatness));
  return vectors.filter((_, axis) => axis !== upright && periodic[axis]).map(([x, y]) => [x, y, 0]);
}
