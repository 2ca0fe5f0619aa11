import { badInput } from '../errors.js';
import { vectorOf, type Vector } from '../math/vector.js';
import { wrapIndex, type Shape } from './geometry.js';
import type { Box, GridValues } from './values.js';
import { readWindow } from './window.js';

export const INTERPOLATIONS = ['LINEAR', 'CUBIC'] as const;
/** CUBIC is Lagrange's polynomial through the four nearest points along each axis. */
export type Interpolation = (typeof INTERPOLATIONS)[number];

/** Sample (i, j) lies at the grid indices first + i·u + j·v. */
export interface Raster {
  readonly shape: readonly [number, number];
  readonly first: Vector;
  readonly u: Vector;
  readonly v: Vector;
}

/** An index this near a whole number is that point, which then is read alone. */
const ON_POINT = 1e-9;
/** Samples are taken in tiles about this many points wide, so that an oblique plane loads only what lies near it. */
const TILE_POINTS = 64;
/** Past this, a double no longer tells where in a step an index lies. */
const FARTHEST_INDEX = 1e10;

/** The points along one axis that a sample draws on. */
class Stencil {
  first = 0;
  length = 0;
  readonly weights = new Float64Array(4);

  constructor(private readonly interpolation: Interpolation) {}

  moveTo(index: number): this {
    const { weights } = this;
    const below = Math.floor(index + ON_POINT);
    const t = index - below;
    this.first = below;
    if (t < ON_POINT) {
      this.length = weights[0] = 1;
    } else if (this.interpolation === 'LINEAR') {
      this.length = 2;
      weights[0] = 1 - t;
      weights[1] = t;
    } else {
      this.first--;
      this.length = 4;
      weights[0] = (-t * (t - 1) * (t - 2)) / 6;
      weights[1] = ((t + 1) * (t - 1) * (t - 2)) / 2;
      weights[2] = (-(t + 1) * t * (t - 2)) / 2;
      weights[3] = ((t + 1) * t * (t - 1)) / 6;
    }
    return this;
  }
}

type Span = readonly [start: number, end: number];

class Sampler {
  readonly samples: Float64Array;
  readonly #stencils: readonly Stencil[];

  constructor(
    private readonly raster: Raster,
    interpolation: Interpolation,
  ) {
    this.samples = new Float64Array(raster.shape[0] * raster.shape[1]);
    this.#stencils = [0, 1, 2].map(() => new Stencil(interpolation));
  }

  /** The smallest box that holds every point that a tile draws on. */
  windowOf(rows: Span, columns: Span): Box {
    const low = [Infinity, Infinity, Infinity];
    const high = [-Infinity, -Infinity, -Infinity];
    for (let i = rows[0]; i < rows[1]; i++) {
      for (let j = columns[0]; j < columns[1]; j++) {
        for (let axis = 0; axis < 3; axis++) {
          const { first, length } = this.#stencil(axis, i, j);
          low[axis] = Math.min(low[axis], first);
          high[axis] = Math.max(high[axis], first + length);
        }
      }
    }
    return { start: vectorOf((axis) => low[axis]), shape: vectorOf((axis) => high[axis] - low[axis]) };
  }

  fill(rows: Span, columns: Span, values: Float64Array, { start, shape }: Box): void {
    for (let i = rows[0]; i < rows[1]; i++) {
      for (let j = columns[0]; j < columns[1]; j++) {
        const a = this.#stencil(0, i, j);
        const b = this.#stencil(1, i, j);
        const c = this.#stencil(2, i, j);
        let sum = 0;
        for (let p = 0; p < a.length; p++) {
          for (let q = 0; q < b.length; q++) {
            const row = ((a.first + p - start[0]) * shape[1] + b.first + q - start[1]) * shape[2] + c.first - start[2];
            let along = 0;
            for (let r = 0; r < c.length; r++) along += c.weights[r] * values[row + r];
            sum += a.weights[p] * b.weights[q] * along;
          }
        }
        this.samples[i * this.raster.shape[1] + j] = sum;
      }
    }
  }

  #stencil(axis: number, i: number, j: number): Stencil {
    const { first, u, v } = this.raster;
    return this.#stencils[axis].moveTo(first[axis] + i * u[axis] + j * v[axis]);
  }
}

function* spansOf(count: number, step: Vector): Generator<Span> {
  const length = Math.max(1, Math.min(count, Math.floor(TILE_POINTS / Math.max(...step.map(Math.abs)))));
  for (let start = 0; start < count; start += length) yield [start, Math.min(count, start + length)];
}

/** Interpolates a periodic grid. A sample is lost where a point that it draws on is. */
export async function sample(
  values: GridValues,
  shape: Shape,
  raster: Raster,
  interpolation: Interpolation,
): Promise<Float64Array> {
  const { first, u, v } = raster;
  if (![...first, ...u, ...v].every((index) => Math.abs(index) < FARTHEST_INDEX))
    throw badInput('That lies too many cells away to be placed on the grid.');
  const sampler = new Sampler(
    { ...raster, first: vectorOf((axis) => wrapIndex(first[axis], shape[axis])) },
    interpolation,
  );
  for (const rows of spansOf(raster.shape[0], u)) {
    for (const columns of spansOf(raster.shape[1], v)) {
      const window = sampler.windowOf(rows, columns);
      sampler.fill(rows, columns, await readWindow(values, shape, window), window);
    }
  }
  return sampler.samples;
}
