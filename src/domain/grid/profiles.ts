import { badInput } from '../errors.js';
import { norm, scale, subtract, type Vector } from '../math/vector.js';
import type { ChargeGrid } from './charge-grid.js';
import type { Interpolation } from './interpolator.js';
import { requireAtoms } from './planes.js';
import { sample } from './sampling.js';
import type { Profile } from './slice.js';
import { readSlabs } from './values.js';

/** Give `from` and `to`, or `atoms`. */
export interface Line {
  /** Cartesian. */
  readonly from?: Vector | null;
  readonly to?: Vector | null;
  /** From the first to the nearest image of the second. */
  readonly atoms?: readonly number[] | null;
}

/** The mean over each lattice plane across an axis, against the distance along that axis from the grid's origin. */
export async function planarAverage(grid: ChargeGrid, axis: number): Promise<Profile> {
  const sums = new Float64Array(grid.shape[axis]);
  for await (const [slab, values] of readSlabs(grid.real, grid.shape)) {
    const [planes, rows, columns] = slab.shape;
    for (let i = 0, at = 0; i < planes; i++) {
      for (let j = 0; j < rows; j++) {
        const plane = axis === 0 ? slab.start[0] + i : j;
        for (let k = 0; k < columns; k++) sums[axis === 2 ? k : plane] += values[at++];
      }
    }
  }
  const step = norm(grid.steps[axis]);
  const share = sums.length / grid.pointCount;
  return { positions: sums.map((_, plane) => plane * step), values: sums.map((sum) => sum * share) };
}

function startAndSpan(grid: ChargeGrid, { from, to, atoms }: Line): [Vector, Vector] {
  if (from && to && !atoms) return [from, subtract(to, from)];
  if (from || to || atoms?.length !== 2) throw badInput('Give the line by either `from` and `to`, or two `atoms`.');
  const structure = requireAtoms(grid.structure);
  return [structure.atom(atoms[0]).position, structure.displacement(atoms[0], atoms[1])];
}

/** Both ends are among the points. */
export async function lineProfile(
  grid: ChargeGrid,
  line: Line,
  points: number,
  interpolation: Interpolation,
): Promise<Profile> {
  const [start, span] = startAndSpan(grid, line);
  if (norm(span) === 0) throw badInput('The line has no length: its ends are one point.');
  if (!(points >= 2)) throw badInput('A line needs at least 2 points.');
  const step = scale(span, 1 / (points - 1));
  const raster = { shape: [points, 1], first: grid.indicesAt(start), u: grid.indexStep(step), v: [0, 0, 0] } as const;
  const values = await sample(grid.real, grid, raster, interpolation);
  return { positions: values.map((_, at) => at * norm(step)), values };
}
