import { badInput } from '../../domain/errors.js';
import { fromUnit } from '../../domain/units.js';
import { argsFromValues } from '../../resolvers/analysis/parameter.js';
import { GridHandle } from '../../resolvers/grid/handle.js';
import { modelOnGrid, modelOnStructure, POINTS_PARAMETERS } from '../../resolvers/models/model.js';
import { MODEL_PARAMETERS, modelOf } from '../../resolvers/models/parameters.js';
import { argsOf } from '../analysis/inputs.js';
import { builder } from '../builder.js';
import { StructureType } from '../structure/structure.js';
import { ChargeGridType } from './charge-grid.js';

builder.objectField(ChargeGridType, 'model', (t) =>
  t.field({
    type: ChargeGridType,
    description: "A grid of orbitals, with this one's points and atoms.",
    args: argsOf(MODEL_PARAMETERS),
    resolve: ({ recipe }, values, { conquest }) =>
      GridHandle.checked(modelOnGrid([recipe], modelOf(argsFromValues(MODEL_PARAMETERS, values))), conquest),
  }),
);

const IN_CELL = { ...MODEL_PARAMETERS, ...POINTS_PARAMETERS };

builder.objectField(StructureType, 'model', (t) =>
  t.field({
    type: ChargeGridType,
    description: 'A grid of orbitals that fills its cell.',
    args: argsOf(IN_CELL),
    resolve: ({ recipe }, values, { conquest }) => {
      const { shape, spacing, ...model } = argsFromValues(IN_CELL, values);
      if (shape && spacing != null) throw badInput('Give `shape` or `spacing`, not both.');
      const args = { ...modelOf(model), shape, spacing: fromUnit(spacing ?? null, model.unit) };
      return GridHandle.checked(modelOnStructure([recipe], args), conquest);
    },
  }),
);
