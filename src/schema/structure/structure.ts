import { UserError } from '../../domain/errors.js';
import { listToUnit, toUnit } from '../../domain/units.js';
import { StructureHandle } from '../../resolvers/structure/handle.js';
import { STRUCTURE } from '../../resolvers/structure/stored.js';
import { builder } from '../builder.js';
import { energyUnit, lengthUnit, requireListable } from '../common.js';
import { CellType } from './cell.js';
import { speciesEntry, SpeciesType } from './species.js';
import { STRESS_FIELD, stressInGpa } from './stress.js';

export const StructureType = builder.objectRef<StructureHandle>('Structure').implement({
  description: 'Atoms, usually in a periodic cell.',
  fields: (t) => ({
    id: t.exposeID('id', { description: '`Query.structure` accepts it, also after a restart.' }),
    formula: t.string({
      description: 'Elements in alphabetical order, counts of 1 left out: `H2O`, `Mn4O4`. `X` is an unknown element.',
      resolve: async (handle) => (await handle.outline()).composition.formula.toString(),
    }),
    atomCount: t.int({
      description: 'Ghosts included.',
      resolve: async (handle) => (await handle.outline()).composition.atomCount,
    }),
    cell: t.field({
      type: CellType,
      nullable: true,
      description: 'Null for a molecule read from a format that gave none.',
      resolve: async (handle) => (await handle.outline()).cell,
    }),
    species: t.field({
      type: [SpeciesType],
      description: 'In order of `index`.',
      resolve: async (handle) => {
        const { composition } = await handle.outline();
        return composition.species.map((_, at) => speciesEntry(composition, at + 1));
      },
    }),
    massDensity: t.float({
      nullable: true,
      description: "g/cm³, from the species' masses.",
      resolve: async (handle) => {
        const { composition, cell } = await handle.outline();
        return toUnit(composition.densityIn(cell), 'GRAM_PER_CUBIC_CENTIMETRE');
      },
    }),
    orbitalCount: t.int({
      nullable: true,
      description: 'Support functions on all atoms.',
      resolve: async (handle) => (await handle.outline()).composition.orbitalCount,
    }),
    energy: t.float({
      nullable: true,
      description: 'Where one is known for exactly these positions.',
      args: energyUnit,
      resolve: async (handle, { unit }) => toUnit((await handle.load()).energy, unit),
    }),
    stress: t.field({
      type: t.listRef(t.listRef('Float', { nullable: true })),
      ...STRESS_FIELD,
      resolve: async (handle) => stressInGpa((await handle.load()).stress),
    }),
    positions: t.floatList({
      description: 'Cartesian x, y, z of every atom in one flat list.',
      args: lengthUnit,
      resolve: async (handle, { unit }, { conquest }) => {
        requireListable(
          3 * (await handle.outline()).composition.atomCount,
          conquest.limits,
          'Page through `atoms`, or download the structure.',
        );
        return listToUnit((await handle.load()).positions, unit);
      },
    }),
  }),
});

builder.queryField('structure', (t) =>
  t.field({
    type: StructureType,
    nullable: true,
    description: 'A stored or derived structure, by its id.',
    args: { id: t.arg.id({ required: true }) },
    resolve: async (_, { id }, { conquest }) => {
      const recipe = await conquest.recipeOf(id, STRUCTURE);
      try {
        return recipe && (await StructureHandle.checked(recipe, conquest));
      } catch (error) {
        if (error instanceof UserError && error.code === 'NOT_FOUND') return null;
        throw error;
      }
    },
  }),
);
