import { fromUnit } from '../../domain/units.js';
import { likenessOf, type Likeness } from '../../resolvers/structure/analyses.js';
import { StructureHandle } from '../../resolvers/structure/handle.js';
import { builder } from '../builder.js';
import { toleranceArg } from './inputs.js';
import { StructureType } from './structure.js';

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
