// Operations that make a grid of orbitals.

import { badInput } from '../../domain/errors.js';
import { SPIN_DENSITY, type ChargeGrid } from '../../domain/grid/charge-grid.js';
import { GridGeometry } from '../../domain/grid/geometry.js';
import { vectorOf } from '../../domain/math/vector.js';
import { OrbitalModel, type OrbitalModelData } from '../../domain/models/orbital-model.js';
import { fromUnit } from '../../domain/units.js';
import { number } from '../analysis/parameter-types.js';
import { schemaOf } from '../analysis/parameter.js';
import { claimGrids } from '../grid/arguments.js';
import { counts } from '../grid/parameters.js';
import { GRID } from '../grid/stored.js';
import { defineOperation } from '../recipes/operation.js';
import { STRUCTURE } from '../structure/stored.js';
import { MODEL_DATA } from './parameters.js';

const USUAL_SPACING = fromUnit(0.1, 'ANGSTROM');

export function modelFor({ quantity, structure }: ChargeGrid, data: OrbitalModelData): OrbitalModel {
  const kind = data.kind ?? (quantity.unit === SPIN_DENSITY.unit ? 'SPIN_DENSITY' : null);
  return new OrbitalModel({ ...data, kind }, structure);
}

export const modelOnGrid = defineOperation({
  name: 'grid.model',
  inputs: [GRID],
  args: schemaOf(MODEL_DATA),
  output: GRID,
  run: ([grid], data) => modelFor(grid, data).toGrid(grid),
});

export const POINTS_PARAMETERS = {
  shape: counts({ help: 'Points along a, b and c.' }),
  spacing: number({ above: 0, help: 'The longest step, in place of `shape`; 0.1 Å if both are left out.' }),
};

export const modelOnStructure = defineOperation({
  name: 'structure.model',
  inputs: [STRUCTURE],
  args: schemaOf({ ...MODEL_DATA, ...POINTS_PARAMETERS }),
  output: GRID,
  run([structure], { shape, spacing, ...data }, context) {
    const { cell } = structure;
    if (!cell) throw badInput('A model fills a cell, and this structure has none.');
    const points = shape ?? vectorOf((axis) => Math.ceil(cell.lengths[axis] / (spacing ?? USUAL_SPACING)));
    claimGrids(points, context);
    return new OrbitalModel(data, structure).toGrid(new GridGeometry({ shape: points, cell }));
  },
});
