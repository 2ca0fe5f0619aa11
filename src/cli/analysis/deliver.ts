// What `show`, `plot`, `export` and `compare` do with any analysis.

import { statSync } from 'node:fs';
import { extname } from 'node:path';
import type { OptionValues } from 'commander';
import { badInput } from '../../domain/errors.js';
import { csvOf } from '../../figures/csv.js';
import type { AnalysisCommand, Answer, Verb } from '../../resolvers/analysis/commands.js';
import {
  csvTableOf,
  headingOf,
  reportOf,
  rowsOf,
  tableOfValues,
  textOf,
  type Report,
  type ReportTable,
} from '../../resolvers/analysis/report.js';
import type { RequestContext } from '../../resolvers/context.js';
import { Download } from '../../resolvers/files/download.js';
import { Figure } from '../../resolvers/files/figure.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import { deliverFigure, type FigureFlags } from '../figure-options.js';
import { formatTable } from '../terminal/table.js';
import { deliverDownload, printNotes, writeOutput } from '../write-output.js';
import { flagOf, textsOf } from './options.js';

type Flags = OptionValues & FigureFlags & { readonly json?: boolean; readonly table?: string };
type Respell = (notes: readonly string[]) => string[];
type Deliver = (answer: Answer, flags: Flags, context: RequestContext, respell: Respell) => Promise<void>;

function formatReport({ values, tables }: Report): string {
  const known = values.flatMap(({ label, value, unit, decimals }) =>
    value === null ? [] : [[label, `${textOf(value, decimals)}${unit === '°' ? '' : ' '}${unit}`]],
  );
  const parts = tables.map((table) => formatTable(table.columns.map(headingOf), rowsOf(table)));
  return [...(known.length > 0 ? [formatTable(null, known)] : []), ...parts].join('\n\n') || 'There are none.';
}

/** Values by their field's name, and each table as a list of rows. `units` has the unit of each that has one. */
function jsonOf({ values, tables }: Report, notes: readonly string[]): object {
  const rowsAsObjects = ({ columns }: ReportTable): object[] =>
    Array.from(columns[0]?.values ?? [], (_, row) =>
      Object.fromEntries(columns.map(({ name, values: cells }) => [name, cells[row] ?? null])),
    );
  const described = [...values, ...tables.flatMap(({ columns }) => columns)];
  return {
    ...Object.fromEntries(values.map(({ name, value }) => [name, value])),
    ...Object.fromEntries(tables.map((table) => [table.name, rowsAsObjects(table)])),
    units: Object.fromEntries(described.filter(({ unit }) => unit).map(({ name, unit }) => [name, unit])),
    notes,
  };
}

function chosenTable({ values, tables }: Report, name: string | undefined): ReportTable {
  const all = [...tables, ...(values.length > 0 || tables.length === 0 ? [tableOfValues(values)] : [])];
  const table = name === undefined ? all[0] : all.find((each) => each.name === name);
  if (!table) throw badInput(`There is no table "${name}". Choose from: ${all.map((each) => each.name).join(', ')}.`);
  return table;
}

const show: Deliver = async (answer, { json, output, table }, context, respell) => {
  const report = await reportOf(answer, context, true);
  const ofFigure = answer.analysis.compute ? [] : (await answer.figure()).notes;
  const notes = respell([...new Set([...answer.outcome.notes, ...ofFigure])]);
  const asJson = json || /\.json$/i.test(output ?? '');
  if (output === undefined && !asJson)
    console.log(formatReport(table === undefined ? report : { values: [], tables: [chosenTable(report, table)] }));
  else if (asJson) await writeOutput(() => [`${JSON.stringify(jsonOf(report, notes), null, 2)}\n`], output ?? '-');
  else if (/\.(?:svg|png|pdf)$/i.test(output!))
    throw badInput('Numbers are written as .csv or .json. `conquestdb plot` draws figures.');
  else await writeOutput(() => csvOf(csvTableOf(chosenTable(report, table))), output!);
  printNotes(notes);
};

const plot: Deliver = async (answer, flags, context, respell) => {
  const { stem, recipe, notes } = await answer.figure();
  await deliverFigure(context, new Figure(stem, recipe, respell(notes)), flags);
};

const write: Deliver = async (answer, { output }, context, respell) => {
  const { name, content, notes, isText } = await answer.download(output);
  await deliverDownload(context, new Download(name, content, respell(notes)), output ?? (isText ? '-' : '.'));
};

const DELIVERIES: Readonly<Record<Verb, Deliver>> = { show, plot, export: write };

/** The name of `--output` stands for `--format`, unless it is a folder or a device. */
function withFormat(command: AnalysisCommand, flags: Flags): Flags {
  const { output = '-' } = flags;
  const option = command.options.find(({ name }) => name === 'format');
  const isFile = output !== '-' && (statSync(output, { throwIfNoEntry: false })?.isFile() ?? true);
  if (option) return { ...flags, format: flags.format ?? (isFile ? option.formatOfFile?.(output) : undefined) };
  const ending = extname(output).slice(1).toLowerCase();
  if (flags.format !== undefined || ['csv', 'svg', 'png', 'pdf'].includes(ending))
    throw badInput(
      `This is written only in one layout. \`conquestdb plot RUN ${command.name}\` gives CSV and pictures.`,
    );
  return flags;
}

/** Runs an analysis once, and delivers it in each of the ways that `verbs` name. */
export function deliverAnalysis(
  verbs: readonly Verb[],
  command: AnalysisCommand,
  runs: readonly StoredRun[],
  given: Flags,
  context: RequestContext,
): Promise<void> {
  const flags = verbs.includes('export') ? withFormat(command, given) : given;
  const respell: Respell = (notes) => notes.map((note) => command.respell(note, flagOf));
  return command.spelling(flagOf, async () => {
    const answer = await command.run(runs, textsOf(command, flags), context);
    for (const verb of verbs) await DELIVERIES[verb](answer, flags, context, respell);
  });
}
