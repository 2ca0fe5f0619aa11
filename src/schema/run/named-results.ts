import { toUnit } from '../../domain/units.js';
import type { StoredResult } from '../../store/runs/run-parts.js';
import { requireResult, RESULTS, type ResultDefinition } from '../../store/summaries/results.js';
import { builder } from '../builder.js';
import { RunType } from './run.js';

const ResultType = builder.enumType('ResultType', {
  values: ['NUMBER', 'TEXT'] as const,
  description: 'What the values of a named result are.',
});

const NAME = { description: 'As `ResultFilter` and `RunOrder` take it.' };
const LABEL = { description: 'For a heading.' };
const UNIT = { nullable: true, description: 'Null for a text or a pure number.' } as const;

const ResultDefinitionType = builder.objectRef<ResultDefinition>('ResultDefinition').implement({
  description: 'A single value that runs can be filtered, sorted and listed by.',
  fields: (t) => ({
    name: t.exposeString('name', NAME),
    label: t.exposeString('label', LABEL),
    description: t.exposeString('description', { description: 'What it is.' }),
    type: t.field({ type: ResultType, description: 'Whether it is a number or a text.', resolve: ({ type }) => type }),
    unit: t.string({ ...UNIT, resolve: ({ unit }) => unit?.shown ?? null }),
  }),
});

interface RunResult extends StoredResult {
  readonly definition: ResultDefinition;
}

const RunResultType = builder.objectRef<RunResult>('RunResult').implement({
  description: 'A named result of one run. It has either a number or a text.',
  fields: (t) => ({
    name: t.exposeString('name', NAME),
    label: t.string({ ...LABEL, resolve: ({ definition }) => definition.label }),
    number: t.float({
      nullable: true,
      description: 'In `unit`.',
      resolve: ({ number, definition: { unit } }) => (unit?.conversion ? toUnit(number, unit.conversion) : number),
    }),
    text: t.exposeString('text', { nullable: true, description: 'Null for a number.' }),
    unit: t.string({ ...UNIT, resolve: ({ definition }) => definition.unit?.shown ?? null }),
  }),
});

builder.objectField(RunType, 'results', (t) =>
  t.field({
    type: [RunResultType],
    description: 'Its named results, which `resultDefinitions` describes. Those that it does not have are left out.',
    args: { names: t.arg.stringList({ description: 'Only these, in this order.' }) },
    async resolve({ id }, { names }, { conquest }) {
      const definitions = names ? [...new Set(names.map(requireResult))] : RESULTS;
      const stored = definitions.length > 0 ? await conquest.catalogue.results(id) : [];
      return definitions.flatMap((definition) =>
        stored.filter(({ name }) => name === definition.name).map((result) => ({ ...result, definition })),
      );
    },
  }),
);

builder.queryField('resultDefinitions', (t) =>
  t.field({
    type: [ResultDefinitionType],
    description: 'The named results that a run may have.',
    resolve: () => RESULTS,
  }),
);
