import { storedResultsOf } from '../../resolvers/run/trash.js';
import { goneFiles } from '../../store/history/file-list.js';
import { builder } from '../builder.js';
import { RunType } from './run.js';

builder.objectFields(RunType, (t) => ({
  version: t.exposeInt('version', { description: 'Counts the calculations that its folder has held, from 1.' }),
  earlierVersions: t.field({
    type: [RunType],
    description:
      'Calculations that this folder held before, newest first. Each is a whole Run, named like `run@1`, that cannot ' +
      'be changed. Lists and counts leave them out, unless a filter gives their `ids`.',
    resolve: ({ id }, _, { conquest }) => conquest.catalogue.earlierVersions(id),
  }),
  currentVersion: t.field({
    type: RunType,
    nullable: true,
    description: 'For an earlier version, the run that its folder holds now. Null for that run itself.',
    resolve: ({ currentId }, _, { conquest }) => (currentId === null ? null : conquest.catalogue.run(currentId)),
  }),
  storedResults: t.stringList({
    description: 'The results that `dropResults` can take, like `bands`, `trajectory` or `grid:NAME`.',
    resolve: (run, _, { conquest }) => storedResultsOf(conquest, run),
  }),
  goneFiles: t.stringList({
    description: 'Its files that the last ingest found deleted, cut short or excluded. Their results are kept.',
    resolve: async ({ id }, _, { conquest }) => goneFiles(await conquest.catalogue.fileList(id)),
  }),
}));
