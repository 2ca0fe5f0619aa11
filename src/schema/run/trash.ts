import { badInput } from '../../domain/errors.js';
import { toUnit } from '../../domain/units.js';
import { trashOf, type Trashed } from '../../resolvers/run/trash.js';
import { applyChange, changedRuns } from '../../resolvers/run/changes.js';
import { requireRun } from '../../resolvers/catalogue.js';
import { expiryOf, TRASH_DAYS } from '../../store/history/trash.js';
import { builder } from '../builder.js';
import { energyUnit, pageSize } from '../common.js';
import { RunType } from './run.js';

const USUAL_PAGE = 1000;

const TrashKind = builder.enumType('TrashKind', {
  values: ['RUN', 'VERSION', 'RESULTS'] as const,
  description:
    'RUN: with its earlier versions. VERSION: one earlier version. RESULTS: what `dropResults` took from a run.',
});

const TrashEntryType = builder.objectRef<Trashed>('TrashEntry').implement({
  description: 'Something that was deleted, and that `restoreRuns` can bring back.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'For `restoreRuns`.' }),
    kind: t.expose('kind', { type: TrashKind, description: 'What was deleted.' }),
    name: t.exposeString('name', { description: 'That of the run or version.' }),
    project: t.exposeString('project', { description: 'It goes back there.' }),
    formula: t.exposeString('formula', { nullable: true, description: 'Of the final structure.' }),
    note: t.exposeString('note', { nullable: true, description: "The run's note." }),
    energy: t.float({
      nullable: true,
      description: 'As `Run.energy`.',
      args: energyUnit,
      resolve: ({ energy }, { unit }) => toUnit(energy, unit),
    }),
    deletedAt: t.string({ description: 'In ISO 8601.', resolve: ({ deletedAt }) => deletedAt.toISOString() }),
    expiresAt: t.string({
      description: `${TRASH_DAYS} days later. From then on \`conquestdb gc\` deletes it for good.`,
      resolve: (entry) => expiryOf(entry).toISOString(),
    }),
  }),
});

const TrashPage = builder.objectRef<{ totalCount: number; nodes: Trashed[] }>('TrashPage').implement({
  description: 'A page of the trash.',
  fields: (t) => ({
    totalCount: t.exposeInt('totalCount', { description: 'On all pages.' }),
    nodes: t.expose('nodes', { type: [TrashEntryType], description: 'On this page.' }),
  }),
});

builder.queryField('trash', (t) =>
  t.field({
    type: TrashPage,
    description: 'What was deleted from the projects that the caller may change, last deleted first.',
    args: {
      project: t.arg.string({ description: 'Only this one.' }),
      first: t.arg.int({ description: `${USUAL_PAGE} if left out.` }),
      skip: t.arg.int({ description: 'Entries to pass over first.' }),
    },
    resolve: async (_, { project, first, skip }, { conquest }) => {
      if (skip != null && skip < 0) throw badInput('`skip` cannot be negative.');
      const size = pageSize(first, USUAL_PAGE, conquest.limits, 'pageRuns');
      const all = await trashOf(conquest, project);
      return { totalCount: all.length, nodes: all.slice(skip ?? 0, (skip ?? 0) + size) };
    },
  }),
);

builder.mutationFields((t) => ({
  restoreRuns: t.field({
    type: [RunType],
    description:
      'Brings entries back from the trash. A run whose name is taken gets `~2`. If its folder was stored again ' +
      'meanwhile, the two become one run, with the id of the restored one and the results of both.',
    args: { ids: t.arg.idList({ required: true, description: 'Of entries of `trash`.' }) },
    resolve: (_, { ids }, { conquest }) => changedRuns(conquest, ids, (runs) => runs.restore(ids)),
  }),
  dropVersions: t.idList({
    description: 'Moves earlier versions to the trash, and gives their ids. It refuses a current run.',
    args: { ids: t.arg.idList({ required: true, description: "The versions' ids." }) },
    resolve: (_, { ids }, { conquest }) => applyChange(conquest, ids, (runs) => runs.dropVersions(ids)),
  }),
  dropResults: t.field({
    type: RunType,
    description:
      'Moves results of a run to the trash. An ingest that reads its folder again stores those whose files are still there.',
    args: {
      id: t.arg.id({ required: true, description: "The run's id." }),
      results: t.arg.stringList({ required: true, description: 'From its `storedResults`; `grid` is every grid.' }),
    },
    resolve: async (_, { id, results }, { conquest }) => {
      await applyChange(conquest, [id], (runs) => runs.dropResults(id, results));
      return requireRun(conquest.catalogue, id);
    },
  }),
}));
