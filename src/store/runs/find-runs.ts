import { badInput } from '../../domain/errors.js';
import type { Database } from '../database/database.js';
import type { RowOf } from '../database/select-rows.js';
import { byProvider, columns, sql, type Sql, type SqlValue } from '../database/sql.js';
import { requireResult } from '../summaries/results.js';
import { RunCounts } from './count-runs.js';
import { sortKeyOf } from './naming.js';
import { parameterValue } from './run-filter.js';
import { STORED_RUN_NAMES, storedRunOf, type StoredRun } from './stored-run.js';

const ORDER_COLUMNS = {
  NAME: 'name',
  DATE: 'startedAt',
  ENERGY: 'energy',
  ENERGY_PER_ATOM: 'energyPerAtom',
  ATOM_COUNT: 'atomCount',
  FORMULA: 'formula',
  STATUS: 'status',
  KIND: 'kind',
  PROJECT: 'project',
  VOLUME: 'volume',
  BAND_GAP: 'bandGap',
  INGESTED_AT: 'ingestedAt',
} as const;

export type RunOrderField = keyof typeof ORDER_COLUMNS;
type OrderColumn = (typeof ORDER_COLUMNS)[RunOrderField];

export const RUN_ORDER_FIELDS = Object.keys(ORDER_COLUMNS) as RunOrderField[];
const NEVER_NULL: readonly OrderColumn[] = ['name', 'status', 'kind', 'project', 'ingestedAt'];
const INDEXED: readonly OrderColumn[] = ['startedAt', 'energy', 'energyPerAtom'];
const DATES: readonly OrderColumn[] = ['startedAt', 'ingestedAt'];
const TEXTS: readonly OrderColumn[] = ['name', 'formula', 'status', 'kind', 'project'];

export interface RunOrder {
  /** One of this, `result` and `parameter`. */
  readonly field?: RunOrderField | null;
  /** The name of a result. */
  readonly result?: string | null;
  /** The key of a parameter. A value that is no number counts as missing. */
  readonly parameter?: string | null;
  readonly descending: boolean;
}

export interface RunPage {
  readonly runs: StoredRun[];
  readonly hasNextPage: boolean;
  readonly endCursor: string | null;
}

export interface PageRequest {
  /** Without it, runs go by the characters of their names: 100, 20, 40. */
  readonly order?: RunOrder | null;
  readonly first: number;
  readonly after?: string | null;
  /** Runs to pass over, after the cursor if there is one. */
  readonly skip?: number | null;
}

/** What an order comes to in SQL. */
interface Sorting {
  /** Tells it in a cursor. */
  readonly label: string;
  readonly descending: boolean;
  readonly type: 'text' | 'number' | 'date';
  /** The column that a cursor holds. */
  readonly value: Sql;
  /** The table `Run`, with whatever `value` needs beside it. */
  readonly from: Sql;
  /** Picks the runs that have the value; null if all have. */
  readonly hasValue: Sql | null;
}

function sortingOf({ field, result, parameter, descending }: RunOrder): Sorting {
  if ([field, result, parameter].filter((each) => each != null).length !== 1)
    throw badInput('Order by either `field` or `result` or `parameter`.');
  if (parameter != null) {
    const value = parameterValue(parameter, 'number');
    const label = `parameter ${parameter}`;
    return { label, descending, type: 'number', value, from: columns('Run'), hasValue: sql`${value} IS NOT NULL` };
  }
  if (field != null) {
    const column = ORDER_COLUMNS[field];
    const type = DATES.includes(column) ? 'date' : TEXTS.includes(column) ? 'text' : 'number';
    return { label: field, descending, type, value: columns(column), from: columns('Run'), hasValue: hasValue(column) };
  }
  const definition = requireResult(result!);
  const type = definition.type === 'TEXT' ? 'text' : 'number';
  const values = sql`SELECT "runId", ${columns(type)} AS "result" FROM "Result" WHERE "name" = ${definition.name}`;
  return {
    label: `result ${definition.name}`,
    descending,
    type,
    value: columns('result'),
    from: sql`"Run" LEFT JOIN (${values}) AS "values" ON "values"."runId" = "id"`,
    hasValue: sql`"result" IS NOT NULL`,
  };
}

/** A comparison keeps this order, since programs give the coefficients of a reaction by the places of its runs. */
const BY_SPELLING: Sorting = { ...sortingOf({ field: 'NAME', descending: false }), label: 'SPELLING' };

