// Parameters that analyses of several subjects share.

import { extname } from 'node:path';
import * as v from 'valibot';
import { badInput } from '../../domain/errors.js';
import type { AtomFilter } from '../../domain/structure/atom-filter.js';
import { numberList } from '../../formats/text/option-values.js';
import type { Range } from '../../store/runs/run-filter.js';
import { ANGSTROM, type Measure } from './measures.js';
import { labelOf, type EnumType, type Parameter } from './parameter.js';
import {
  enumType,
  group,
  integers,
  number,
  numbers,
  objectType,
  parameter,
  texts,
  withOptions,
  type Declared,
  type InputObject,
  type Maybe,
} from './parameter-types.js';

export const AXIS_ENUM: EnumType<0 | 1 | 2> = {
  enum: 'Axis',
  help: 'One of the three cell vectors.',
  values: { A: { value: 0 }, B: { value: 1 }, C: { value: 2 } },
};

export const LENGTH_UNIT_ENUM = enumType('LengthUnit', '1 bohr is 0.52917721067 Å.', ['ANGSTROM', 'BOHR']);

export const ENERGY_UNIT_ENUM = enumType('EnergyUnit', '1 Ha is 27.21138602 eV.', ['EV', 'HARTREE', 'RYDBERG']);

export const SPIN_ENUM = enumType(
  'Spin',
  'DIFFERENCE is UP minus DOWN. Without spin polarisation UP and DOWN are each half of TOTAL.',
  ['TOTAL', 'UP', 'DOWN', 'DIFFERENCE'],
);

export function rangeInput(
  unit?: Measure | string,
): InputObject<Record<'min' | 'max', Parameter<number | null | undefined>>> {
  return {
    input: 'Range',
    help: 'Both ends are included, and either may be left open.',
    fields: { min: number({ unit, help: 'The lowest value.' }), max: number({ unit, help: 'The highest value.' }) },
  };
}

/** `ends` names its two options, and `of` ends their help, as in "The lowest energy to show." */
export function range(declared: {
  help: string;
  of: string;
  unit?: Measure | string;
  ends?: readonly [string, string];
  rank?: 'advanced';
}): Parameter<Range | null | undefined> {
  const { help, of, unit, rank, ends = ['min', 'max'] } = declared;
  return withOptions(group(rangeInput(unit), { help }), ({ name: end }) => {
    const name = ends[end === 'min' ? 0 : 1];
    return { name, label: labelOf(name), rank, help: `The ${end === 'min' ? 'lowest' : 'highest'} ${of}.` };
  });
}

const COLUMN = {
  input: 'Column',
  help: 'Atoms within `radius` of the line through (x, y) along z: a column of a slab.',
  fields: {
    x: number({ unit: ANGSTROM, required: true, help: 'Cartesian.' }),
    y: number({ unit: ANGSTROM, required: true, help: 'Cartesian.' }),
    radius: number({ unit: ANGSTROM, required: true, help: 'It reaches across periodic boundaries.' }),
  },
};

const BOX = {
  input: 'AtomBox',
  help: 'A region with faces along x, y and z. Periodic images are not included.',
  fields: {
    min: numbers({ unit: ANGSTROM, required: true, help: 'The lowest x, y and z.' }),
    max: numbers({ unit: ANGSTROM, required: true, help: 'The highest x, y and z.' }),
  },
};

function parseColumn(text: string): object {
  const [x, y, radius] = numberList(3)(text);
  return { x, y, radius };
}

function parseBox(text: string): object {
  const corners = numberList(6)(text);
  return { min: corners.slice(0, 3), max: corners.slice(3) };
}

export const ATOM_FILTER_INPUT = {
  input: 'AtomFilter',
  help: 'An atom has to meet every condition that is given.',
  fields: {
    numbers: integers({
      option: 'atoms',
      help: 'Only the atoms with these numbers. Give each number once.',
    }),
    elements: texts({
      placeholder: 'Mn,O',
      suggest: ({ elements }) => elements,
      help: 'Only atoms of these elements. Ghost atoms are left out.',
    }),
    species: integers({ placeholder: '1,2', rank: 'advanced', help: 'Only atoms of these species.' }),
    column: parameter(
      { ...objectType(COLUMN), placeholder: 'x,y,radius', parse: parseColumn },
      { rank: 'advanced', help: 'Only atoms in this column along z, in Å.' },
    ),
    box: parameter(
      { ...objectType(BOX), placeholder: 'x,y,z,x,y,z', parse: parseBox },
      { rank: 'advanced', help: 'Only atoms in the box with these two corners, in Å.' },
    ),
  },
};

/** With a `prefix` like `neighbour`, its options are `--neighbour-atoms` and so on. */
export function atomFilter({
  help,
  prefix,
}: {
  help: string;
  prefix?: string;
}): Parameter<AtomFilter | null | undefined> {
  const filter = group(ATOM_FILTER_INPUT, { help }) as Parameter<AtomFilter | null | undefined>;
  if (!prefix) return filter;
  return withOptions(filter, (option) => {
    const name = prefix + option.name[0].toUpperCase() + option.name.slice(1);
    return { name, label: labelOf(name), rank: 'advanced', help: `${help} ${option.help}` };
  });
}

const RUN_TEXT = { placeholder: 'run', parse: (text: string): string => text };

/** Another run, by its id or name. `RequestContext.findRun` looks it up. */
export function otherRun<const D extends Declared<string>>(declared: D): Maybe<string, D> {
  return parameter({ ...RUN_TEXT, type: 'ID', schema: v.string() }, declared);
}

export function otherRuns<const D extends Declared<readonly string[]>>(declared: D): Maybe<string[], D> {
  return parameter({ ...RUN_TEXT, type: { list: 'ID' }, schema: v.array(v.string()), isRepeatable: true }, declared);
}

/**
 * The format of a file, as a parameter called `format`. On the command line the ending of `--output` gives it too.
 * `words` leads from each word or ending, in lower case, to its format.
 */
export function fileFormat<T extends string, const D extends Declared<NoInfer<T>>>(
  type: EnumType<T>,
  words: Readonly<Record<string, NoInfer<T>>>,
  declared: D,
): Maybe<T, D> {
  const usual = Object.keys(words).filter(
    (word, at, all) => all.findIndex((each) => words[each] === words[word]) === at,
  );
  const parse = (text: string): T => {
    if (Object.hasOwn(words, text.toLowerCase())) return words[text.toLowerCase()];
    throw badInput(`This is written as ${usual.join(' or ')}, not "${text}".`);
  };
  const schema = v.picklist(Object.keys(type.values) as T[]);
  const textOf = (format: T): string => usual.find((word) => words[word] === format)!;
  return parameter(
    { type, schema, placeholder: 'format', choices: usual, parse, textOf },
    { formatOfFile: (name: string) => extname(name).slice(1) || undefined, ...declared },
  ) as Maybe<T, D>;
}
