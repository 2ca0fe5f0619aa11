import type { Reaction } from '../../domain/comparison/reaction.js';
import { toUnit } from '../../domain/units.js';
import { Comparison } from '../../resolvers/comparison/comparison.js';
import { builder } from '../builder.js';
import { energyUnit } from '../common.js';
import { ComparisonType } from './comparison.js';
import { ComparisonWarningType } from './warning.js';

const ReactionType = builder.objectRef<Reaction>('Reaction').implement({
  description: 'A balanced sum of total energies.',
  fields: (t) => ({
    equation: t.exposeString('equation', { description: 'Like `2 H2 + O2 → 2 H2O`.' }),
    energy: t.float({
      description: 'Products less reactants: negative if energy is given off.',
      args: energyUnit,
      resolve: ({ energy }, { unit }) => toUnit(energy, unit),
    }),
    energyPerAtom: t.float({
      description: '`energy` over the atoms on one side.',
      args: energyUnit,
      resolve: ({ energyPerAtom }, { unit }) => toUnit(energyPerAtom, unit),
    }),
    warnings: t.expose('warnings', { type: [ComparisonWarningType], description: 'Of the runs that take part.' }),
  }),
});

builder.objectField(ComparisonType, 'reaction', (t) =>
  t.field({
    type: ReactionType,
    description: 'A reaction, formation or binding energy. It is an error if an element does not balance.',
    args: {
      coefficients: t.arg.floatList({
        required: true,
        description: 'Whole cells of each run: negative for a reactant, positive for a product, 0 to leave it out.',
      }),
    },
    resolve: (chosen, { coefficients }, { conquest }) => new Comparison(conquest, chosen).reaction(coefficients),
  }),
);
