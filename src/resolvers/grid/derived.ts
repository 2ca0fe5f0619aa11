// Operations that make a grid from grids.

import * as v from 'valibot';
import { GRID_OPERATIONS, GRID_PARTS } from '../../domain/grid/arithmetic.js';
import { defineOperation } from '../recipes/operation.js';
import { FINITE } from '../structure/arguments.js';
import { AXIS, claimGrids, INTERPOLATION, SHAPE, SPHERE } from './arguments.js';
import { GRID } from './stored.js';

export const maskedGrid = defineOperation({
  name: 'grid.mask',
  inputs: [GRID],
  args: v.object({ keep: v.array(SPHERE), invert: v.nullish(v.boolean(), false) }),
  output: GRID,
  run: ([grid], { keep, invert }) => grid.mask(keep, invert),
});

export const combinedGrid = defineOperation({
  name: 'grid.combine',
  inputs: [GRID, GRID],
  args: v.object({
    operation: v.picklist(GRID_OPERATIONS),
    resample: v.nullish(v.boolean(), false),
    interpolation: INTERPOLATION,
  }),
  output: GRID,
  run: async ([left, right], { operation, resample, interpolation }) =>
    left.combine(operation, resample ? await right.resample(left, interpolation) : right),
});

export const scaledGrid = defineOperation({
  name: 'grid.scale',
  inputs: [GRID],
  args: FINITE,
  output: GRID,
  run: ([grid], factor) => grid.scale(factor),
});

export const squaredGrid = defineOperation({
  name: 'grid.square',
  inputs: [GRID],
  args: v.null(),
  output: GRID,
  run: ([grid]) => grid.square(),
});

export const conjugateGrid = defineOperation({
  name: 'grid.conjugate',
  inputs: [GRID],
  args: v.null(),
  output: GRID,
  run: ([grid]) => grid.conjugate(),
});

export const partOfGrid = defineOperation({
  name: 'grid.part',
  inputs: [GRID],
  args: v.picklist(GRID_PARTS),
  output: GRID,
  run: ([grid], part) => grid.part(part),
});

export const permutedGrid = defineOperation({
  name: 'grid.permute',
  inputs: [GRID],
  args: v.array(AXIS),
  output: GRID,
  run: ([grid], order) => grid.permute(order),
});

export const boundedGrid = defineOperation({
  name: 'grid.bound',
  inputs: [GRID],
  args: v.array(AXIS),
  output: GRID,
  run: ([grid], axes) => grid.bound(axes),
});

export const resampledGrid = defineOperation({
  name: 'grid.resample',
  inputs: [GRID],
  args: v.object({ shape: SHAPE, interpolation: INTERPOLATION }),
  output: GRID,
  run([grid], { shape, interpolation }, context) {
    claimGrids(shape, context);
    return grid.resample(grid.withShape(shape), interpolation);
  },
});
