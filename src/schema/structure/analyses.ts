import type { SpaceGroup } from '../../domain/structure/symmetry.js';
import { fromUnit } from '../../domain/units.js';
import { likenessOf, symmetryOf, type Likeness } from '../../resolvers/structure/analyses.js';
import { StructureHandle } from '../../resolvers/structure/handle.js';
import { builder } from '../builder.js';
import { toleranceArg } from './inputs.js';
import { StructureType } from './structure.js';

const SpaceGroupType = builder.objectRef<SpaceGroup>('SpaceGroup').implement({
  description: 'One of the 230 space groups.',
  fields: (t) => ({
    number: t.exposeInt('number', { description: 'In the International Tables.' }),
    symbol: t.exposeString('symbol', { description: 'Short Hermann–Mauguin: `Fd-3m`, `P6_3/mmc`.' }),
    hallNumber: t.exposeInt('hallNumber', { description: 'Of its standard setting.' }),
    pointGroup: t.exposeString('pointGroup', { description: 'The crystal class: `m-3m`.' }),
    crystalSystem: t.exposeString('crystalSystem', { description: 'From `triclinic` to `cubic`.' }),
    pearsonSymbol: t.exposeString('pearsonSymbol', { description: 'As `cF8`.' }),
  }),
});

const LikenessType = builder.objectRef<Likeness>('StructureLikeness').implement({
  description: 'How far two structures are the same. Species are compared by label, element, mass and basis.',
  fields: (t) => ({
    equal: t.exposeBoolean('equal', {
      description: 'The same atoms in the same order, at the same places or their images, in the same cell.',
    }),
    sameAtoms: t.exposeBoolean('sameAtoms', { description: 'Atom for atom the same species, wherever they are.' }),
    sameSpecies: t.exposeBoolean('sameSpecies', { description: 'The same species in use, in any order and number.' }),
  }),
});

builder.objectFields(StructureType, (t) => ({
  spaceGroup: t.field({
    type: SpaceGroupType,
    nullable: true,
    description: 'Of the crystal, whatever its cell; ghosts do not count. Null unless it is periodic all round.',
    args: {
      ...toleranceArg,
      bySpecies: t.arg.boolean({
        required: true,
        defaultValue: false,
        description: 'Whether two species of one element, such as the spins of an antiferromagnet, count as different.',
      }),
    },
    resolve: ({ recipe }, { tolerance, bySpecies }, { conquest }) =>
      conquest.compute(symmetryOf([recipe], { tolerance: fromUnit(tolerance, 'ANGSTROM'), bySpecies })),
  }),
  likeness: t.field({
    type: LikenessType,
    description: 'Tests for equality with another structure.',
    args: { to: t.arg.id({ required: true, description: "The other structure's id." }), ...toleranceArg },
    resolve: async ({ recipe }, { to, tolerance }, { conquest }) => {
      const other = await StructureHandle.recipeOf(String(to), conquest);
      return conquest.compute(likenessOf([recipe, other], fromUnit(tolerance, 'ANGSTROM')));
    },
  }),
}));
