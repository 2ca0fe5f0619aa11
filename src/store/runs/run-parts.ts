// Each function reads one kind of part for many runs in one statement.

import { SEVERITIES, type Diagnostic } from '../../domain/run/diagnostic.js';
import type { Database } from '../database/database.js';
import { selectRows, wordAmong, type RowOf } from '../database/select-rows.js';
import { isAmong, sql, type Sql } from '../database/sql.js';
import { TABLE_KINDS, TYPED_TABLES, typedTableOf, type DatasetRow } from './dataset-tables.js';
import type { ParameterEntries } from './records.js';
import { readRunsWhere, type StoredRun } from './stored-run.js';

export interface StoredText {
  /** That of the run when this was written. */
  readonly revision: string;
  readonly json: string;
}

export interface StoredDataset extends StoredText {
  readonly name: string;
}

export type StoredResult = Pick<RowOf<'Result'>, 'name' | 'number' | 'text'>;

const ofRuns = (runIds: readonly string[]): Sql => sql`WHERE "runId" ${isAmong(runIds)}`;

type OfRun<T> = T & { readonly runId: string };

export function groupByRun<T>(runIds: readonly string[], rows: readonly OfRun<T>[]): T[][] {
  const groups = new Map(runIds.map((id): [string, T[]] => [id, []]));
  for (const { runId, ...part } of rows) groups.get(runId)!.push(part as T);
  return runIds.map((id) => groups.get(id)!);
}

/** Null also for a run in the trash. */
export async function readRuns(database: Database, ids: readonly string[]): Promise<(StoredRun | null)[]> {
  const byId = new Map(
    (await readRunsWhere(database, sql`"id" ${isAmong(ids)} AND "deletedAt" IS NULL`)).map((run) => [run.id, run]),
  );
  return ids.map((id) => byId.get(id) ?? null);
}

export async function readTags(database: Database, runIds: readonly string[]): Promise<string[][]> {
  const rows = await selectRows(database, 'Tag', ['runId', 'name'], ofRuns(runIds));
  return groupByRun(runIds, rows).map((tags) => tags.map(({ name }) => name).sort());
}

export async function readResults(database: Database, runIds: readonly string[]): Promise<StoredResult[][]> {
  return groupByRun(runIds, await selectRows(database, 'Result', ['runId', 'name', 'number', 'text'], ofRuns(runIds)));
}

/** With `'of its files'`, those that tell of the run's history are left out. */
export async function readDiagnostics(
  database: Database,
  runIds: readonly string[],
  which: 'all' | 'of its files' = 'all',
): Promise<Diagnostic[][]> {
  const rows = await selectRows(
    database,
    'Diagnostic',
    ['runId', 'severity', 'code', 'message', 'file', 'line'],
    sql`${ofRuns(runIds)} ${which === 'all' ? sql`` : sql`AND "position" >= 0`} ORDER BY "runId", "position"`,
  );
  return groupByRun(
    runIds,
    rows.map((row) => ({ ...row, severity: wordAmong(SEVERITIES, row.severity) })),
  );
}

export async function readParameterSets(database: Database, ids: readonly string[]): Promise<ParameterEntries[]> {
  const rows = await selectRows(database, 'ParameterSet', ['id', 'entries'], sql`WHERE "id" ${isAmong(ids)}`);
  const byId = new Map(rows.map(({ id, entries }) => [id, JSON.parse(entries) as ParameterEntries]));
  return ids.map((id) => byId.get(id) ?? []);
}

export type StructurePlace = readonly [runId: string, key: string];

export async function readStructures(
  database: Database,
  column: 'outline' | 'record',
  places: readonly StructurePlace[],
): Promise<(StoredText | null)[]> {
  const distinct = (part: 0 | 1): string[] => [...new Set(places.map((place) => place[part]))];
  const where = sql`${ofRuns(distinct(0))} AND "key" ${isAmong(distinct(1))}`;
  const rows = await selectRows(database, 'Structure', ['runId', 'key', 'revision', column], where);
  const byPlace = new Map(
    rows.map((row) => [`${row.runId} ${row.key}`, { revision: row.revision, json: row[column] }]),
  );
  return places.map((place) => byPlace.get(place.join(' ')) ?? null);
}

export async function readDatasets(
  database: Database,
  kind: string,
  runIds: readonly string[],
): Promise<StoredDataset[][]> {
  const table = typedTableOf(kind);
  const rows = await selectRows(
    database,
    table ?? 'Dataset',
    ['runId', 'name', 'revision', 'record'],
    sql`${ofRuns(runIds)} ${table ? sql`` : sql`AND "kind" = ${kind}`} ORDER BY "runId", "position"`,
  );
  return groupByRun(
    runIds,
    rows.map(({ record, ...row }) => ({ ...row, json: record })),
  );
}

/** Of every kind, in their order: one statement for each table. */
export async function readAllDatasets(database: Database, runIds: readonly string[]): Promise<DatasetRow[][]> {
  const names = ['runId', 'position', 'name', 'record'] as const;
  const tables = await Promise.all([
    selectRows(database, 'Dataset', [...names, 'kind'], ofRuns(runIds)),
    ...TYPED_TABLES.map(async (table) =>
      (await selectRows(database, table, names, ofRuns(runIds))).map((row) => ({ ...row, kind: TABLE_KINDS[table] })),
    ),
  ]);
  return groupByRun(
    runIds,
    tables.flat().sort((a, b) => a.position - b.position),
  );
}

/** The earlier versions of each run, newest first. */
export async function readEarlierVersions(database: Database, runIds: readonly string[]): Promise<StoredRun[][]> {
  const rows = await readRunsWhere(
    database,
    sql`"currentId" ${isAmong(runIds)} AND "deletedAt" IS NULL ORDER BY "version" DESC`,
  );
  const groups = new Map(runIds.map((id): [string, StoredRun[]] => [id, []]));
  for (const row of rows) groups.get(row.currentId!)!.push(row);
  return runIds.map((id) => groups.get(id)!);
}
