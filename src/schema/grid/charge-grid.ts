import { UserError } from '../../domain/errors.js';
import { listToUnit } from '../../domain/units.js';
import { GridHandle } from '../../resolvers/grid/handle.js';
import { completeList, valuesOf } from '../../resolvers/grid/readings.js';
import { GRID } from '../../resolvers/grid/stored.js';
import { builder } from '../builder.js';
import { lengthUnit, requireListable } from '../common.js';
import { CellType } from '../structure/cell.js';
import { StructureType } from '../structure/structure.js';

export const ChargeGridType = builder.objectRef<GridHandle>('ChargeGrid').implement({
  description:
    'Values are as in a cube file: electrons per bohr³ for a density. Integrals are over bohr³. The grid repeats ' +
    'along the periodic axes of its cell, and fractional coordinates count from its origin. Of a complex grid, numbers are those of the real part.',
  fields: (t) => ({
    id: t.exposeID('id', { description: '`Query.grid` accepts it, also after a restart.' }),
    cell: t.field({
      type: CellType,
      description: 'Each vector is the step along an axis times the points along it.',
      resolve: async (handle) => (await handle.geometry()).cell,
    }),
    origin: t.floatList({
      description: 'Where the first point lies (Cartesian).',
      args: lengthUnit,
      resolve: async (handle, { unit }) => listToUnit((await handle.outline()).origin, unit),
    }),
    structure: t.field({
      type: StructureType,
      nullable: true,
      description: 'Null where it came with no atoms.',
      resolve: (handle) => handle.structure(),
    }),
    isComplex: t.boolean({
      description: 'Whether it has an imaginary part.',
      resolve: async (handle) => (await handle.outline()).isComplex,
    }),
    values: t.floatList({
      description: 'The whole grid, last index fastest. Large grids come through `export`.',
      resolve: async (handle, _, { conquest }) => {
        requireListable((await handle.geometry()).pointCount, conquest.limits, 'Download the grid through `export`.');
        return completeList(await conquest.compute(valuesOf([handle.recipe], null)), '`values`');
      },
    }),
  }),
});

builder.queryField('grid', (t) =>
  t.field({
    type: ChargeGridType,
    nullable: true,
    description: 'A stored or derived grid, by its id.',
    args: { id: t.arg.id({ required: true }) },
    resolve: async (_, { id }, { conquest }) => {
      const recipe = await conquest.recipeOf(id, GRID);
      try {
        return recipe && (await GridHandle.checked(recipe, conquest));
      } catch (error) {
        if (error instanceof UserError && error.code === 'NOT_FOUND') return null;
        throw error;
      }
    },
  }),
);
