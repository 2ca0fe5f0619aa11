// Any analysis by its name, for a client that builds its forms and tables from the answer, as the dashboard does.

import { badInput, UserError } from '../../domain/errors.js';
import { csvOf } from '../../figures/csv.js';
import type { Subject } from '../../resolvers/analysis/analysis.js';
import {
  AnalysisCommand,
  offeredCommands,
  withStarts,
  type Answer,
  type ChosenRuns,
  type Verb,
} from '../../resolvers/analysis/commands.js';
import { notesBeside } from '../../resolvers/analysis/outcome.js';
import { labelOf } from '../../resolvers/analysis/parameter.js';
import {
  csvTableOf,
  reportOf,
  rowCountOf,
  rowsOf,
  textOfValue,
  type Report,
  type ReportColumn,
  type ReportTable,
  type ReportValue,
} from '../../resolvers/analysis/report.js';
import type { RequestContext } from '../../resolvers/context.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import { builder } from '../builder.js';
import { pageSize } from '../common.js';
import { ComparisonType } from '../comparison/comparison.js';
import { ComparisonWarningType } from '../comparison/warning.js';
import { FigureType } from '../figure.js';
import { FileType } from '../file.js';
import { RunType } from '../run/run.js';
import { byLabel, OptionType, OptionValueInput } from './options.js';

const USUAL_ROWS = 100;

interface Offer {
  readonly command: AnalysisCommand;
  readonly runs: readonly StoredRun[];
}

const AnalysisType = builder.objectRef<Offer>('Analysis').implement({
  description: 'An analysis that suits a run or a comparison. `report` runs it.',
  fields: (t) => ({
    name: t.string({ description: 'Its WHAT on the command line.', resolve: ({ command }) => command.name }),
    title: t.string({ description: 'A heading.', resolve: ({ command }) => command.variants[0].title }),
    help: t.string({
      description: 'What it gives.',
      resolve: ({ command }) => command.respell(command.summary, byLabel),
    }),
    group: t.string({ description: 'Its heading in a menu.', resolve: ({ command }) => command.variants[0].group }),
    page: t.string({
      description: 'Its entry in a menu, which analyses may share.',
      resolve: ({ command: { variants, name } }) => variants[0].page ?? labelOf(name),
    }),
    isFile: t.boolean({
      description: 'Whether it gives a file, and no numbers or figure.',
      resolve: ({ command }) => command.variants[0].download !== undefined,
    }),
    options: t.field({
      type: [OptionType],
      description: 'In the order of a form.',
      resolve: (offer) =>
        offer.command.options.filter(({ rank }) => rank !== 'alias').map((option) => ({ ...offer, option })),
    }),
  }),
});

const ValueType = builder.objectRef<ReportValue>('ReportValue').implement({
  description: 'A single value of a report.',
  fields: (t) => ({
    name: t.exposeString('name', { description: "That of the field in the analysis's own type." }),
    label: t.exposeString('label', { description: 'For people.' }),
    unit: t.exposeString('unit', { description: 'Empty for none.' }),
    text: t.string({
      nullable: true,
      description: 'Rounded for reading, with its standard error if it has one.',
      resolve: textOfValue,
    }),
  }),
});

const ColumnType = builder.objectRef<ReportColumn>('ReportColumn').implement({
  description: 'A column of a table.',
  fields: (t) => ({
    label: t.exposeString('label', { description: 'For people.' }),
    unit: t.exposeString('unit', { description: 'Empty for none.' }),
    isNumeric: t.boolean({
      description: 'Whether it holds numbers.',
      resolve: ({ values }) => Array.from(values).some((cell) => typeof [cell].flat()[0] === 'number'),
    }),
  }),
});

const TableType = builder.objectRef<ReportTable>('ReportTable').implement({
  description: 'A table of a report.',
  fields: (t) => ({
    name: t.exposeString('name', { description: 'Tells apart the tables of one report.' }),
    columns: t.field({ type: [ColumnType], description: 'From left to right.', resolve: ({ columns }) => columns }),
    rowCount: t.int({ description: 'On all pages.', resolve: rowCountOf }),
    rows: t.field({
      type: t.listRef(t.listRef('String', { nullable: true })),
      description: 'Rounded for reading.',
      args: { first: t.arg.int({ description: `${USUAL_ROWS} if left out.` }), skip: t.arg.int() },
      resolve(table, { first, skip }, { conquest }) {
        if (skip != null && skip < 0) throw badInput('`skip` cannot be negative.');
        return rowsOf(table, skip ?? 0, (skip ?? 0) + pageSize(first, USUAL_ROWS, conquest.limits, 'pageAtoms'));
      },
    }),
    csv: t.string({
      description: 'All rows, with every digit.',
      resolve: (table) => [...csvOf(csvTableOf(table))].join(''),
    }),
  }),
});

