import { badInput } from '../../domain/errors.js';
import { requireVector } from '../../domain/structure/operations/checks.js';
import { requireCell } from '../../domain/structure/operations/supercell.js';
import { cubed, fromUnit } from '../../domain/units.js';
import {
  alignedOf,
  boxedOf,
  primitiveOf,
  scaleOf,
  strainOf,
  supercellOf,
  transformOf,
  translationOf,
  volumeOf,
  wrappedOf,
} from '../../resolvers/structure/cell-changes.js';
import { StructureHandle } from '../../resolvers/structure/handle.js';
import { SUPERCELL_ORDER } from '../../resolvers/structure/parameters.js';
import { enumRefOf } from '../analysis/inputs.js';
import { builder } from '../builder.js';
import { lengthUnit } from '../common.js';
import { toleranceArg } from './inputs.js';
import { StructureType } from './structure.js';

const SupercellOrder = enumRefOf(SUPERCELL_ORDER);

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
  transform: t.field({
    type: StructureType,
    description: 'The same crystal in another cell, larger or smaller. One that it is not periodic in is refused.',
    args: {
      matrix: t.arg({
        type: t.arg.listRef(t.arg.listRef('Float')),
        required: true,
        description: 'Row i gives new vector i in terms of a, b, c.',
      }),
      ...toleranceArg,
    },
    resolve: ({ recipe }, { matrix, tolerance }, { conquest }) =>
      StructureHandle.checked(transformOf([recipe], { matrix, tolerance: fromUnit(tolerance, 'ANGSTROM') }), conquest),
  }),
  primitive: t.field({
    type: StructureType,
    description: 'In the smallest cell that repeats to give it. Atoms that differ in species or moment stay apart.',
    args: toleranceArg,
    resolve: ({ recipe }, { tolerance }, { conquest }) =>
      StructureHandle.checked(primitiveOf([recipe], fromUnit(tolerance, 'ANGSTROM')), conquest),
  }),
  strain: t.field({
    type: StructureType,
    description: 'Every position and cell vector r becomes (1 + ε) r.',
    args: {
      tensor: t.arg({
        type: t.arg.listRef(t.arg.listRef('Float')),
        required: true,
        description: 'ε, 3×3 and Cartesian: 0.01 on the diagonal stretches by 1%.',
      }),
    },
    resolve: ({ recipe }, { tensor }, { conquest }) => StructureHandle.checked(strainOf([recipe], tensor), conquest),
  }),
  scale: t.field({
    type: StructureType,
    description: 'With the same fractional coordinates in a scaled cell. Give one of `factor`, `factors` and `volume`.',
    args: {
      factor: t.arg.float({ description: 'For all lengths.' }),
      factors: t.arg.floatList({ description: 'For a, b and c.' }),
      volume: t.arg.float({ description: 'Of the new cell, in the unit cubed.' }),
      ...lengthUnit,
    },
    resolve: ({ recipe }, { factor, factors, volume, unit }, { conquest }) => {
      if ([factor, factors, volume].filter((given) => given != null).length !== 1) {
        throw badInput('Give exactly one of `factor`, `factors` and `volume`.');
      }
      const scaled =
        volume == null ? scaleOf([recipe], (factor ?? factors)!) : volumeOf([recipe], fromUnit(volume, cubed(unit)));
      return StructureHandle.checked(scaled, conquest);
    },
  }),
  translate: t.field({
    type: StructureType,
    description: 'With every atom shifted. They may leave the cell; `wrapped` brings them back.',
    args: {
      vector: t.arg.floatList({ required: true }),
      fractional: t.arg.boolean({
        required: true,
        defaultValue: false,
        description: 'Whether it is in terms of a, b, c.',
      }),
      ...lengthUnit,
    },
    resolve: async (handle, { vector, fractional, unit }, { conquest }) => {
      const shift = fractional
        ? requireCell(await handle.outline(), 'A fractional shift').toCartesian(requireVector(vector, '`vector`'))
        : vector.map((value) => fromUnit(value, unit));
      return StructureHandle.checked(translationOf([handle.recipe], [...shift]), conquest);
    },
  }),
  wrapped: t.field({
    type: StructureType,
    description: 'With every atom moved into the cell.',
    resolve: ({ recipe }, _, { conquest }) => StructureHandle.checked(wrappedOf([recipe], null), conquest),
  }),
  aligned: t.field({
    type: StructureType,
    description: 'Rotated so that a lies along x and b in the xy plane. Forces and moment vectors turn with it.',
    resolve: ({ recipe }, _, { conquest }) => StructureHandle.checked(alignedOf([recipe], null), conquest),
  }),
  boxed: t.field({
    type: StructureType,
    description: 'A molecule in the middle of a new orthorhombic cell.',
    args: {
      vacuum: t.arg.float({ required: true, description: 'Between the outermost atoms and each face.' }),
      ...lengthUnit,
    },
    resolve: ({ recipe }, { vacuum, unit }, { conquest }) =>
      StructureHandle.checked(boxedOf([recipe], fromUnit(vacuum, unit)), conquest),
  }),
}));
