import { badInput } from '../errors.js';
import { vectorOf, type Vector } from '../math/vector.js';
import type { GridGeometry } from './geometry.js';
import { Interpolator, type Interpolation } from './interpolator.js';
import type { Box, GridValues } from './values.js';
import { readWindow } from './window.js';

/** Sample (i, j) lies at the grid indices first + i·u + j·v. */
export interface Raster {
  readonly shape: readonly [number, number];
  readonly first: Vector;
  readonly u: Vector;
  readonly v: Vector;
}

/** Samples are taken in tiles about this many points wide, so that an oblique plane loads only what lies near it. */
const TILE_POINTS = 64;
/** Past this, a double no longer tells where in a step an index lies. */
const FARTHEST_INDEX = 1e10;

type Span = readonly [start: number, end: number];

function* spansOf(count: number, step: Vector): Generator<Span> {
  const length = Math.max(1, Math.min(count, Math.floor(TILE_POINTS / Math.max(...step.map(Math.abs)))));
  for (let start = 0; start < count; start += length) yield [start, Math.min(count, start + length)];
}

/** The smallest box that holds every point that a tile draws on. */
function windowOf({ first, u, v }: Raster, rows: Span, columns: Span, { stencils }: Interpolator): Box {
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];
  for (let i = rows[0]; i < rows[1]; i++) {
    for (let j = columns[0]; j < columns[1]; j++) {
      for (let axis = 0; axis < 3; axis++) {
        const stencil = stencils[axis].moveTo(first[axis] + i * u[axis] + j * v[axis]);
        low[axis] = Math.min(low[axis], stencil.first);
        high[axis] = Math.max(high[axis], stencil.first + stencil.length);
      }
    }
  }
  return { start: vectorOf((axis) => low[axis]), shape: vectorOf((axis) => high[axis] - low[axis]) };
}

/** A sample is lost where a point that it draws on is, and past the end of a bounded axis. */
export async function sample(
  values: GridValues,
  grid: GridGeometry,
  raster: Raster,
  interpolation: Interpolation,
): Promise<Float64Array> {
  const { shape, u, v } = raster;
  if (![...raster.first, ...u, ...v].every((index) => Math.abs(index) < FARTHEST_INDEX))
    throw badInput('That lies too many cells away to be placed on the grid.');
  const first = grid.wrap(raster.first);
  const interpolator = new Interpolator(grid, interpolation);
  const samples = new Float64Array(shape[0] * shape[1]);
  for (const rows of spansOf(shape[0], u)) {
    for (const columns of spansOf(shape[1], v)) {
      const box = windowOf({ ...raster, first }, rows, columns, interpolator);
      const held = await readWindow(values, grid.shape, box);
      for (let i = rows[0]; i < rows[1]; i++) {
        const [a, b, c] = vectorOf((axis) => first[axis] + i * u[axis]);
        for (let j = columns[0]; j < columns[1]; j++)
          samples[i * shape[1] + j] = interpolator.at(held, box, a + j * v[0], b + j * v[1], c + j * v[2]);
      }
    }
  }
  return samples;
}
