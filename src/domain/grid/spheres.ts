import { badInput, requirePositive } from '../errors.js';
import { transpose } from '../math/matrix.js';
import { dot, norm, subtract, vectorOf, type Vector } from '../math/vector.js';
import type { ChargeGrid } from './charge-grid.js';
import { wrapIndex, type GridGeometry } from './geometry.js';
import { requireAtoms } from './planes.js';
import { derivedValues, type Box, type GridValues } from './values.js';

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
/** In steps. A cubic at the end of a bounded axis draws on points this far away. */
const MARGIN = 3;

export function positionOf({ structure }: ChargeGrid, { atom, centre }: Site): Vector {
  if (centre && atom == null) return centre;
  if (centre || atom == null) throw badInput('Give either `atom` or `centre`.');
  return requireAtoms(structure).atom(atom).position;
}

/** The points of a grid, and of its repeats, that lie in one sphere. */
export class Ball {
  /** Around them all, with what a cubic draws on. It may reach past the cell, but not past the end of a bounded axis. */
  readonly box: Box;
  /** As grid indices. */
  readonly centre: Vector;
  /** The planes of points across each axis, for each bohr along their normal. */
  readonly stepsPerLength: readonly number[];
  readonly #steps: GridGeometry['steps'];
  readonly #reach: number;

  constructor(grid: ChargeGrid, sphere: Sphere) {
    const { cell, shape } = grid;
    this.centre = grid.wrap(grid.indicesAt(positionOf(grid, sphere)));
    this.stepsPerLength = transpose(cell.inverse).map((row, axis) => norm(row) * shape[axis]);
    this.#steps = grid.steps;
    this.#reach = requirePositive(sphere.radius, 'A radius') * ON_SURFACE;
    const edge = (axis: number, side: number): number => {
      const index = Math.round(this.centre[axis] + side * (this.#reach * this.stepsPerLength[axis] + MARGIN));
      return cell.periodic[axis] ? index : Math.min(Math.max(index, 0), shape[axis] - 1);
    };
    this.box = {
      start: vectorOf((axis) => edge(axis, -1)),
      shape: vectorOf((axis) => edge(axis, 1) + 1 - edge(axis, -1)),
    };
  }

  /** The first and last k of row (i, j) that are inside; the last is the lower where none is. */
  row(i: number, j: number): [number, number] {
    const along = this.#steps[2];
    const toRow = this.#displacement(i, j, 0);
    const nearest = -dot(toRow, along) / dot(along, along);
    const closest = this.#displacement(i, j, nearest);
    const half = Math.sqrt((this.#reach ** 2 - dot(closest, closest)) / dot(along, along));
    if (!(half >= 0)) return [0, -1];
    const { start, shape } = this.box;
    return [
      Math.max(Math.ceil(nearest - half), start[2]),
      Math.min(Math.floor(nearest + half), start[2] + shape[2] - 1),
    ];
  }

  #displacement(i: number, j: number, k: number): Vector {
    const [a, b, c] = this.#steps;
    const p = i - this.centre[0];
    const q = j - this.centre[1];
    const r = k - this.centre[2];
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
  const covering = (site: Site): number => {
    const fractional = grid.cell.toFractional(subtract(positionOf(grid, site), grid.origin));
    const shares = vectorOf((axis) => 0.5 + (grid.cell.periodic[axis] ? 0 : Math.abs(fractional[axis] - 0.5)));
    return dot(shares, grid.cell.lengths);
  };
  const balls = spheres.map(
    (sphere) => new Ball(grid, { ...sphere, radius: Math.min(sphere.radius, covering(sphere)) }),
  );
  const [countA, countB, countC] = grid.shape;
  const touches = ({ box }: Ball, { start, shape }: Box): boolean =>
    grid.shape.every((count, axis) => {
      const ahead = wrapIndex(box.start[axis] - start[axis], count);
      return ahead < shape[axis] || ahead + box.shape[axis] > count;
    });
  /** Values that are masked out are not fetched. */
  const needed = (part: GridValues): GridValues => ({
    byteLength: part.byteLength,
    read: async (box) => (invert || balls.some((ball) => touches(ball, box)) ? part.read(box) : new Float64Array(0)),
  });
  return (part) =>
    derivedValues([needed(part)], (target, [values], { start, shape }) => {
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
