import { UserError } from '../../domain/errors.js';
import { GRID_OPERATIONS, GRID_PARTS } from '../../domain/grid/arithmetic.js';
import { argsFromValues } from '../../resolvers/analysis/parameter.js';
import {
  boundedGrid,
  combinedGrid,
  conjugateGrid,
  maskedGrid,
  partOfGrid,
  permutedGrid,
  resampledGrid,
  scaledGrid,
  squaredGrid,
} from '../../resolvers/grid/derived.js';
import { GridHandle } from '../../resolvers/grid/handle.js';
import { INTERPOLATION_ENUM, SPHERE_INPUT } from '../../resolvers/grid/parameters.js';
import { GRID } from '../../resolvers/grid/stored.js';
import { enumRefOf, inputRefOf } from '../analysis/inputs.js';
import { builder } from '../builder.js';
import { Axis } from '../common.js';
import { ChargeGridType } from './charge-grid.js';

const SphereInput = inputRefOf(SPHERE_INPUT);

const interpolationArg = builder.args((t) => ({
  interpolation: t.field({ type: enumRefOf(INTERPOLATION_ENUM), required: true, defaultValue: 'CUBIC' }),
}));

const GridOperation = builder.enumType('GridOperation', {
  values: GRID_OPERATIONS,
  description: 'Point by point. What is divided by 0 is lost.',
});

const GridPart = builder.enumType('GridPart', {
  values: GRID_PARTS,
  description: 'A real number from a value that may be complex.',
});

builder.objectFields(ChargeGridType, (t) => ({
  mask: t.field({
    type: ChargeGridType,
    description: 'Zero outside the spheres.',
    args: {
      keep: t.arg({ type: [SphereInput], required: true }),
      invert: t.arg.boolean({ required: true, defaultValue: false, description: 'Zero inside them instead.' }),
    },
    resolve: ({ recipe }, { keep: given, invert }, { conquest }) => {
      const keep = given.map((sphere) => argsFromValues(SPHERE_INPUT.fields, sphere));
      return GridHandle.checked(maskedGrid([recipe], { keep, invert }), conquest);
    },
  }),
  combine: t.field({
    type: ChargeGridType,
    description: "This grid and another, of any run. They have to have the same points. The atoms are this one's.",
    args: {
      operation: t.arg({ type: GridOperation, required: true }),
      with: t.arg.id({ required: true }),
      resample: t.arg.boolean({
        required: true,
        defaultValue: false,
        description: "Interpolates the other at the Cartesian positions of this one's points.",
      }),
      ...interpolationArg,
    },
    resolve: async ({ recipe }, { with: id, ...choice }, { conquest }) => {
      const other = await conquest.recipeOf(id, GRID);
      if (!other) throw new UserError('NOT_FOUND', '`with` is not the id of a grid in this database.');
      return GridHandle.checked(combinedGrid([recipe, other], choice), conquest);
    },
  }),
  scale: t.field({
    type: ChargeGridType,
    description: 'Every value times a factor.',
    args: { factor: t.arg.float({ required: true }) },
    resolve: ({ recipe }, { factor }, { conquest }) => new GridHandle(scaledGrid([recipe], factor), conquest),
  }),
  square: t.field({
    type: ChargeGridType,
    description: 'Every value times its conjugate: the density of a wavefunction.',
    resolve: ({ recipe }, _, { conquest }) => new GridHandle(squaredGrid([recipe], null), conquest),
  }),
  conjugate: t.field({
    type: ChargeGridType,
    description: 'The complex conjugate. A real grid is its own.',
    resolve: ({ recipe }, _, { conquest }) => new GridHandle(conjugateGrid([recipe], null), conquest),
  }),
  part: t.field({
    type: ChargeGridType,
    description: 'A real grid from one that may be complex.',
    args: { part: t.arg({ type: GridPart, required: true }) },
    resolve: ({ recipe }, { part }, { conquest }) => new GridHandle(partOfGrid([recipe], part), conquest),
  }),
  permute: t.field({
    type: ChargeGridType,
    description: 'The axes in another order, each with its cell vector, so that nothing moves in space.',
    args: { axes: t.arg({ type: [Axis], required: true, description: '[C, A, B] makes c the first axis.' }) },
    resolve: ({ recipe }, { axes }, { conquest }) => GridHandle.checked(permutedGrid([recipe], axes), conquest),
  }),
  bounded: t.field({
    type: ChargeGridType,
    description:
      "The same values, taken to end at the last point and not to repeat: for a cube that is a molecule's box, or was cropped.",
    args: { axes: t.arg({ type: [Axis], description: 'All three if left out.' }) },
    resolve: ({ recipe }, { axes }, { conquest }) => new GridHandle(boundedGrid([recipe], axes ?? [0, 1, 2]), conquest),
  }),
  resample: t.field({
    type: ChargeGridType,
    description: 'Interpolated onto another number of points over the same region. The integral is kept only roughly.',
    args: { shape: t.arg.intList({ required: true }), ...interpolationArg },
    resolve: ({ recipe }, choice, { conquest }) => GridHandle.checked(resampledGrid([recipe], choice), conquest),
  }),
}));
