import * as v from 'valibot';
import { defineOperation } from '../recipes/operation.js';
import { INTEGER } from './arguments.js';
import { STRUCTURE } from './stored.js';

export const supercellOf = defineOperation({
  name: 'structure.supercell',
  inputs: [STRUCTURE],
  args: v.object({ repeats: v.array(INTEGER), order: v.picklist(['TILE', 'REPEAT']) }),
  output: STRUCTURE,
  run: ([structure], { repeats, order }, { limits }) => structure.supercell(repeats, order, limits.structureAtoms),
});
