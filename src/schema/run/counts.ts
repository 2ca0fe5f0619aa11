import { RUN_GROUPINGS, RunCounts, type ParameterUse, type RunCount } from '../../store/runs/count-runs.js';
import { builder } from '../builder.js';
import { RunFilterInput, runFilterOf } from './filter.js';

const RunGrouping = builder.enumType('RunGrouping', {
  values: RUN_GROUPINGS,
  description: 'What runs can be counted by. A run counts once for each of its tags or elements.',
});

const RunCountType = builder.objectRef<RunCount>('RunCount').implement({
  description: 'The runs that share a value.',
  fields: (t) => ({
    value: t.exposeString('value', { nullable: true, description: 'Null for the runs that have none.' }),
    count: t.exposeInt('count', { description: 'Never 0.' }),
  }),
});

const ParameterUseType = builder.objectRef<ParameterUse>('ParameterUse').implement({
  description: 'A parameter that some of the runs have.',
  fields: (t) => ({
    key: t.exposeString('key', { description: 'As one of the runs spells it.' }),
    count: t.exposeInt('count', { description: 'Runs that have it, given or as a recorded default.' }),
    givenCount: t.exposeInt('givenCount', { description: 'Runs whose input sets it.' }),
    valueCount: t.exposeInt('valueCount', { description: 'How many different values it has.' }),
  }),
});

const RunCountsType = builder.objectRef<RunCounts>('RunCounts').implement({
  description: 'Groups come with the commonest first, ties by value, and the runs without a value last.',
  fields: (t) => ({
    total: t.int({ description: 'All the runs that match.', resolve: (counts) => counts.total() }),
    by: t.field({
      type: [RunCountType],
      description: 'Grouped by a property.',
      args: { field: t.arg({ type: RunGrouping, required: true }) },
      resolve: (counts, { field }) => counts.by(field),
    }),
    byParameter: t.field({
      type: [RunCountType],
      description:
        'Grouped by a setting, recorded defaults included. Values are as a `ParameterFilter` compares them: `60` ' +
        'for `60.0`, `true` for `T`, and text in lower case.',
      args: { key: t.arg.string({ required: true, description: 'Matched as CONQUEST matches it.' }) },
      resolve: (counts, { key }) => counts.byParameter(key),
    }),
    byFolder: t.field({
      type: [RunCountType],
      description:
        'Grouped by the next folder in their names, and sorted by it. A value, like `runs/si-eos/`, serves as ' +
        '`namePrefix` and as `parent`. Runs that lie right in `parent` are left out.',
      args: { parent: t.arg.string({ required: true, defaultValue: '', description: 'Empty for the top.' }) },
      resolve: (counts, { parent }) => counts.byFolder(parent),
    }),
    parameterKeys: t.field({
      type: [ParameterUseType],
      description: 'The keys that are in use, in alphabetical order.',
      resolve: (counts) => counts.parameterKeys(),
    }),
  }),
});

builder.queryField('runCounts', (t) =>
  t.field({
    type: RunCountsType,
    description: 'How many runs there are of each formula, status, project, tag or setting.',
    args: { where: t.arg({ type: RunFilterInput }) },
    resolve: (_, { where }, { conquest }) =>
      new RunCounts(conquest.services.store.database, conquest.where(runFilterOf(where))),
  }),
);
