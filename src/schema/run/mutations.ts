import { applyChange, changedRuns } from '../../resolvers/run/changes.js';
import { builder } from '../builder.js';
import { RunType } from './run.js';

const oneRun = builder.args((t) => ({ id: t.id({ required: true, description: "The run's id." }) }));
const someRuns = builder.args((t) => ({ ids: t.idList({ required: true, description: "The runs' ids." }) }));
const someTags = builder.args((t) => ({
  tags: t.stringList({ required: true, description: 'Each is 1 to 200 characters on one line. Case matters.' }),
}));

builder.mutationType({
  description: "Each change is made to all of its runs or to none. None touches the files in a run's folder.",
});

builder.mutationFields((t) => ({
  tagRuns: t.field({
    type: [RunType],
    description: 'Adds tags to those that the runs have.',
    args: { ...someRuns, ...someTags },
    resolve: (_, { ids, tags }, { conquest }) => changedRuns(conquest, ids, (runs) => runs.tag(ids, tags)),
  }),
  untagRuns: t.field({
    type: [RunType],
    description: 'Takes tags away from the runs that have them.',
    args: { ...someRuns, ...someTags },
    resolve: (_, { ids, tags }, { conquest }) => changedRuns(conquest, ids, (runs) => runs.untag(ids, tags)),
  }),
  annotateRun: t.field({
    type: RunType,
    description: "Replaces the run's note, which `search` looks in.",
    args: { ...oneRun, note: t.arg.string({ required: true, description: '"" takes the note away.' }) },
    resolve: async (_, { id, note }, { conquest }) =>
      (await changedRuns(conquest, [id], (runs) => runs.annotate(id, note)))[0],
  }),
  renameRun: t.field({
    type: RunType,
    description: 'Its id stays, and a later ingest of its folder updates it under the new name.',
    args: {
      ...oneRun,
      name: t.arg.string({ required: true, description: 'No other run of its project may have it.' }),
    },
    resolve: async (_, { id, name }, { conquest }) =>
      (await changedRuns(conquest, [id], (runs) => runs.rename(id, name)))[0],
  }),
  moveRuns: t.field({
    type: [RunType],
    description: 'Into another project. Repeating the ingest that stored them updates them there.',
    args: { ...someRuns, project: t.arg.string({ required: true, description: 'It need not exist yet.' }) },
    resolve: (_, { ids, project }, { conquest }) => changedRuns(conquest, ids, (runs) => runs.move(ids, project)),
  }),
  deleteRuns: t.idList({
    description: 'Moves runs to the trash, and gives their ids. A later ingest of their folders stores them anew.',
    args: someRuns,
    resolve: (_, { ids }, { conquest }) => applyChange(conquest, ids, (runs) => runs.delete(ids)),
  }),
}));
