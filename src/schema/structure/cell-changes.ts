import { supercellOf } from '../../resolvers/structure/cell-changes.js';
import { StructureHandle } from '../../resolvers/structure/handle.js';
import { builder } from '../builder.js';
import { StructureType } from './structure.js';

export const SupercellOrder = builder.enumType('SupercellOrder', {
  values: ['TILE', 'REPEAT'] as const,
  description: "TILE repeats the whole cell (ABAB); REPEAT keeps each atom's copies together (AABB).",
});

builder.objectFields(StructureType, (t) => ({
  supercell: t.field({
    type: StructureType,
    description: '`repeats` are totals: [2, 1, 1] doubles the cell. Copies run along c fastest.',
    args: {
      repeats: t.arg.intList({ required: true }),
      order: t.arg({ type: SupercellOrder, required: true, defaultValue: 'TILE' }),
    },
    resolve: ({ recipe }, args, { conquest }) => StructureHandle.checked(supercellOf([recipe], args), conquest),
  }),
}));
