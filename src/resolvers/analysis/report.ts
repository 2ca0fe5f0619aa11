// The result of any analysis as single values and tables, for a front end that does not know the analysis.

import type { Table } from '../../figures/spec.js';
import { tableOfFigure } from '../files/figure.js';
import type { RequestContext } from '../context.js';
import type { Answer } from './commands.js';
import type { Measure } from './measures.js';
import { argsFromOptions, labelOf, type OptionTexts } from './parameter.js';
import { isResultType, unitOf, valueOf, type ResultField, type ResultFields } from './result.js';

export type Cell = string | number | boolean | null | readonly (string | number | null)[];

interface Described {
  readonly name: string;
  readonly label: string;
  readonly unit: string;
  readonly help: string;
  readonly decimals?: number;
  readonly printed?: Measure | false;
}

export interface ReportValue extends Described {
  readonly value: Cell;
  /** Its standard error. */
  readonly error?: number | null;
  /** The error as a value, where it is a field of its own. */
  readonly errorValue?: ReportValue;
}

export interface ReportColumn extends Described {
  readonly values: ArrayLike<Cell>;
  /** For reading, in place of the values. */
  readonly texts?: readonly string[];
}

export interface ReportTable {
  readonly name: string;
  readonly columns: readonly ReportColumn[];
}

export interface Report {
  readonly values: ReportValue[];
  readonly tables: ReportTable[];
}

const MAIN_TABLE = 'table';
const DIGITS = 6;
/** A double has no more. */
const MAX_DIGITS = 14;

/** An enum's name, or the text that stands for an object. */
function plainOf({ type }: ResultField, value: unknown): Cell {
  if (value === null || typeof type === 'string' || isResultType(type)) return value as Cell;
  if ('existing' in type) return type.textOf(value as never);
  return Object.keys(type.values).find((name) => type.values[name].value === value)!;
}

function describe(field: ResultField, name: string, result: unknown): Described {
  const { label = labelOf(name), help, decimals, printed } = field;
  return { name, label, unit: unitOf(field, result), help, decimals, printed };
}

function shownFields(fields: ResultFields): [string, ResultField][] {
  return Object.entries(fields).filter(([, { isHidden }]) => !isHidden);
}

function isFlat(fields: ResultFields): boolean {
  return shownFields(fields).every(([, { type, shape }]) => shape === 'single' && !isResultType(type));
}

/** Column by column, which for thousands of items is much quicker than a report of each. */
function flatColumns(
  fields: ResultFields,
  items: readonly unknown[],
  texts: OptionTexts,
  context: RequestContext,
): Promise<ReportColumn[]> {
  const columns = shownFields(fields).map(async ([name, field]) => {
    const args = argsFromOptions(field.parameters ?? {}, texts);
    const made = items.map((item) => valueOf(field, name, item, args, context));
    const values = made.some((each) => each instanceof Promise) ? await Promise.all(made) : made;
    return { ...describe(field, name, items[0]), values: values.map((each) => plainOf(field, each)) };
  });
  return Promise.all(columns);
}

