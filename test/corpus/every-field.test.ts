// Every field of the schema, with odd arguments, on every kind of run: it may refuse, but never fail unexpectedly.
import { join } from 'node:path';
import fc from 'fast-check';
import {
  getNamedType,
  isEnumType,
  isInputObjectType,
  isListType,
  isNonNullType,
  isObjectType,
  isRequiredArgument,
} from 'graphql';
import type { GraphQLInputType, GraphQLObjectType } from 'graphql';
import { expect, it } from 'vitest';
import { schema } from '../../src/schema/schema.js';
import { testDatabase } from '../support/database.js';
import { SHARED } from '../support/scratch.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 4);
const limits = { computeSeconds: 60, gridPoints: 2e6, structureAtoms: 1e5, queryCost: 1e9 };
const { execute, query, ingest } = await testDatabase([join(SHARED, 'corpus/runs')], { threads: 1, limits });
await ingest([join(SHARED, 'corpus/wild/xcrysden/1.xsf'), join(SHARED, 'corpus/wild/iodata/aelta.cube')]);
const { runs, run } = await query(
  '{ runs { nodes { name } } run(name: "runs/mno-afm") { id structure { id } density { id } } }',
);

const LITERALS: Record<string, unknown[]> = {
  Int: [1, 1, 2, 2, 3, 5, 20, 0, -1, 2147483647],
  Float: [0.5, 1, 1, 2, 3, 0.1, -2, 0, 1e-300, 1e300, -1e300, 1e6],
  String: ['Mn', 'O', 'Si', 'd_xy', 'Grid.GridCutoff', '', '__proto__', '<é>\n"'],
  Boolean: [true, false],
  ID: [run.id, run.structure.id, run.density.id, 'x'],
};

type Inputs = readonly { name: string; type: GraphQLInputType; defaultValue?: unknown }[];

function namedLiterals(inputs: Inputs): fc.Arbitrary<string> {
  const each = inputs.map(({ name, type, defaultValue }) => {
    const given = literal(type).map((text) => `${name}: ${text}`);
    const isRequired = isNonNullType(type) && defaultValue === undefined;
    return isRequired
      ? given
      : fc.oneof(
          { weight: Math.max(1, inputs.length - 2), arbitrary: fc.constant('') },
          { weight: 2, arbitrary: given },
        );
  });
  return fc.tuple(...each).map((parts) => parts.join(' ').trim());
}

function literal(type: GraphQLInputType): fc.Arbitrary<string> {
  if (isNonNullType(type)) return literal(type.ofType);
  if (isEnumType(type)) return fc.constantFrom(...type.getValues().map(({ name }) => name));
  if (isInputObjectType(type)) return namedLiterals(Object.values(type.getFields())).map((text) => `{ ${text} }`);
  if (!isListType(type)) return fc.constantFrom(...LITERALS[type.name]).map((value) => JSON.stringify(value));
  const items = literal(type.ofType);
  return fc
    .constantFrom(3, 3, 1, 2, 0)
    .chain((length) => fc.array(items, { minLength: length, maxLength: length }).map((all) => `[${all.join()}]`));
}

/** What needs no argument, down to a depth. Each field of a large type has a turn of its own instead. */
function selectionOf(type: unknown, depth: number): string {
  if (!isObjectType(type)) return '';
  const fields = Object.values(type.getFields()).filter(({ args }) => !args.some(isRequiredArgument));
  const chosen =
    type.name in PLACES ? fields.filter(({ name }) => ['formula', 'integral', 'massDensity'].includes(name)) : fields;
  const parts = chosen.flatMap(({ name, type: result }) => {
    const inner = getNamedType(result);
    return isObjectType(inner) && depth === 0 ? [] : [name + selectionOf(inner, depth - 1)];
  });
  return ` { __typename ${parts.join(' ')} }`;
}

const on = (name: string, path = '_') => `{ run(name: ${JSON.stringify(name)}) { ${path} } }`;
const comparing = (prefix: string) => `{ compare(where: { namePrefix: "runs/${prefix}" }) { _ } }`;

