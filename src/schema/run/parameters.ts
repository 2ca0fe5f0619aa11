import type { Parameter } from '../../domain/run/parameters.js';
import { builder } from '../builder.js';
import { RunType } from './run.js';

const ParameterType = builder.objectRef<Parameter>('Parameter').implement({
  description: 'One setting of a run.',
  fields: (t) => ({
    key: t.exposeString('key', { description: 'As CONQUEST spells it, where input.log tells.' }),
    value: t.exposeString('value', { description: "As text, in CONQUEST's units. A block has a line for each row." }),
    isDefault: t.exposeBoolean('isDefault', { description: 'True where the input did not set it.' }),
  }),
});

builder.objectFields(RunType, (t) => ({
  parameters: t.field({
    type: [ParameterType],
    description: 'Those that the input sets, then the defaults that input.log records.',
    args: { keys: t.arg.stringList({ description: 'Only these, in this order. Those that it lacks are left out.' }) },
    async resolve({ id }, { keys }, { conquest }) {
      if (keys?.length === 0) return [];
      const parameters = await (await conquest.reader(id)).parameters();
      return keys ? keys.flatMap((key) => parameters.get(key) ?? []) : parameters.all;
    },
  }),
  parameter: t.field({
    type: ParameterType,
    nullable: true,
    description: 'The value that CONQUEST used, with the key matched as CONQUEST matches it.',
    args: { key: t.arg.string({ required: true }) },
    resolve: async ({ id }, { key }, { conquest }) => (await (await conquest.reader(id)).parameters()).get(key),
  }),
}));
