import { badInput } from '../../domain/errors.js';
import type { Database, Prisma } from '../database/database.js';
import { STORED_RUN_COLUMNS, storedRunOf, type StoredRun } from './stored-run.js';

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
export async function findRuns(
  database: Database,
  where: Prisma.RunWhereInput,
  request: PageRequest,
): Promise<RunPage> {
  const order = request.order ?? { field: 'NAME', descending: false };
  const column = ORDER_COLUMNS[order.field];
  const rest = request.after == null ? where : { AND: [where, afterCursor(request.after, order)] };
  const rows = await readInOrder(database, rest, order, request.skip ?? 0, request.first + 1);
  const runs = rows.slice(0, request.first);
  const last = runs.at(-1);
  const place = last && [order.field, order.descending, last[column]?.valueOf() ?? null, last.name, last.id];
  const endCursor = place ? Buffer.from(JSON.stringify(place)).toString('base64url') : null;
  return { runs, hasNextPage: rows.length > runs.length, endCursor };
}

/** Runs with the value and those without are read apart, since no index serves SQLite's way of putting nulls last. */
async function readInOrder(
  { client }: Database,
  where: Prisma.RunWhereInput,
  { field, descending }: RunOrder,
  skip: number,
  take: number,
): Promise<StoredRun[]> {
  const column = ORDER_COLUMNS[field];
  const read = async (part: Prisma.RunWhereInput, from: number, count: number): Promise<StoredRun[]> => {
    const orderBy: Prisma.RunOrderByWithRelationInput[] = [
      { [column]: descending ? 'desc' : 'asc' },
      { name: 'asc' },
      { id: 'asc' },
    ];
    const rows = await client.run.findMany({
      where: part,
      orderBy,
      select: STORED_RUN_COLUMNS,
      skip: from,
      take: count,
    });
    return rows.map(storedRunOf);
  };
  if (NEVER_NULL.includes(column)) return read(where, skip, take);
  const valued = { AND: [where, { [column]: { not: null } }] };
  const runs = await read(valued, skip, take);
  if (runs.length === take) return runs;
  const passed = runs.length > 0 || skip === 0 ? skip : await client.run.count({ where: valued });
  const others = await read({ AND: [where, { [column]: null }] }, Math.max(0, skip - passed), take - runs.length);
  return [...runs, ...others];
}

function afterCursor(cursor: string, { field, descending }: RunOrder): Prisma.RunWhereInput {
  const column = ORDER_COLUMNS[field];
  const [madeFor, madeDescending, plain, name, id] = parseCursor(cursor);
  const isSound =
    plain === null ? !NEVER_NULL.includes(column) : typeof plain === (TEXTS.includes(column) ? 'string' : 'number');
  if (
    madeFor !== field ||
    madeDescending !== descending ||
    !isSound ||
    typeof name !== 'string' ||
    typeof id !== 'string'
  ) {
    throw badInput('`after` has to be the endCursor of an earlier page with the same orderBy.');
  }
  const value = plain !== null && DATES.includes(column) ? new Date(plain as number) : plain;
  const tied = { AND: [{ [column]: value }, { OR: [{ name: { gt: name } }, { name, id: { gt: id } }] }] };
  if (value === null) return tied;
  const beyond = { [column]: { [descending ? 'lt' : 'gt']: value } };
  return { OR: [beyond, tied, ...(NEVER_NULL.includes(column) ? [] : [{ [column]: null }])] };
}

function parseCursor(cursor: string): unknown[] {
  try {
    const parsed: unknown = JSON.parse(Buffer.from(cursor, 'base64url').toString());
    return Array.isArray(parsed) ? parsed : [];
  } catch {
    return [];
  }
}
