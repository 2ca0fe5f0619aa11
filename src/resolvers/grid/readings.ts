// Operations that read plain data off a grid, for a worker to hand back.

import * as v from 'valibot';
import { lostValues, type GridQuantity } from '../../domain/grid/charge-grid.js';
import type { Shape } from '../../domain/grid/geometry.js';
import type { Mesh } from '../../domain/grid/mesh.js';
import type { Slice } from '../../domain/grid/slice.js';
import { StoredGrid } from '../../domain/grid/stored-grid.js';
import { summarise, type GridSummary } from '../../domain/grid/summary.js';
import type { Vector } from '../../domain/math/vector.js';
import type { CellRecord } from '../../domain/structure/cell.js';
import { integers, number } from '../analysis/parameter-types.js';
import { schemaOf } from '../analysis/parameter.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import { FINITE } from '../structure/arguments.js';
import { interpolation, SAMPLING_PARAMETERS, vector } from './parameters.js';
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

/** For a list that may hold no null. `purpose` names it in the error, like "This slice". */
export function completeList(values: Float64Array, purpose: string, remedy?: string): number[] {
  const { lostCount } = summarise(values);
  if (lostCount > 0) throw lostValues(purpose, lostCount, remedy);
  return Array.from(values);
}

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

export const POINT_PARAMETERS = {
  fractional: vector({ required: true, help: "Counted from the grid's origin." }),
  interpolation,
};

export const valueOf = defineOperation({
  name: 'grid.value',
  inputs: [UNREAD_GRID],
  args: schemaOf(POINT_PARAMETERS),
  output: { name: 'number' } as Kind<number>,
  run: ([grid], { fractional, interpolation }) => grid.valueAt(fractional, interpolation),
});

export const LATTICE_PLANE_PARAMETERS = {
  hkl: vector({ required: true, help: 'The Miller indices of the plane.' }),
  offset: number({ default: 0, help: 'The offset of the plane.' }),
  ...SAMPLING_PARAMETERS,
};

export const ATOM_PLANE_PARAMETERS = {
  atoms: integers({ required: true, help: 'Three atoms.' }),
  ...SAMPLING_PARAMETERS,
};

export const sliceOf = defineOperation({
  name: 'grid.slice',
  inputs: [GRID],
  args: v.union([schemaOf(LATTICE_PLANE_PARAMETERS), schemaOf(ATOM_PLANE_PARAMETERS)]),
  output: SLICE,
  run: ([grid], plane) => grid.slice(plane, plane.interpolation, plane.atomsWithin ?? undefined),
});

/** Its argument is the level. A mesh has about six indices for each vertex, and they have to fit in a list. */
export const isosurfaceOf = defineOperation({
  name: 'grid.isosurface',
  inputs: [GRID],
  args: FINITE,
  output: { name: 'mesh', sizeOf: ({ vertices }) => 2 * vertices.byteLength } as Kind<Mesh>,
  run: ([grid], level, { limits }) => grid.isosurface(level, Math.floor(limits.listValues / 6)),
});
