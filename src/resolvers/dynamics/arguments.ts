// The arguments that operations on trajectories share. Lengths are in bohr and times in fs.

import * as v from 'valibot';
import { ATOM_FILTER, FINITE, INTEGER } from '../structure/arguments.js';

export const WINDOW = v.nullish(
  v.object({ from: v.nullish(INTEGER), to: v.nullish(INTEGER), stride: v.nullish(INTEGER) }),
);
export const ATOMS = v.nullish(ATOM_FILTER);
export const MAX_LAG = v.nullish(FINITE);
