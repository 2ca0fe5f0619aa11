import { badInput } from '../../domain/errors.js';
import { ComparedRuns } from '../../resolvers/comparison/compared-runs.js';
import { convergenceParameters } from '../../resolvers/comparison/convergence.js';
import { builder } from '../builder.js';
import { RunFilterInput, runFilterOf } from '../run/filter.js';
import { RunType } from '../run/run.js';

export const ComparisonType = builder.objectRef<ComparedRuns>('Comparison').implement({
  description: 'Several runs side by side.',
  fields: (t) => ({
    runs: t.expose('runs', { type: [RunType], description: 'Every list with a value for each run is in this order.' }),
    convergenceParameters: t.stringList({
      description: 'What `convergence` can be asked for: those with two or more numerical values in these runs.',
      resolve: ({ runs }, _, { conquest }) => convergenceParameters(runs, conquest),
    }),
  }),
});

builder.queryField('compare', (t) =>
  t.field({
    type: ComparisonType,
    description: 'Runs in the order of `runs`, or by name when chosen with `where`.',
    args: {
      runs: t.arg.idList(),
      where: t.arg({ type: RunFilterInput, description: 'Takes every run that matches; too many are an error.' }),
    },
    resolve: (_, { runs, where }, { conquest }) => {
      if (runs && !where) return ComparedRuns.withIds(conquest, runs);
      if (where && !runs) return ComparedRuns.matching(conquest, runFilterOf(where));
      throw badInput('Give either `runs` or `where`.');
    },
  }),
);
