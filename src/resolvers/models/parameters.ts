// The parameters of orbital models. Their lengths are in `unit`, until `modelOf` converts them.

import * as v from 'valibot';
import { badInput } from '../../domain/errors.js';
import { namingLimit } from '../../domain/limit-error.js';
import type { OrbitalModelData } from '../../domain/models/orbital-model.js';
import {
  MODEL_KINDS,
  ORBITAL_PROPERTIES,
  ORBITAL_SHAPES,
  PURE_ORBITALS,
  type Orbital,
} from '../../domain/models/orbital.js';
import { scale } from '../../domain/math/vector.js';
import { fromUnit, type LengthUnit } from '../../domain/units.js';
import { anyNumber, spelt, words } from '../../formats/text/option-values.js';
import { LENGTH_UNIT_ENUM } from '../analysis/common-parameters.js';
import { ANGSTROM, DEGREE } from '../analysis/measures.js';
import {
  choice,
  choices,
  enumType,
  flag,
  integer,
  integers,
  listType,
  number,
  objectType,
  parameter,
} from '../analysis/parameter-types.js';
import { camelCase } from '../analysis/analysis.js';
import { kebabCase, type Args, type Parameters } from '../analysis/parameter.js';
import { vector } from '../grid/parameters.js';

const MAX_ORBITALS = 10_000;

const SHAPE = enumType(
  'OrbitalShape',
  'A real orbital; a hybrid, which points along +z; or P_SHELL, D_SHELL, T2G or EG, the mean density of several.',
  ORBITAL_SHAPES,
);

export const PROPERTY = enumType(
  'OrbitalProperty',
  'What a fit can change. COEFFICIENT and PHASE are those of the terms of a `mix`, except its first term.',
  ORBITAL_PROPERTIES,
);

export const MODEL_KIND = enumType(
  'ModelKind',
  'DENSITY is Σ amplitude·|φ|², SPIN_DENSITY the same with the sign of each spin, and WAVEFUNCTION Σ amplitude·φ.',
  MODEL_KINDS,
);

const TERM = {
  input: 'OrbitalTerm',
  help: 'One part of a hybrid.',
  fields: {
    shape: {
      ...choice(SHAPE, { required: true, help: 'A single s, p or d orbital.' }),
      schema: v.picklist(Object.keys(PURE_ORBITALS), 'A mix takes only single s, p and d orbitals.'),
    },
    coefficient: number({ default: 1, help: 'Only ratios count: the mix is normalised.' }),
    phase: number({ unit: DEGREE, help: 'In degrees. It multiplies the term by exp(i·phase).' }),
    n: integer({ help: 'The principal quantum number of this term. Default: that of the orbital.' }),
  },
};

const parseField = (fields: Parameters, name: string, text: string): unknown =>
  fields[name].options(name)[0].parse(text);

/** Like `s:1,pz:1.7`. A phase and an n may follow the coefficient. */
function parseMix(text: string): object[] {
  const names = Object.keys(TERM.fields);
  return words(text).map((term) => {
    const parts = term.split(':');
    if (parts.length > names.length) throw badInput('Write a mix like s:1,pz:1.7.');
    return Object.fromEntries(parts.map((part, at) => [names[at], parseField(TERM.fields, names[at], part)]));
  });
}

const ORBITAL = {
  input: 'Orbital',
  help: 'A normalised orbital. It needs `atoms` or `centre`, and `effectiveCharge` or `width`.',
  fields: {
    atoms: integers({ help: 'Each of these atoms gets the same orbital, with the whole amplitude.' }),
    centre: vector({ help: 'Cartesian.' }),
    shift: vector({ help: 'A Cartesian shift of the orbital away from its site.' }),
    shape: choice(SHAPE, { help: 'S, if neither this nor `mix` is given.' }),
    mix: parameter(
      { ...listType(objectType(TERM)), placeholder: 'mix', parse: parseMix },
      { help: 'Any hybrid, in place of `shape`.' },
    ),
    effectiveCharge: number({ above: 0, help: 'Z of a hydrogen-like orbital, which falls as exp(−Z·r / n·bohr).' }),
    n: integer({ help: 'The principal quantum number, up to 7. If left out, the lowest that its shape allows.' }),
    width: number({
      above: 0,
      help: "σ of a Gaussian orbital r^l·exp(−r²/4σ²): the standard deviation of an s orbital's density.",
    }),
    amplitude: number({
      help: 'Its electrons or its moment in a density, its factor in a wavefunction, and its weight in a molecular orbital. 1 if left out.',
    }),
    molecularOrbital: integer({
      help: 'Orbitals with the same number add coherently, as ψ = Σ sign·√amplitude·φ, and a density gets |ψ|².',
    }),
    signs: parameter(
      {
        type: { list: 'Int' },
        schema: v.array(v.picklist([1, -1], 'A sign is 1 or -1.')),
        placeholder: 'signs',
        parse: (text) => words(text).map((sign) => anyNumber(/^[-+]$/.test(sign) ? `${sign}1` : sign)),
      },
      { help: '1 or -1 for each of its sites, or one for all, in a molecular orbital or a wavefunction.' },
    ),
    spin: choice(enumType('OrbitalSpin', 'DOWN counts as negative in a spin density.', ['UP', 'DOWN']), {
      help: 'UP if left out.',
    }),
    zAxis: vector({ help: 'The Cartesian direction of its own z.' }),
    xAxis: vector({ help: 'The Cartesian direction of its own x, made perpendicular to `zAxis`.' }),
    rotation: vector({
      unit: DEGREE,
      help: 'Degrees about x, y and z of that frame: first about z, and last about x.',
    }),
    vary: choices(PROPERTY, { help: "What a fit may change, in place of the fit's own list." }),
  },
};