async function reportOfFields(
  fields: ResultFields,
  result: unknown,
  texts: OptionTexts,
  context: RequestContext,
): Promise<Report> {
  const values: ReportValue[] = [];
  const tables = new Map<string, ReportColumn[]>();
  const add = (table: string, columns: readonly ReportColumn[]): void =>
    void tables.set(table, [...(tables.get(table) ?? []), ...columns]);
  for (const [name, field] of shownFields(fields)) {
    const { type, shape } = field;
    const value: unknown = await valueOf(field, name, result, argsFromOptions(field.parameters ?? {}, texts), context);
    const described = describe(field, name, result);
    const plain = (each: unknown): Cell => plainOf(field, each);
    if (field.columns) add(name, field.columns(value as never, result as never));
    else if (isResultType(type) && value !== null && shape === 'single') {
      const inner = await reportOfFields(type.fields, value, texts, context);
      values.push(
        ...inner.values.map((each) => ({
          ...each,
          name: `${name}.${each.name}`,
          label: `${described.label}: ${each.label[0].toLowerCase()}${each.label.slice(1)}`,
        })),
      );
      for (const table of inner.tables) add(table.name === MAIN_TABLE ? name : table.name, table.columns);
    } else if (isResultType(type) && (value as unknown[] | null)?.length && isFlat(type.fields)) {
      add(name, await flatColumns(type.fields, value as unknown[], texts, context));
    } else if (isResultType(type) && value !== null) {
      const rows: ReportValue[][] = [];
      for (const item of value as unknown[]) {
        const inner = await reportOfFields(type.fields, item, texts, context);
        const [own] = inner.tables;
        if (own?.name !== MAIN_TABLE) rows.push(inner.values);
        // An item with columns has a row for each of theirs.
        else
          for (let row = 0; row < rowCountOf(own); row++)
            rows.push([...inner.values, ...own.columns.map((column) => ({ ...column, value: column.values[row] }))]);
      }
      // A row lacks the values of a part that is null.
      const heads = new Map(rows.flatMap((row) => row.map((each) => [each.name, each] as const)));
      const cellsOf = (head: string): Cell[] =>
        rows.map((row) => row.find((each) => each.name === head)?.value ?? null);
      add(
        name,
        [...heads.values()].map(({ value: _value, ...head }) => ({ ...head, values: cellsOf(head.name) })),
      );
    } else if (shape === 'column') {
      if (value !== null) add(field.table ?? MAIN_TABLE, [{ ...described, values: (value as unknown[]).map(plain) }]);
    } else
      values.push({
        ...described,
        value: shape === 'vector' && value ? ((value as unknown[]).map(plain) as Cell) : plain(value),
        ...(field.error && { error: valueOf({ ...field, of: field.error }, name, result, {}, context) as number }),
      });
  }
  return { values, tables: [...tables].map(([name, columns]) => ({ name, columns })) };
}

function withErrorsJoined(values: readonly ReportValue[], fields: ResultFields): ReportValue[] {
  const joined = values.map((own): ReportValue => {
    const errorValue = values.find(({ name }) => name === fields[own.name]?.errorField);
    return typeof errorValue?.value === 'number' && errorValue.value > 0
      ? { ...own, error: errorValue.value, errorValue }
      : own;
  });
  return joined.filter(({ name }) => !joined.some(({ errorValue }) => errorValue?.name === name));
}

/** `withFigure` gives an analysis without a table the numbers that its figure draws. */
export async function reportOf(answer: Answer, context: RequestContext, withFigure: boolean): Promise<Report> {
  const { analysis, outcome, texts } = answer;
  const report = await reportOfFields(analysis.fields, outcome.value, texts, context);
  if (!withFigure || !analysis.figure || report.values.length + report.tables.length > 0)
    return { ...report, values: withErrorsJoined(report.values, analysis.fields) };
  const { columns } = await context.compute(tableOfFigure([(await answer.figure()).recipe], null));
  const described = columns.map(({ name, values }) => ({ name, label: name, unit: '', help: '', values }));
  return { values: [], tables: [{ name: MAIN_TABLE, columns: described }] };
}

export function headingOf({ label, unit }: Described): string {
  return unit ? `${label} (${unit})` : label;
}

/** For reading. Numbers get as many decimals as show six digits of `scale`, the largest among their neighbours. */
export function textOf(value: Cell, decimals?: number, scale?: number): string | null {
  if (Array.isArray(value)) {
    const largest = scale ?? scaleOf([value]);
    return value.map((each: Cell) => textOf(each, decimals, largest) ?? '-').join(', ');
  }
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value !== 'number') return value as string | null;
  const size = scale ?? scaleOf([value]);
  if (decimals === undefined && size === 0) return String(value);
  if (decimals === undefined && (size < 1e-3 || size >= 1e9)) return value.toExponential(DIGITS - 2);
  const places = decimals ?? Math.max(0, DIGITS - 1 - Math.floor(Math.log10(size)));
  return value.toFixed(places).replace(/^-(?=[0.]+$)/, '');
}