interface Reported {
  readonly command: AnalysisCommand;
  readonly answer: Answer;
  /** Made when it is first asked for. */
  readonly report: () => Promise<Report>;
}

const ReportType = builder.objectRef<Reported>('Report').implement({
  description: 'The result of any analysis. Each also has a typed field of its own, which suits a program better.',
  fields: (t) => ({
    title: t.string({ description: 'A heading.', resolve: ({ answer }) => answer.analysis.title }),
    notes: t.stringList({
      description: 'What to know before trusting the numbers.',
      resolve: ({ command, answer }) =>
        command.spelling(byLabel, async () => {
          const made = answer.analysis.figure
            ? await answer.figure()
            : answer.analysis.download && (await answer.download());
          return notesBeside(answer.outcome, made?.notes).map((note) => command.respell(note, byLabel));
        }),
    }),
    warnings: t.field({
      type: [ComparisonWarningType],
      description: 'Reasons to doubt a result across runs. They are not among the `notes`.',
      resolve: ({ command, answer }) =>
        answer.outcome.warnings.map((each) => ({ ...each, message: command.respell(each.message, byLabel) })),
    }),
    values: t.field({
      type: [ValueType],
      description: 'Its single values.',
      resolve: async ({ report }) => (await report()).values,
    }),
    tables: t.field({
      type: [TableType],
      description: 'Its tables.',
      resolve: async ({ report }) => (await report()).tables,
    }),
    figure: t.field({
      type: FigureType,
      nullable: true,
      description: 'Null for an analysis that has none.',
      resolve: ({ command, answer }) => answer.analysis.figure && command.spelling(byLabel, () => answer.figure()),
    }),
    file: t.field({
      type: FileType,
      nullable: true,
      description: 'Null unless the analysis `isFile`, or has a CSV with a layout of its own.',
      resolve: ({ command, answer }) =>
        answer.analysis.download
          ? command.spelling(byLabel, () => answer.download())
          : answer.analysis.csv?.(answer.outcome as never),
    }),
  }),
});

const reportArgs = builder.args((t) => ({
  name: t.string({ required: true, description: 'Of the analysis.' }),
  options: t.field({ type: [OptionValueInput] }),
  isFile: t.boolean({ required: true, defaultValue: false, description: 'Takes the file of that name.' }),
}));

async function offers(from: Subject['from'], runs: readonly StoredRun[], context: RequestContext): Promise<Offer[]> {
  const lists = await Promise.all(
    (['show', 'export'] as const).map((verb) => offeredCommands(verb, from, runs, context)),
  );
  return lists.flat().map((command) => ({ command, runs }));
}

async function report(
  from: Subject['from'],
  { runs, warnings }: ChosenRuns,
  {
    name,
    options,
    isFile,
  }: { name: string; options?: readonly { name: string; value: string }[] | null; isFile: boolean },
  context: RequestContext,
): Promise<Reported> {
  const verb: Verb = isFile ? 'export' : 'show';
  const command = AnalysisCommand.all(verb, from).find((each) => each.name === name);
  if (!command) throw new UserError('NOT_FOUND', `There is no analysis called "${name}". \`analyses\` lists them.`);
  const given = new Map<string, string[]>();
  for (const option of options ?? []) given.set(option.name, [...(given.get(option.name) ?? []), option.value]);
  const answer = await command.spelling(byLabel, async () =>
    command.run(runs, await withStarts(command.options, runs, Object.fromEntries(given), context), context, warnings),
  );
  let made: Promise<Report> | undefined;
  return {
    command,
    answer,
    report: () => (made ??= command.spelling(byLabel, () => reportOf(answer, context, false))),
  };
}

const ANALYSES_FIELD = { type: [AnalysisType] as [typeof AnalysisType], description: 'The analyses that suit it.' };
const REPORT_FIELD = { type: ReportType, args: reportArgs, description: 'Runs one of its `analyses` by name.' };

builder.objectFields(RunType, (t) => ({
  analyses: t.field({ ...ANALYSES_FIELD, resolve: (run, _, { conquest }) => offers('run', [run], conquest) }),
  report: t.field({
    ...REPORT_FIELD,
    resolve: (run, args, { conquest }) => report('run', { runs: [run] }, args, conquest),
  }),
}));

builder.objectFields(ComparisonType, (t) => ({
  analyses: t.field({ ...ANALYSES_FIELD, resolve: ({ runs }, _, { conquest }) => offers('runs', runs, conquest) }),
  report: t.field({ ...REPORT_FIELD, resolve: (chosen, args, { conquest }) => report('runs', chosen, args, conquest) }),
}));
