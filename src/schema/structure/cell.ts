import type { Cell } from '../../domain/structure/cell.js';
import { cubed, listToUnit, toUnit } from '../../domain/units.js';
import { builder } from '../builder.js';
import { lengthUnit } from '../common.js';

export const CellType = builder.objectRef<Cell>('Cell').implement({
  description: 'Three lattice vectors, of any shape.',
  fields: (t) => ({
    vectors: t.field({
      type: t.listRef(t.listRef('Float')),
      description: 'Rows a, b, c.',
      args: lengthUnit,
      resolve: ({ vectors }, { unit }) => vectors.map((row) => listToUnit(row, unit)),
    }),
    lengths: t.floatList({
      description: 'Of a, b and c.',
      args: lengthUnit,
      resolve: ({ lengths }, { unit }) => listToUnit(lengths, unit),
    }),
    angles: t.floatList({ description: 'α, β, γ.', resolve: ({ angles }) => listToUnit(angles, 'DEGREE') }),
    volume: t.float({
      description: 'In the unit cubed.',
      args: lengthUnit,
      resolve: ({ volume }, { unit }) => toUnit(volume, cubed(unit)),
    }),
    periodic: t.exposeBooleanList('periodic', {
      description: 'False along an axis that only bounds a slab, wire or molecule.',
    }),
  }),
});
