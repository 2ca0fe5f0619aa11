// What `show`, `plot`, `export` and `compare` do with any analysis.

import { statSync } from 'node:fs';
import { extname, join } from 'node:path';
import type { OptionValues } from 'commander';
import type { ComparisonWarning } from '../../domain/comparison/warning.js';
import { badInput } from '../../domain/errors.js';
import { csvOf } from '../../figures/csv.js';
import type { AnalysisCommand, Answer, ChosenRuns, Verb } from '../../resolvers/analysis/commands.js';
import { notesBeside } from '../../resolvers/analysis/outcome.js';
import {
  csvTableOf,
  reportOf,
  tableOfValues,
  withErrorsApart,
  type Report,
  type ReportTable,
} from '../../resolvers/analysis/report.js';
import type { RequestContext } from '../../resolvers/context.js';
import { Download } from '../../resolvers/files/download.js';
import { Figure } from '../../resolvers/files/figure.js';
import { deliverFigure, type FigureFlags } from '../figure-options.js';
import { printable } from '../terminal/printable.js';
import { formatReport } from '../terminal/report.js';
import { deliverDownload, printNotes, writeOutput } from '../write-output.js';
import { flagOf, textsOf } from './options.js';

type Flags = OptionValues & FigureFlags & { readonly json?: boolean; readonly table?: string };
type Respell = (note: string) => string;
/** It gives the notes of the figure or the file that it used. */
type Deliver = (answer: Answer, flags: Flags, context: RequestContext, respell: Respell) => Promise<readonly string[]>;

interface Remarks {
  readonly notes: readonly string[];
  readonly warnings: readonly ComparisonWarning[];
}

function remarksOf({ outcome }: Answer, ofFile: readonly string[], respell: Respell): Remarks {
  return {
    notes: notesBeside(outcome, ofFile).map(respell),
    warnings: outcome.warnings.map((each) => ({ ...each, message: respell(each.message) })),
  };
}

/** Values by their field's name, and each table as a list of rows. `units` has the unit of each that has one. */
function jsonOf(report: Report, { notes, warnings }: Remarks): object {
  const [values, { tables }] = [withErrorsApart(report.values), report];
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
    ...(warnings.length > 0 && { warnings }),
  };
}

function chosenTable({ values, tables }: Report, name: string | undefined): ReportTable {
  const all = [...tables, ...(values.length > 0 || tables.length === 0 ? [tableOfValues(values)] : [])];
  const table = name === undefined ? all[0] : all.find((each) => each.name === name);
  if (!table) throw badInput(`There is no table "${name}". Choose from: ${all.map((each) => each.name).join(', ')}.`);
  return table;
}

const isJson = ({ json, output = '', format }: Flags): boolean => json || format === 'json' || /\.json$/i.test(output);

/** A folder gets the file under this name. */
function pathIn(output: string, name: string): string {
  return output !== '-' && statSync(output, { throwIfNoEntry: false })?.isDirectory() ? join(output, name) : output;
}

async function writeCsv(answer: Answer, { output = '.', table }: Flags, context: RequestContext): Promise<void> {
  const { analysis, outcome } = answer;
  if (analysis.csv && table === undefined) {
    const { name, content } = analysis.csv(outcome as never);
    return deliverDownload(context, new Download(name, content), output);
  }
  const chosen = chosenTable(await reportOf(answer, context, true), table);
  await writeOutput(() => csvOf(csvTableOf(chosen)), pathIn(output, `${analysis.name}.csv`));
}

const show: Deliver = async (answer, flags, context, respell) => {
  const { output, table } = flags;
  const ofFigure = answer.analysis.compute ? [] : (await answer.figure()).notes;
  if (/\.(?:svg|png|pdf)$/i.test(output ?? ''))
    throw badInput('Numbers are written as .csv or .json. `conquestdb plot` draws figures.');
  if (isJson(flags)) {
    const json = jsonOf(await reportOf(answer, context, true), remarksOf(answer, ofFigure, respell));
    await writeOutput(
      () => [`${JSON.stringify(json, null, 2)}\n`],
      pathIn(output ?? '-', `${answer.analysis.name}.json`),
    );
  } else if (output === undefined) {
    const report = await reportOf(answer, context, true);
    console.log(formatReport(table === undefined ? report : { values: [], tables: [chosenTable(report, table)] }));
  } else await writeCsv(answer, flags, context);
  return ofFigure;
};

const plot: Deliver = async (answer, flags, context) => {
  const { stem, recipe, notes } = await answer.figure();
  await deliverFigure(context, new Figure(stem, recipe), flags);
  return notes;
};

const write: Deliver = async (answer, { output }, context) => {
  const { name, content, notes, isText } = await answer.download(output);
  await deliverDownload(context, new Download(name, content), output ?? (isText ? '-' : '.'));
  return notes;
};

/** Prints the numbers, and writes a file beside them if one is asked for. An analysis that is only a figure writes that. */
const compare: Deliver = async (answer, flags, context, respell) => {
  const { compute, figure, title } = answer.analysis;
  const {
    output,
    table,
    format = extname(output ?? '')
      .slice(1)
      .toLowerCase(),
  } = flags;
  const isDrawn = figure !== undefined && table === undefined;
  const isWritten = output !== undefined || flags.format !== undefined || (isDrawn && !compute);
  if (isJson(flags) && !(isDrawn && /^(?:svg|png|pdf)$/.test(format))) return show(answer, flags, context, respell);
  if (isWritten && !isDrawn && !['', 'csv'].includes(format))
    throw badInput(
      `${table === undefined ? `"${title}" has no figure. ` : ''}A table is written as csv or json, not "${format}".`,
    );
  const notes = isWritten && isDrawn ? await plot(answer, flags, context, respell) : [];
  if (isWritten && !isDrawn) await writeCsv(answer, flags, context);
  if (output === '-' || (isWritten && !compute && !flags.json)) return notes;
  return [...notes, ...(await show(answer, { table, json: flags.json }, context, respell))];
};

const DELIVERIES: Readonly<Record<Verb | 'compare', Deliver>> = { show, plot, export: write, compare };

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

/** Runs an analysis, delivers it as the command `verb` does, and prints its warnings and notes. */
export function deliverAnalysis(
  verb: Verb | 'compare',
  command: AnalysisCommand,
  chosen: ChosenRuns,
  given: Flags,
  context: RequestContext,
): Promise<void> {
  const flags = verb === 'export' ? withFormat(command, given) : given;
  const respell: Respell = (note) => command.respell(note, flagOf);
  return command.spelling(flagOf, async () => {
    const answer = await command.run(chosen.runs, textsOf(command, flags), context, chosen.warnings);
    const { warnings, notes } = remarksOf(answer, await DELIVERIES[verb](answer, flags, context, respell), respell);
    for (const { severity, message } of warnings)
      console.error(`${severity === 'INFO' ? 'note' : 'warning'}: ${printable(message)}`);
    printNotes(notes);
  });
}
