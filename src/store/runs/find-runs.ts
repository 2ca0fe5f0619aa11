import { badInput } from '../../domain/errors.js';
import type { Database } from '../database/database.js';
import { byProvider, columns, sql, type Sql } from '../database/sql.js';
import { RunCounts } from './count-runs.js';
import { readRunsWhere, type StoredRun } from './stored-run.js';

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
  readonly field: RunOrderField;
  readonly descending: boolean;
}

export interface RunPage {
  readonly runs: StoredRun[];
  readonly hasNextPage: boolean;
  readonly endCursor: string | null;
}

export interface PageRequest {
  readonly order?: RunOrder | null;
  readonly first: number;
  readonly after?: string | null;
  /** Runs to pass over, after the cursor if there is one. */
  readonly skip?: number | null;
}

/**
 * A page of runs. Those without the ordering value come last either way, and ties go by name. A cursor holds a place
 * in the order rather than a row, so pages neither skip nor repeat when runs come and go between them.
 */
export async function findRuns(database: Database, where: Sql, request: PageRequest): Promise<RunPage> {
  const order = request.order ?? { field: 'NAME', descending: false };
  const column = ORDER_COLUMNS[order.field];
  const rest = request.after == null ? where : sql`${where} AND (${afterCursor(request.after, order)})`;
  const rows = await readInOrder(database, rest, order, request.skip ?? 0, request.first + 1);
  const runs = rows.slice(0, request.first);
  const last = runs.at(-1);
  const place = last && [order.field, order.descending, last[column]?.valueOf() ?? null, last.name, last.id];
  const endCursor = place ? Buffer.from(JSON.stringify(place)).toString('base64url') : null;
  return { runs, hasNextPage: rows.length > runs.length, endCursor };
}

/** Runs with the value and those without are read apart, since no index serves SQLite's way of putting nulls last. */
async function readInOrder(
  database: Database,
  where: Sql,
  { field, descending }: RunOrder,
  skip: number,
  take: number,
): Promise<StoredRun[]> {
  const column = ORDER_COLUMNS[field];
  const order = sql`${columns(column)} ${descending ? sql`DESC` : sql`ASC`}, ${column === 'name' ? columns('id') : columns('name', 'id')}`;
  const read = (part: Sql, from: number, count: number): Promise<StoredRun[]> =>
    readRunsWhere(database, sql`${part} ORDER BY ${order} LIMIT ${count} OFFSET ${from}`);
  if (NEVER_NULL.includes(column)) return read(where, skip, take);
  const valued = sql`${where} AND ${hasValue(column)}`;
  const runs = await read(valued, skip, take);
  if (runs.length === take) return runs;
  const passed = runs.length > 0 || skip === 0 ? skip : await new RunCounts(database, valued).total();
  const others = await read(
    sql`${where} AND ${columns(column)} IS NULL`,
    Math.max(0, skip - passed),
    take - runs.length,
  );
  return [...runs, ...others];
}

/** SQLite's planner overlooks LIMIT, and would sort every match. A range that takes in all values leads it to the index. */
function hasValue(column: OrderColumn): Sql {
  const plain = sql`${columns(column)} IS NOT NULL`;
  if (!INDEXED.includes(column)) return plain;
  return byProvider({ postgresql: plain, sqlite: sql`${columns(column)} BETWEEN -9e999 AND x'ff'` });
}

function afterCursor(cursor: string, { field, descending }: RunOrder): Sql {
  const column = ORDER_COLUMNS[field];
  const [madeFor, madeDescending, plain, name, id] = parseCursor(cursor);
  const value =
    typeof plain === 'number' && DATES.includes(column) ? new Date(plain) : (plain as string | number | null);
  const isSound =
    plain === null ? !NEVER_NULL.includes(column) : typeof plain === (TEXTS.includes(column) ? 'string' : 'number');
  if (
    madeFor !== field ||
    madeDescending !== descending ||
    !isSound ||
    (value instanceof Date && Number.isNaN(value.getTime())) ||
    typeof name !== 'string' ||
    typeof id !== 'string'
  ) {
    throw badInput('`after` has to be the endCursor of an earlier page with the same orderBy.');
  }
  const key = columns(column);
  const isLater = sql`("name", "id") > (${name}, ${id})`;
  if (value === null) return sql`${key} IS NULL AND ${isLater}`;
  // The bound stands by itself, so that an index can start at it.
  const [from, past] = descending ? [sql`<=`, sql`<`] : [sql`>=`, sql`>`];
  const beyond = sql`${key} ${from} ${value} AND (${key} ${past} ${value} OR ${isLater})`;
  return NEVER_NULL.includes(column) ? beyond : sql`${beyond} OR ${key} IS NULL`;
}

function parseCursor(cursor: string): unknown[] {
  try {
    const parsed: unknown = JSON.parse(Buffer.from(cursor, 'base64url').toString());
    return Array.isArray(parsed) ? parsed : [];
  } catch {
    return [];
  }
}
