// Each function reads one kind of part for many runs in one statement.

import type { Diagnostic } from '../../domain/run/diagnostic.js';
import type { Database } from '../database/database.js';
import { columns, isAmong, sql } from '../database/sql.js';
import type { PackedRun } from '../intake/pack-run.js';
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
  const rows = await database.rows<OfRun<{ name: string }>>(
    sql`SELECT "runId", "name" FROM "Tag" WHERE "runId" ${isAmong(runIds)}`,
  );
  return groupByRun(runIds, rows).map((tags) => tags.map(({ name }) => name).sort());
}

export async function readDiagnostics(database: Database, runIds: readonly string[]): Promise<Diagnostic[][]> {
  const rows = await database.rows<OfRun<Diagnostic>>(sql`
    SELECT "runId", "severity", "code", "message", "file", "line" FROM "Diagnostic"
    WHERE "runId" ${isAmong(runIds)} ORDER BY "runId", "position"`);
  return groupByRun(runIds, rows);
}

export async function readParameterSets(database: Database, ids: readonly string[]): Promise<ParameterEntries[]> {
  const rows = await database.rows<{ id: string; entries: string }>(
    sql`SELECT "id", "entries" FROM "ParameterSet" WHERE "id" ${isAmong(ids)}`,
  );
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
  const rows = await database.rows<OfRun<StoredText & { key: string }>>(sql`
    SELECT "runId", "key", "revision", ${columns(column)} AS "json" FROM "Structure"
    WHERE "runId" ${isAmong(distinct(0))} AND "key" ${isAmong(distinct(1))}`);
  const byPlace = new Map(rows.map(({ runId, key, revision, json }) => [`${runId} ${key}`, { revision, json }]));
  return places.map((place) => byPlace.get(place.join(' ')) ?? null);
}

export async function readDatasets(
  database: Database,
  kind: string,
  runIds: readonly string[],
): Promise<StoredDataset[][]> {
  const rows = await database.rows<OfRun<StoredDataset>>(sql`
    SELECT "runId", "name", "revision", "record" AS "json" FROM "Dataset"
    WHERE "runId" ${isAmong(runIds)} AND "kind" = ${kind} ORDER BY "runId", "position"`);
  return groupByRun(runIds, rows);
}

/** Of every kind, in their order. */
export async function readAllDatasets(database: Database, runIds: readonly string[]): Promise<PackedRun['datasets'][]> {
  const rows = await database.rows<OfRun<PackedRun['datasets'][number]>>(sql`
    SELECT "runId", "kind", "position", "name", "record" FROM "Dataset" WHERE "runId" ${isAmong(runIds)} ORDER BY "position"`);
  return groupByRun(runIds, rows);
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