const SHORT_KEYS: Readonly<Record<string, string>> = { effectiveCharge: 'charge', molecularOrbital: 'mo' };
const keyOf = (name: string): string => SHORT_KEYS[name] ?? kebabCase(name);

/** Like `atoms=1,2 shape=d-shell charge=10`. */
function parseOrbital(text: string): object {
  const names = Object.keys(ORBITAL.fields);
  const pairs = text
    .trim()
    .replace(/\s*([=,])\s*/g, '$1')
    .split(/\s+/)
    .map((pair) => {
      const [key, value, ...more] = pair.split('=');
      const name = names.find((each) => each === camelCase(key) || keyOf(each) === key);
      if (name && value !== undefined && more.length === 0) return [name, parseField(ORBITAL.fields, name, value)];
      throw badInput(
        `"${pair}" is not part of an orbital. Write it like "atoms=1 shape=dxy charge=9", with: ${names.map(keyOf).join(', ')}.`,
      );
    });
  const orbital = Object.fromEntries(pairs) as object;
  if (Object.keys(orbital).length < pairs.length) throw badInput('An orbital takes each of its parts once.');
  return orbital;
}

/** What `parseOrbital` reads, of an orbital in internal units. */
export function textOfOrbital(orbital: Orbital): string {
  const [length, angle] = [ANGSTROM.factor, DEGREE.factor];
  const factors: Record<string, number> = { centre: length, shift: length, width: length, rotation: angle };
  const word = (value: unknown, factor = 1): string =>
    typeof value === 'number'
      ? String(Number.isInteger(value * factor) ? value * factor : Number((value * factor).toPrecision(6)))
      : spelt([value as string]);
  const mix = orbital.mix?.map(({ shape, coefficient, phase, n }) =>
    [word(shape), word(coefficient), word(phase ?? 0, angle), ...(n == null ? [] : [n])].join(':'),
  );
  const values: Record<string, unknown> = { ...orbital, mix, vary: null };
  return Object.keys(ORBITAL.fields)
    .filter((name) => values[name] != null)
    .map(
      (name) =>
        `${keyOf(name)}=${[values[name]]
          .flat()
          .map((each) => word(each, factors[name]))
          .join()}`,
    )
    .join(' ');
}

const list = listType(objectType(ORBITAL));

export const ORBITALS_TYPE = {
  ...list,
  schema: v.pipe(
    list.schema,
    v.maxLength(MAX_ORBITALS, namingLimit('modelOrbitals', `A model may have ${MAX_ORBITALS} orbitals.`)),
  ) as v.GenericSchema<unknown, Orbital[]>,
  placeholder: 'orbital',
  parse: parseOrbital,
};

export const ORBITAL_EXAMPLE = '"atoms=1,2 shape=d-shell charge=10"';

/** Those that stand in an id. */
export const MODEL_DATA = {
  orbitals: parameter(ORBITALS_TYPE, {
    required: true,
    option: 'orbital',
    help: `An orbital of the model, as text like ${ORBITAL_EXAMPLE}. Orbitals with the same "mo=1" add coherently, as one molecular orbital.`,
  }),
  kind: choice(MODEL_KIND, {
    rank: 'advanced',
    help: 'The default is a spin density if an orbital has a spin or the grid is a spin density. Otherwise it is a density.',
  }),
  periodic: flag({ default: true, rank: 'advanced', help: 'Includes the periodic images of the orbitals.' }),
};

export const MODEL_PARAMETERS = {
  ...MODEL_DATA,
  unit: choice(LENGTH_UNIT_ENUM, {
    default: 'ANGSTROM',
    rank: 'advanced',
    help: 'The unit of lengths in the orbitals and in the results of a fit.',
  }),
};

/** The model in bohr. */
export function modelOf({
  orbitals,
  kind,
  periodic,
  unit = 'ANGSTROM',
}: OrbitalModelData & { unit?: LengthUnit }): ModelArguments {
  const factor = fromUnit(1, unit);
  const converted = orbitals.map(({ centre, shift, width, ...rest }) => ({
    ...rest,
    centre: centre && scale(centre, factor),
    shift: shift && scale(shift, factor),
    width: width && width * factor,
  }));
  return { orbitals: converted, kind, periodic: periodic ?? true };
}

export type ModelArguments = Args<typeof MODEL_DATA>;
