import { badInput } from '../../domain/errors.js';
import { fromUnit } from '../../domain/units.js';
import { GridHandle } from '../../resolvers/grid/handle.js';
import { modelOnGrid, modelOnStructure } from '../../resolvers/models/operations.js';
import { builder } from '../builder.js';
import { ChargeGridType } from '../grid/charge-grid.js';
import { StructureType } from '../structure/structure.js';
import { modelArgs, modelOf } from './inputs.js';

const USUAL_SPACING = fromUnit(0.1, 'ANGSTROM');

builder.objectField(ChargeGridType, 'model', (t) =>
  t.field({
    type: ChargeGridType,
    description: "A grid of orbitals, with this one's points and atoms.",
    args: modelArgs,
    resolve: ({ recipe }, input, { conquest }) => GridHandle.checked(modelOnGrid([recipe], modelOf(input)), conquest),
  }),
);

builder.objectField(StructureType, 'model', (t) =>
  t.field({
    type: ChargeGridType,
    description: 'A grid of orbitals that fills its cell.',
    args: {
      ...modelArgs,
      shape: t.arg.intList({ description: 'Points along a, b and c.' }),
      spacing: t.arg.float({ description: 'The longest step, in place of `shape`; 0.1 Å if both are left out.' }),
    },
    resolve: ({ recipe }, { shape, spacing, ...input }, { conquest }) => {
      if (shape && spacing != null) throw badInput('Give `shape` or `spacing`, not both.');
      const args = { ...modelOf(input), shape, spacing: fromUnit(spacing ?? null, input.unit) ?? USUAL_SPACING };
      return GridHandle.checked(modelOnStructure([recipe], args), conquest);
    },
  }),
);