/** SQLite's planner overlooks LIMIT, and would sort every match. A range that takes in all values leads it to the index. */
function hasValue(column: OrderColumn): Sql | null {
  if (NEVER_NULL.includes(column)) return null;
  const plain = sql`${columns(column)} IS NOT NULL`;
  if (!INDEXED.includes(column)) return plain;
  return byProvider({ postgresql: plain, sqlite: sql`${columns(column)} BETWEEN -9e999 AND x'ff'` });
}

type SortedRow = Pick<RowOf<'Run'>, (typeof STORED_RUN_NAMES)[number]> & { readonly sortedBy: SqlValue };

const SELECTED = columns(...STORED_RUN_NAMES);

/**
 * A page of runs. Those without the ordering value come last either way, and ties go by name. A cursor holds a place
 * in the order rather than a row, so pages neither skip nor repeat when runs come and go between them.
 */
export async function findRuns(database: Database, where: Sql, request: PageRequest): Promise<RunPage> {
  const sorting = request.order ? sortingOf(request.order) : BY_SPELLING;
  const rest = request.after == null ? where : sql`${where} AND (${afterCursor(request.after, sorting)})`;
  const rows = await readInOrder(database, rest, sorting, request.skip ?? 0, request.first + 1);
  const page = rows.slice(0, request.first);
  const last = page.at(-1);
  const place = last && [sorting.label, sorting.descending, last.sortedBy?.valueOf() ?? null, last.name, last.id];
  const endCursor = place ? Buffer.from(JSON.stringify(place)).toString('base64url') : null;
  return { runs: page.map(storedRunOf), hasNextPage: rows.length > page.length, endCursor };
}

/** Runs with the value and those without are read apart, since no index serves SQLite's way of putting nulls last. */
async function readInOrder(
  database: Database,
  where: Sql,
  { label, descending, value, from, hasValue }: Sorting,
  skip: number,
  take: number,
): Promise<SortedRow[]> {
  const direction = descending ? sql`DESC` : sql`ASC`;
  const byName = columns('sortKey', 'id');
  const order = label === 'NAME' ? sql`"sortKey" ${direction}, "id"` : sql`${value} ${direction}, ${byName}`;
  const read = (part: Sql, by: Sql, offset: number, count: number): Promise<SortedRow[]> =>
    database.rows(
      sql`SELECT ${SELECTED}, ${value} AS "sortedBy" FROM ${from} WHERE ${part} ORDER BY ${by} LIMIT ${count} OFFSET ${offset}`,
    );
  if (!hasValue) return read(where, order, skip, take);
  const valued = sql`${where} AND ${hasValue}`;
  const rows = await read(valued, order, skip, take);
  if (rows.length === take) return rows;
  const passed = rows.length > 0 || skip === 0 ? skip : await new RunCounts(database, valued).total(from);
  const others = await read(sql`${where} AND ${value} IS NULL`, byName, Math.max(0, skip - passed), take - rows.length);
  return [...rows, ...others];
}

function afterCursor(cursor: string, { label, descending, type, value: column, hasValue }: Sorting): Sql {
  const [madeFor, madeDescending, plain, name, id] = parseCursor(cursor);
  const value = typeof plain === 'number' && type === 'date' ? new Date(plain) : (plain as string | number | null);
  const isSound = plain === null ? hasValue !== null : typeof plain === (type === 'text' ? 'string' : 'number');
  if (
    madeFor !== label ||
    madeDescending !== descending ||
    !isSound ||
    (value instanceof Date && Number.isNaN(value.getTime())) ||
    typeof name !== 'string' ||
    typeof id !== 'string'
  ) {
    throw badInput('`after` has to be the endCursor of an earlier page with the same orderBy.');
  }
  const isLater = sql`("sortKey", "id") > (${sortKeyOf(name)}, ${id})`;
  if (value === null) return sql`${column} IS NULL AND ${isLater}`;
  const [key, bound] = label === 'NAME' ? [columns('sortKey'), sortKeyOf(name)] : [column, value];
  // The bound stands by itself, so that an index can start at it.
  const [from, past] = descending ? [sql`<=`, sql`<`] : [sql`>=`, sql`>`];
  const beyond = sql`${key} ${from} ${bound} AND (${key} ${past} ${bound} OR ${isLater})`;
  return hasValue ? sql`${beyond} OR ${key} IS NULL` : beyond;
}

function parseCursor(cursor: string): unknown[] {
  try {
    const parsed: unknown = JSON.parse(Buffer.from(cursor, 'base64url').toString());
    return Array.isArray(parsed) ? parsed : [];
  } catch {
    return [];
  }
}
