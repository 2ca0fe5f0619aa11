// Operations that read plain data off a grid, for a worker to hand back.

import * as v from 'valibot';
import type { GridQuantity } from '../../domain/grid/charge-grid.js';
import type { Shape } from '../../domain/grid/geometry.js';
import type { Slice } from '../../domain/grid/slice.js';
import type { GridSummary } from '../../domain/grid/summary.js';
import type { Vector } from '../../domain/math/vector.js';
import type { CellRecord } from '../../domain/structure/cell.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import { GRID } from './stored.js';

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
  inputs: [GRID],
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
  inputs: [GRID],
  args: v.null(),
  output: { name: 'grid summary', sizeOf: () => 0 } as Kind<GridSummary>,
  run: ([grid]) => grid.summary(),
});

export const valuesOf = defineOperation({
  name: 'grid.values',
  inputs: [GRID],
  args: v.null(),
  output: { name: 'grid values' } as Kind<Float64Array>,
  run: ([grid]) => grid.values(),
});
