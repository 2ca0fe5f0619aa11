// Operations that read plain data off a grid, for a worker to hand back.

import * as v from 'valibot';
import type { ChargeGrid, GridQuantity } from '../../domain/grid/charge-grid.js';
import type { Shape } from '../../domain/grid/geometry.js';
import type { Mesh } from '../../domain/grid/mesh.js';
import type { Profile, Slice } from '../../domain/grid/slice.js';
import { Ball } from '../../domain/grid/spheres.js';
import { StoredGrid } from '../../domain/grid/stored-grid.js';
import type { GridSummary } from '../../domain/grid/summary.js';
import type { Vector } from '../../domain/math/vector.js';
import type { CellRecord } from '../../domain/structure/cell.js';
import type { Limits } from '../limits.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import { FINITE } from '../structure/arguments.js';
import { INTERPOLATION, PROFILE_CHOICE, requireGridSize, SLICING, VECTOR } from './arguments.js';
import { GRID, UNREAD_GRID } from './stored.js';

export interface GridOutline {
  readonly name: string;
  readonly quantity: GridQuantity;
  readonly shape: Shape;
  readonly cell: CellRecord;
  readonly origin: Vector;
  readonly isComplex: boolean;
  readonly hasStructure: boolean;
}

export const SLICE: Kind<Slice> = { name: 'slice', sizeOf: ({ values }) => values.byteLength };

export const outlineOf = defineOperation({
  name: 'grid.outline',
  inputs: [UNREAD_GRID],
  args: v.null(),
  output: { name: 'grid outline', sizeOf: () => 0 } as Kind<GridOutline>,
  run: ([{ name, quantity, shape, cell, origin, isComplex, structure }]) => ({
    name,
    quantity,
    shape,
    cell: cell.toRecord(),
    origin,
    isComplex,
    hasStructure: structure !== null,
  }),
});

export const summaryOf = defineOperation({
  name: 'grid.summary',
  inputs: [UNREAD_GRID],
  args: v.null(),
  output: { name: 'grid summary', sizeOf: () => 0 } as Kind<GridSummary>,
  run([grid], _, context) {
    if (!(grid instanceof StoredGrid)) context.spend(grid.pointCount);
    return grid.summary();
  },
});

export const valuesOf = defineOperation({
  name: 'grid.values',
  inputs: [GRID],
  args: v.null(),
  output: { name: 'grid values' } as Kind<Float64Array>,
  run: ([grid]) => grid.values(),
});

export const valueOf = defineOperation({
  name: 'grid.value',
  inputs: [UNREAD_GRID],
  args: v.object({ fractional: VECTOR, interpolation: INTERPOLATION }),
  output: { name: 'number' } as Kind<number>,
  run: ([grid], { fractional, interpolation }) => grid.valueAt(fractional, interpolation),
});

export const sliceOf = defineOperation({
  name: 'grid.slice',
  inputs: [GRID],
  args: v.object(SLICING),
  output: SLICE,
  run: ([grid], plane) => grid.slice(plane, plane.interpolation, plane.atomsWithin ?? undefined),
});

export function takeProfile(
  grid: ChargeGrid,
  choice: v.InferOutput<typeof PROFILE_CHOICE>,
  limits: Limits,
): Promise<Profile> {
  if (choice.kind === 'planar') return grid.planarAverage(choice.axis);
  if (choice.kind === 'line') return grid.lineProfile(choice, choice.points, choice.interpolation);
  requireGridSize(new Ball(grid, choice).box.shape, limits);
  return grid.sphereIntegrals(choice, choice.points);
}

export const profileOf = defineOperation({
  name: 'grid.profile',
  inputs: [GRID],
  args: PROFILE_CHOICE,
  output: { name: 'profile', sizeOf: ({ values }) => 2 * values.byteLength } as Kind<Profile>,
  run: ([grid], choice, { limits }) => takeProfile(grid, choice, limits),
});

/** Its argument is the level. A mesh has about six indices for each vertex, and they have to fit in a list. */
export const isosurfaceOf = defineOperation({
  name: 'grid.isosurface',
  inputs: [GRID],
  args: FINITE,
  output: { name: 'mesh', sizeOf: ({ vertices }) => 2 * vertices.byteLength } as Kind<Mesh>,
  run: ([grid], level, { limits }) => grid.isosurface(level, Math.floor(limits.listValues / 6)),
});
