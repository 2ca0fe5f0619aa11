import { badInput, requirePositive } from '../errors.js';
import { transpose } from '../math/matrix.js';
import { dot, norm, vectorOf, type Vector } from '../math/vector.js';
import type { ChargeGrid } from './charge-grid.js';
import { wrapIndex, type GridGeometry } from './geometry.js';
import { requireAtoms } from './planes.js';
import type { Profile } from './slice.js';
import { derivedValues, slabsOf, type Box, type GridValues } from './values.js';
import { readWindow } from './window.js';

/** Give an atom's number or a Cartesian position. */
export interface Site {
  readonly atom?: number | null;
  readonly centre?: Vector | null;
}

export interface Sphere extends Site {
  readonly radius: number;
}

/** A point on the surface is inside, however its distance happens to round. */
const ON_SURFACE = 1 + 1e-10;

export function positionOf({ structure }: ChargeGrid, { atom, centre }: Site): Vector {
  if (centre && atom == null) return centre;
  if (centre || atom == null) throw badInput('Give either `atom` or `centre`.');
  return requireAtoms(structure).atom(atom).position;
}

/** The points of a grid, and of its repeats, that lie in one sphere. */
export class Ball {
  /** Around them all. It may reach past the cell. */
  readonly box: Box;
  readonly #centre: Vector;
  readonly #steps: GridGeometry['steps'];
  readonly #reach: number;

  constructor(grid: ChargeGrid, sphere: Sphere) {
    const indices = grid.indicesAt(positionOf(grid, sphere));
    const perLength = transpose(grid.cell.inverse).map((row, axis) => norm(row) * grid.shape[axis]);
    this.#centre = vectorOf((axis) => wrapIndex(indices[axis], grid.shape[axis]));
    this.#steps = grid.steps;
    this.#reach = requirePositive(sphere.radius, 'A radius') * ON_SURFACE;
    const start = vectorOf((axis) => Math.floor(this.#centre[axis] - this.#reach * perLength[axis]));
    const shape = vectorOf((axis) => Math.ceil(this.#centre[axis] + this.#reach * perLength[axis]) + 1 - start[axis]);
    this.box = { start, shape };
  }

  /** The first and last k of row (i, j) that are inside; the last is the lower where none is. */
  row(i: number, j: number): [number, number] {
    const along = this.#steps[2];
    const toRow = this.displacement(i, j, 0);
    const nearest = -dot(toRow, along) / dot(along, along);
    const closest = this.displacement(i, j, nearest);
    const half = Math.sqrt((this.#reach ** 2 - dot(closest, closest)) / dot(along, along));
    return half >= 0 ? [Math.ceil(nearest - half), Math.floor(nearest + half)] : [0, -1];
  }

  displacement(i: number, j: number, k: number): Vector {
    const [a, b, c] = this.#steps;
    const p = i - this.#centre[0];
    const q = j - this.#centre[1];
    const r = k - this.#centre[2];
    return [p * a[0] + q * b[0] + r * c[0], p * a[1] + q * b[1] + r * c[1], p * a[2] + q * b[2] + r * c[2]];
  }
}

/** Turns values into those that are zero outside the spheres, or with `invert` inside them. */
export function maskOf(
  grid: ChargeGrid,
  spheres: readonly Sphere[],
  invert: boolean,
): (part: GridValues) => GridValues {
  // No point is farther from the nearest image of a centre than this.
  const covering = grid.cell.lengths.reduce((sum, length) => sum + length / 2, 0);
  const balls = spheres.map((sphere) => new Ball(grid, { ...sphere, radius: Math.min(sphere.radius, covering) }));
  const [countA, countB, countC] = grid.shape;
  return (part) =>
    derivedValues([part], (target, [values], { start, shape }) => {
      if (invert) target.set(values);
      for (const ball of balls) {
        const { box } = ball;
        for (let i = box.start[0]; i < box.start[0] + box.shape[0]; i++) {
          const p = wrapIndex(i, countA) - start[0];
          if (p < 0 || p >= shape[0]) continue;
          for (let j = box.start[1]; j < box.start[1] + box.shape[1]; j++) {
            const q = wrapIndex(j, countB) - start[1];
            if (q < 0 || q >= shape[1]) continue;
            const [first, last] = ball.row(i, j);
            const row = (p * shape[1] + q) * shape[2];
            for (let k = first; k <= Math.min(last, first + countC - 1); k++) {
              const r = wrapIndex(k, countC) - start[2];
              if (r >= 0 && r < shape[2]) target[row + r] = invert ? 0 : values[row + r];
            }
          }
        }
      }
    });
}

/** The integral inside each of `points` evenly spaced radii, the last of which is the sphere's own. */
export async function sphereIntegrals(grid: ChargeGrid, sphere: Sphere, points: number): Promise<Profile> {
  const ball = new Ball(grid, sphere);
  const shells = new Float64Array(points);
  const perLength = points / (sphere.radius * ON_SURFACE);
  for (const { start: offset, shape } of slabsOf(ball.box.shape)) {
    const start = vectorOf((axis) => ball.box.start[axis] + offset[axis]);
    const values = await readWindow(grid.real, grid.shape, { start, shape });
    for (let row = 0; row < shape[0] * shape[1]; row++) {
      const i = start[0] + Math.floor(row / shape[1]);
      const j = start[1] + (row % shape[1]);
      const [first, last] = ball.row(i, j);
      for (let k = first; k <= last; k++) {
        const shell = Math.min(points - 1, Math.floor(norm(ball.displacement(i, j, k)) * perLength));
        shells[shell] += values[row * shape[2] + k - start[2]];
      }
    }
  }
  const { voxelVolume } = grid;
  let inside = 0;
  return {
    positions: shells.map((_, shell) => ((shell + 1) * sphere.radius) / points),
    values: shells.map((sum) => (inside += sum) * voxelVolume),
  };
}
