// The result of an analysis is declared once too. GraphQL makes a type of it, and the command line and the dashboard
// show its single values and its tables.

import type { RequestContext } from '../context.js';
import { measureOf, type Measure } from './measures.js';
import type { ReportColumn } from './report.js';
import type { Args, EnumType, Parameters, ScalarType } from './parameter.js';

type NoParameters = Record<never, never>;

export interface FieldDeclared<R, P extends Parameters = NoParameters> {
  /** A sentence. The front ends add the unit. */
  readonly help: string;
  readonly label?: string;
  /** A function gives the symbol for numbers that are converted already. */
  readonly unit?: Measure | string | ((result: R) => string);
  readonly nullable?: boolean;
  /** Arguments of the field itself. They are options of the analysis too. */
  readonly parameters?: P;
  /** Its internal value; the result's property of the field's name if left out. NaN counts as missing. */
  readonly of?: (result: R, args: Args<P>, context: RequestContext) => unknown;
  /** For reading; else about six significant digits. A file has every digit. */
  readonly decimals?: number;
  /** Only GraphQL has it. */
  readonly isHidden?: boolean;
  /** False leaves it out in a terminal. A column may give another unit for there, with its `factor` from that of the API. */
  readonly printed?: Measure | false;
  /** The standard error of a single number, in internal units. Reports give it beside the number. */
  readonly error?: (result: R) => number | null | undefined;
  /** In place of `error`, the name of another field that has it. */
  readonly errorField?: string;
  /** For a list of results whose columns are not known beforehand: its table, in place of a row for each item. */
  readonly columns?: (items: never, result: R) => ReportColumn[];
  /** For a column: its table, where the result has several. */
  readonly table?: string;
  /** For a list: whether its items may be missing. */
  readonly hasGaps?: boolean;
}

/** A type that is written by hand in `schema`, such as `Run`, with how a table shows one of its objects. */
export interface ExistingType {
  readonly existing: string;
  readonly textOf: (value: never) => string;
}

export interface ResultField<R = never> extends FieldDeclared<R, Parameters> {
  readonly type: ScalarType | EnumType | ResultType | ExistingType;
  /** A `vector` is a short list that is shown as one value. A list of a `ResultType` is a table with a row for each item. */
  readonly shape: 'single' | 'vector' | 'column';
}

export type ResultFields<R = never> = Readonly<Record<string, ResultField<R>>>;

export interface ResultType<R = never> {
  /** Its name in GraphQL. */
  readonly name: string;
  readonly help: string;
  readonly fields: ResultFields<R>;
  /** Gives it the field `figure`. Each analysis says how it is drawn. */
  readonly figure?: { readonly help: string; readonly parameters?: Parameters };
  /** Gives it the field `notes`. */
  readonly hasNotes?: boolean;
  /** Gives it the field `warnings`, with this description. They are its subject's, and its own property of that name. */
  readonly warnings?: string;
}

type FieldMaker<R> = <P extends Parameters = NoParameters>(declared: FieldDeclared<R, P>) => ResultField<R>;

export interface FieldMakers<R> extends Record<
  'number' | 'integer' | 'text' | 'flag' | 'vector' | 'column' | 'integerColumn' | 'textColumn',
  FieldMaker<R>
> {
  /** For any other type or shape, as in `f.of(ROW, 'column')({ help })` for a table. */
  of(type: ResultField['type'], shape?: ResultField['shape']): FieldMaker<R>;
}

export function fieldsOf<R>(declare: (makers: FieldMakers<R>) => ResultFields<R>): ResultFields<R> {
  const of: FieldMakers<R>['of'] =
    (type, shape = 'single') =>
    (declared) =>
      ({ ...declared, type, shape }) as unknown as ResultField<R>;
  return declare({
    of,
    number: of('Float'),
    integer: of('Int'),
    text: of('String'),
    flag: of('Boolean'),
    vector: of('Float', 'vector'),
    column: of('Float', 'column'),
    integerColumn: of('Int', 'column'),
    textColumn: of('String', 'column'),
  });
}

export function defineResult<R>(
  declared: Omit<ResultType<R>, 'fields'> & { fields: (makers: FieldMakers<R>) => ResultFields<R> },
): ResultType<R> {
  return { ...declared, fields: fieldsOf(declared.fields) };
}

export function isResultType(type: ResultField['type']): type is ResultType {
  return typeof type === 'object' && 'fields' in type;
}

/** The symbol of a field's unit, as far as it is known without a result. */
export function unitOf({ unit }: ResultField, result?: unknown): string {
  if (typeof unit !== 'function') return measureOf(unit).symbol;
  return result === undefined ? '' : unit(result as never);
}

/** A field's value in the units of the API. It is a promise only where `of` gives one. */
export function valueOf(
  field: ResultField,
  name: string,
  result: unknown,
  args: object,
  context: RequestContext,
): unknown {
  const { factor } = measureOf(typeof field.unit === 'function' ? undefined : field.unit);
  const scale = (value: unknown): unknown =>
    typeof value === 'number' ? (Number.isNaN(value) ? null : value * factor) : (value ?? null);
  const convert = (value: unknown): unknown =>
    field.shape === 'single' || value == null ? scale(value) : Array.from(value as ArrayLike<unknown>, scale);
  const value = field.of
    ? field.of(result as never, args as never, context)
    : (result as Record<string, unknown>)[name];
  return value instanceof Promise ? value.then(convert) : convert(value);
}
