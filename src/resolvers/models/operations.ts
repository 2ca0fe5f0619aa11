import * as v from 'valibot';
import { badInput } from '../../domain/errors.js';
import { SPIN_DENSITY, type ChargeGrid } from '../../domain/grid/charge-grid.js';
import { GridGeometry } from '../../domain/grid/geometry.js';
import { derivedValues } from '../../domain/grid/values.js';
import { vectorOf } from '../../domain/math/vector.js';
import { fitOrbitals, residualOf, type OrbitalFit } from '../../domain/models/fit.js';
import { OrbitalModel, type OrbitalModelData } from '../../domain/models/orbital-model.js';
import { claimGrids, countUpTo, POSITIVE, SHAPE } from '../grid/arguments.js';
import { GRID } from '../grid/stored.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import { STRUCTURE } from '../structure/stored.js';
import { MODEL, PROPERTIES } from './arguments.js';

const MOST_ITERATIONS = 1000;

function modelFor({ quantity, structure }: ChargeGrid, data: OrbitalModelData): OrbitalModel {
  const kind = data.kind ?? (quantity.unit === SPIN_DENSITY.unit ? 'SPIN_DENSITY' : null);
  return new OrbitalModel({ ...data, kind }, structure);
}

export const modelOnGrid = defineOperation({
  name: 'grid.model',
  inputs: [GRID],
  args: MODEL,
  output: GRID,
  run: ([grid], data) => modelFor(grid, data).toGrid(grid),
});

export const modelOnStructure = defineOperation({
  name: 'structure.model',
  inputs: [STRUCTURE],
  args: v.object({ ...MODEL.entries, shape: v.nullish(SHAPE), spacing: POSITIVE }),
  output: GRID,
  run([structure], { shape, spacing, ...data }, context) {
    const { cell } = structure;
    if (!cell) throw badInput('A model fills a cell, and this structure has none.');
    const counts = shape ?? vectorOf((axis) => Math.ceil(cell.lengths[axis] / spacing));
    claimGrids(counts, context);
    return new OrbitalModel(data, structure).toGrid(new GridGeometry({ shape: counts, cell }));
  },
});

export const onesLike = defineOperation({
  name: 'grid.ones',
  inputs: [GRID],
  args: v.null(),
  output: GRID,
  run: ([grid]) => grid.with({ real: derivedValues([], (target) => target.fill(1)), imaginary: null }),
});

/** Its inputs are the data and the mask. */
export const fitOf = defineOperation({
  name: 'grid.fit',
  inputs: [GRID, GRID],
  args: v.object({
    ...MODEL.entries,
    vary: PROPERTIES,
    shared: PROPERTIES,
    maxIterations: countUpTo(1, MOST_ITERATIONS, 'fitIterations'),
  }),
  output: { name: 'orbital fit', sizeOf: ({ model }) => 1000 * model.orbitals.length } as Kind<OrbitalFit>,
  run: ([grid, mask], { vary, shared, maxIterations, ...data }, context) =>
    fitOrbitals(grid, modelFor(grid, data), {
      mask,
      vary,
      shared,
      maxIterations,
      maxValues: context.limits.gridPoints,
      onIteration: (values) => context.spend(values),
    }),
});

/** Its inputs are the data, the model and the mask. */
export const residualGrid = defineOperation({
  name: 'grid.residual',
  inputs: [GRID, GRID, GRID],
  args: v.null(),
  output: GRID,
  run: ([grid, model, mask]) => residualOf(grid, model, mask),
});
