// Parameters that analyses of structures share.

import * as v from 'valibot';
import { badInput } from '../../domain/errors.js';
import { anyNumber, perAxis } from '../../formats/text/option-values.js';
import { ANGSTROM } from '../analysis/measures.js';
import {
  enumType,
  listType,
  number,
  objectType,
  parameter,
  texts,
  type Declared,
  type Maybe,
} from '../analysis/parameter-types.js';
import { INTEGER } from './arguments.js';

/** In Å. */
export const USUAL_TOLERANCE = 0.001;

export const TOLERANCE = {
  tolerance: number({
    unit: ANGSTROM,
    default: USUAL_TOLERANCE,
    help: 'How far an atom may lie from its ideal position.',
  }),
};

export const ANGLE_UNIT = enumType('AngleUnit', 'A unit of angle.', ['DEGREE', 'RADIAN']);
export const STAGE = enumType('Stage', 'The start or the end of a run.', ['INITIAL', 'FINAL']);
export const SUPERCELL_ORDER = enumType(
  'SupercellOrder',
  "TILE repeats the whole cell (ABAB); REPEAT keeps each atom's copies together (AABB).",
  ['TILE', 'REPEAT'],
);

/** A count along each of a, b and c. */
export function counts<const D extends Declared<readonly number[]>>(declared: D): Maybe<number[], D> {
  return parameter({ type: { list: 'Int' }, schema: v.array(INTEGER), placeholder: 'a,b,c', parse: perAxis }, declared);
}

const PAIR_CUTOFF = {
  input: 'PairCutoff',
  help: 'The longest bond between two elements or species.',
  fields: {
    elements: texts({
      required: true,
      help: 'Two symbols or species labels, in either order. A cutoff for a label overrides the cutoff for its element.',
    }),
    cutoff: number({ unit: ANGSTROM, required: true, help: 'In Å; 0 for no bonds.' }),
  },
};

function parsePairCutoff(text: string): object {
  const [, a, b, cutoff] =
    /^\s*([^,=]+?)\s*,\s*([^,=]+?)\s*=(.+)$/.exec(text) ?? /^\s*([^-=]+?)\s*-\s*([^-=]+?)\s*=(.+)$/.exec(text) ?? [];
  if (!cutoff) throw badInput('Write it like Mn-O=2.4.');
  return { elements: [a, b], cutoff: anyNumber(cutoff.trim()) };
}

export const BOND_PARAMETERS = {
  cutoff: number({
    unit: ANGSTROM,
    help: 'The longest bond, for every pair. If you give no cutoff, the limit is 1.2 times the sum of the covalent radii.',
  }),
  cutoffs: parameter(
    { ...listType(objectType(PAIR_CUTOFF)), placeholder: 'Mn-O=2.4', parse: parsePairCutoff },
    {
      option: 'pairCutoff',
      help: 'The longest bond for one pair of elements or labels. Without `cutoff`, other pairs have no bonds.',
    },
  ),
};
