import * as v from 'valibot';
import type { SpaceGroup } from '../../domain/structure/symmetry.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import { FINITE } from './arguments.js';
import { spaceGroupOf } from './space-group.js';
import { STRUCTURE } from './stored.js';

export interface Likeness {
  readonly equal: boolean;
  readonly sameAtoms: boolean;
  readonly sameSpecies: boolean;
}

const SPACE_GROUP: Kind<SpaceGroup | null> = { name: 'space group', sizeOf: () => 200 };
const LIKENESS: Kind<Likeness> = { name: 'likeness' };

export const symmetryOf = defineOperation({
  name: 'structure.symmetry',
  inputs: [STRUCTURE],
  args: v.object({ tolerance: FINITE, bySpecies: v.boolean() }),
  output: SPACE_GROUP,
  run: ([structure], options) => spaceGroupOf(structure, options),
});

export const likenessOf = defineOperation({
  name: 'structure.likeness',
  inputs: [STRUCTURE, STRUCTURE],
  args: FINITE,
  output: LIKENESS,
  run: ([a, b], tolerance) => ({
    equal: a.equals(b, tolerance),
    sameAtoms: a.hasSameAtoms(b),
    sameSpecies: a.hasSameSpecies(b),
  }),
});
