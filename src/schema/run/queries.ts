import { badInput } from '../../domain/errors.js';
import { RUN_ORDER_FIELDS, type RunOrder, type RunPage } from '../../store/runs/find-runs.js';
import type { RunFilter } from '../../store/runs/run-filter.js';
import { builder } from '../builder.js';
import { PageInfoType, pageSize } from '../common.js';
import { RunFilterInput, runFilterOf } from './filter.js';
import { RunType } from './run.js';

const USUAL_PAGE = 1000;

const RunOrderField = builder.enumType('RunOrderField', {
  values: RUN_ORDER_FIELDS,
  description: 'What runs can be sorted by.',
});

const RunOrderInput = builder.inputType('RunOrder', {
  description:
    'Runs without the value come last either way, and ties go by name. Numbers in names sort by value: 20, 40, 100.',
  fields: (t) => ({
    field: t.field({
      type: RunOrderField,
      description: 'What to sort by. Give one of this, `result` and `parameter`.',
    }),
    result: t.string({ description: 'A name from `resultDefinitions`.' }),
    parameter: t.string({ description: 'The key of a setting. A value that is no number counts as missing.' }),
    descending: t.boolean({ required: true, defaultValue: false, description: 'The highest first.' }),
  }),
});

/** The page is read only if a field needs it, so that a bare count is cheap. */
interface RunSearch {
  readonly filter: RunFilter;
  readonly page: () => Promise<RunPage>;
}

const RunConnection = builder.objectRef<RunSearch>('RunConnection').implement({
  description: 'A page of runs.',
  fields: (t) => ({
    totalCount: t.int({
      description: 'On all pages.',
      resolve: ({ filter }, _, { conquest }) => conquest.countRuns(filter),
    }),
    nodes: t.field({ type: [RunType], description: 'On this page.', resolve: async ({ page }) => (await page()).runs }),
    pageInfo: t.field({ type: PageInfoType, description: 'How to go on.', resolve: ({ page }) => page() }),
  }),
});

builder.queryFields((t) => ({
  run: t.field({
    type: RunType,
    nullable: true,
    description: 'One run, by its id or by its name in a project.',
    args: { id: t.arg.id(), name: t.arg.string(), project: t.arg.string({ required: true, defaultValue: 'default' }) },
    resolve: (_, { id, name, project }, { conquest }) => {
      if (id != null && name == null) return conquest.catalogue.run(id);
      if (name != null && id == null) return conquest.runByName(project, name);
      throw badInput('Give either `id` or `name`.');
    },
  }),
  runs: t.field({
    type: RunConnection,
    description: 'Runs of all projects, by name unless ordered otherwise.',
    args: {
      where: t.arg({ type: RunFilterInput }),
      orderBy: t.arg({ type: RunOrderInput }),
      first: t.arg.int({ description: `${USUAL_PAGE} if left out.` }),
      after: t.arg.string(),
      skip: t.arg.int({ description: 'Runs to pass over first, for a table that jumps to a page.' }),
    },
    resolve: (_, { where, orderBy, first, after, skip }, { conquest }) => {
      if (skip != null && skip < 0) throw badInput('`skip` cannot be negative.');
      const filter = runFilterOf(where);
      const order: RunOrder = orderBy ?? { field: 'NAME', descending: false };
      const request = { order, first: pageSize(first, USUAL_PAGE, conquest.limits, 'pageRuns'), after, skip };
      let page: Promise<RunPage> | undefined;
      return { filter, page: () => (page ??= conquest.findRuns(filter, request)) };
    },
  }),
}));