/** Where objects of each large type can be found; `_` stands for the selection. */
const PLACES: Record<string, string[]> = {
  Run: runs.nodes.map(({ name }: any) => on(name)),
  Structure: ['runs/mno-afm', 'runs/water-relax', 'runs/troubled/bad-species', '1.xsf'].map((name) =>
    on(name, 'structure { _ }'),
  ),
  Atom: ['runs/mno-forces', '1.xsf'].map((name) => on(name, 'structure { atom(number: 1) { _ } }')),
  DosSet: ['runs/mno-afm', 'runs/v1.0/si-static', 'runs/graphene-stm'].map((name) => on(name, 'dos { _ }')),
  BandSet: ['runs/mno-afm', 'runs/si-bands', 'runs/water-relax'].map((name) => on(name, 'bands { _ }')),
  ChargeGrid: [on('runs/mno-afm', 'density(spin: DIFFERENCE) { _ }'), on('aelta.cube', 'grids { _ }')],
  Fourier: [on('aelta.cube', 'grids { fourier { _ } }')],
  Wavefunctions: [on('runs/graphene-stm', 'wavefunctions { _ }')],
  Stm: [on('runs/graphene-stm', 'stm(bias: -2) { _ }')],
  Trajectory: ['runs/si-md-npt', 'runs/troubled/killed-md'].map((name) => on(name, 'trajectory { _ }')),
  Comparison: ['si-eos', 'troubled', 'si-md', 'mno'].map(comparing),
};

/** None of those places has data for these, or they need one of their optional arguments. Each has a test of its own. */
const WITHOUT_DATA: Record<string, string[]> = {
  Run: [
    'beckeCharges',
    'constraints',
    'currentVersion',
    'hubbard',
    'note',
    'polarisation',
    'polarisationHistory',
    'potential',
    'sourceFile',
    'workFunction',
  ],
  Structure: ['momentVectors'],
  Atom: ['momentVector', 'velocity'],
  ChargeGrid: ['lineProfile', 'lineProfileFigure'],
  Fourier: ['formFactor'],
  Wavefunctions: ['density', 'densityProblem', 'weights'],
  Comparison: ['adsorptionEnergies', 'defectEnergies', 'heatFlux', 'polarisationChange', 'surfaceEnergies'],
};

function hasValue(data: any, field: string): boolean {
  if (typeof data !== 'object' || data === null) return false;
  return data[field] != null || Object.values(data).some((each) => hasValue(each, field));
}

it.each(Object.keys(PLACES))(
  'answers or refuses every field of %s',
  async (name) => {
    const unexpected: string[] = [];
    const neverAnswered: string[] = [];
    for (const field of Object.values((schema.getType(name) as GraphQLObjectType).getFields())) {
      const selection = selectionOf(getNamedType(field.type), 2);
      const calls = fc.sample(
        fc.tuple(fc.constantFrom(...PLACES[name]), namedLiterals(field.args)),
        field.args.length > 0 ? RUNS : 0,
      );
      const plain = field.args.some(isRequiredArgument) ? [] : PLACES[name].map((place) => [place, '']);
      let isAnswered = false;
      for (const [place, args] of [...plain, ...calls]) {
        const text = place.replace('{ _ }', () => `{ ${field.name}${args && `(${args})`}${selection} }`);
        const { data, errors = [] } = await execute(text);
        isAnswered ||= hasValue(data, field.name);
        const fault = errors.find(
          ({ path, message, extensions }: any) =>
            extensions.code === 'INTERNAL_SERVER_ERROR' ||
            message.includes('computeSeconds') ||
            (!path && extensions.code !== 'LIMIT_EXCEEDED'),
        );
        if (fault) unexpected.push(`${place} ${field.name}(${args}) at ${fault.path}: ${fault.message}`);
      }
      // Random arguments may all be refused, but a field that needs none has to answer somewhere.
      if (plain.length > 0 && !isAnswered && !WITHOUT_DATA[name]?.includes(field.name)) neverAnswered.push(field.name);
    }
    expect({ unexpected, neverAnswered }).toEqual({ unexpected: [], neverAnswered: [] });
  },
  120_000 + 20_000 * RUNS,
);
