// Parameters that analyses of grids share.

import { INTERPOLATIONS } from '../../domain/grid/interpolator.js';
import type { Vector } from '../../domain/math/vector.js';
import { numberList, perAxis } from '../../formats/text/option-values.js';
import { ANGSTROM, measureOf, type Measure } from '../analysis/measures.js';
import {
  choice,
  enumType,
  flag,
  integer,
  number,
  parameter,
  type Declared,
  type Maybe,
} from '../analysis/parameter-types.js';
import { MAX_RESOLUTION, SHAPE, VECTOR } from './arguments.js';

/** Exactly three numbers. */
export function vector<const D extends Declared<readonly number[]> & { unit?: Measure }>(
  declared: D,
): Maybe<Vector, D> {
  const { symbol: unit, factor } = measureOf(declared.unit);
  const toInternal = (values: number[]): number[] => values.map((value) => value / factor);
  const type = { list: 'Float' } as const;
  return parameter({ type, schema: VECTOR, unit, placeholder: 'x,y,z', parse: numberList(3), toInternal }, declared);
}

/** A count for each of a, b and c. */
export function counts<const D extends Declared<readonly number[]>>(declared: D): Maybe<Vector, D> {
  return parameter({ type: { list: 'Int' }, schema: SHAPE, placeholder: 'a,b,c', parse: perAxis }, declared);
}

export const INTERPOLATION_ENUM = enumType(
  'Interpolation',
  'Through the nearest 2 or 4 points along each axis. CUBIC can overshoot at a sharp edge.',
  INTERPOLATIONS,
);

export const interpolation = choice(INTERPOLATION_ENUM, {
  default: 'CUBIC',
  rank: 'advanced',
  help: 'How values between the points of the grid are found.',
});

export const resolution = integer({
  min: 2,
  max: MAX_RESOLUTION,
  limit: 'sliceSamples',
  rank: 'advanced',
  help: 'The number of samples along each side of the map.',
});

export const SAMPLING_PARAMETERS = {
  resolution,
  interpolation,
  size: number({ unit: ANGSTROM, above: 0, rank: 'advanced', help: 'Cuts out a square with this side length.' }),
  atomsWithin: number({
    unit: ANGSTROM,
    rank: 'advanced',
    help: 'Atoms within this distance of the plane are marked. Default: 0.5.',
  }),
};

export const stacked = flag({
  label: 'Stack in 3-D',
  help: 'Draws the planes one above another, and not side by side.',
});

export const COLOURING_PARAMETERS = {
  log: flag({ default: undefined, optionDefault: 'false', label: 'Logarithmic', help: 'A logarithmic colour scale.' }),
  diverging: flag({
    default: undefined,
    rank: 'advanced',
    help: 'Centres the colour scale on 0. This is the default if the values have both signs.',
  }),
  cap: number({
    above: 0,
    label: 'Colour cap',
    help: 'The end of the colour scale. Larger values get the last colour.',
  }),
};

export const SPHERE_INPUT = {
  input: 'Sphere',
  help: 'Around an atom or a Cartesian centre, across periodic boundaries.',
  fields: {
    atom: integer({ option: 'around', label: 'Around atom', help: 'The atom at the centre of the sphere.' }),
    centre: vector({
      unit: ANGSTROM,
      rank: 'advanced',
      help: 'The centre of the sphere as a Cartesian point in Å, instead of an atom.',
    }),
    radius: number({
      unit: ANGSTROM,
      above: 0,
      required: true,
      optionDefault: '2',
      help: 'The radius of the sphere, in Å.',
    }),
  },
};