/** For reading. A value and its error end at one place: the error's second digit, unless the field has `decimals`. */
export function textOfValue({ value, error, decimals }: ReportValue): string | null {
  if (!error || !Number.isFinite(error) || typeof value !== 'number' || !Number.isFinite(value))
    return textOf(value, decimals);
  if (decimals !== undefined && error >= 10 ** -decimals)
    return `${textOf(value, decimals)} ± ${textOf(error, decimals)}`;
  const powerOf = (size: number): number => Number(size.toExponential(1).split('e')[1]);
  const leading = powerOf(Math.max(Math.abs(value), error));
  const last = Math.max(powerOf(error) - 1, leading - MAX_DIGITS);
  const power = leading < -3 || leading >= 9 ? leading : 0;
  const [own, spread] = [value, error].map((each) =>
    textOf((Math.round(each / 10 ** last) * 10 ** last) / 10 ** power, Math.max(0, power - last)),
  );
  return power === 0 ? `${own} ± ${spread}` : `(${own} ± ${spread})e${power}`;
}

/** For files, where an error is a value of its own. */
export function withErrorsApart(values: readonly ReportValue[]): ReportValue[] {
  return values.flatMap(({ error, errorValue, ...own }) =>
    error === undefined
      ? [own]
      : [own, errorValue ?? { ...own, name: `${own.name}Error`, label: `${own.label} error`, value: error }],
  );
}

/** The largest size among the numbers; 0 if all are whole, which need no decimals. */
export function scaleOf(cells: ArrayLike<Cell>): number {
  let [largest, areWhole] = [0, true];
  for (let at = 0; at < cells.length; at++) {
    for (const value of [cells[at]].flat()) {
      if (typeof value !== 'number' || !Number.isFinite(value)) continue;
      largest = Math.max(largest, Math.abs(value));
      areWhole &&= Number.isInteger(value);
    }
  }
  return areWhole ? 0 : largest;
}

export function rowCountOf({ columns }: ReportTable): number {
  return Math.max(0, ...columns.map(({ values }) => values.length));
}

/** The rows from `start` up to `end`, for reading. */
export function rowsOf(table: ReportTable, start = 0, end = Infinity): (string | null)[][] {
  const scales = table.columns.map(({ values, decimals }) => (decimals === undefined ? scaleOf(values) : 0));
  return Array.from({ length: Math.max(0, Math.min(end, rowCountOf(table)) - start) }, (_, row) =>
    table.columns.map(
      ({ values, texts, decimals }, at) =>
        texts?.[start + row] ?? textOf(values[start + row] ?? null, decimals, scales[at]),
    ),
  );
}

/** With every digit, and a column for each component of a vector. */
export function csvTableOf({ columns }: ReportTable): Table {
  const plain = (cell: Cell | undefined): string | number | null =>
    typeof cell === 'boolean' ? String(cell) : ((cell ?? null) as string | number | null);
  return {
    columns: columns.flatMap((column) => {
      const cells = Array.from(column.values);
      const width = cells.reduce<number>((most, cell) => Math.max(most, Array.isArray(cell) ? cell.length : 0), 0);
      if (width === 0) return [{ name: headingOf(column), values: cells.map(plain) }];
      return Array.from({ length: width }, (_, at) => ({
        name: headingOf({ ...column, label: `${column.label} ${at + 1}` }),
        values: cells.map((cell) => plain((cell as Cell[] | null)?.[at])),
      }));
    }),
  };
}

/** The single values as a table of one row. */
export function tableOfValues(values: readonly ReportValue[]): ReportTable {
  return {
    name: 'values',
    columns: withErrorsApart(values).map(({ value, ...described }) => ({ ...described, values: [value] })),
  };
}
