// Each function reads one kind of part for many runs in one statement.

import type { Diagnostic, Severity } from '../../domain/run/diagnostic.js';
import type { Database } from '../database/database.js';
import type { ParameterEntries } from './records.js';
import { STORED_RUN_COLUMNS, storedRunOf, type StoredRun } from './stored-run.js';

export interface StoredText {
  /** That of the run when this was written. */
  readonly revision: string;
  readonly json: string;
}

export interface StoredDataset extends StoredText {
  readonly name: string;
}

function groupByRun<R extends { runId: string }, T>(
  runIds: readonly string[],
  rows: readonly R[],
  valueOf: (row: R) => T,
): T[][] {
  const groups = new Map(runIds.map((id): [string, T[]] => [id, []]));
  for (const row of rows) groups.get(row.runId)!.push(valueOf(row));
  return runIds.map((id) => groups.get(id)!);
}

export async function readRuns({ client }: Database, ids: readonly string[]): Promise<(StoredRun | null)[]> {
  const rows = await client.run.findMany({ where: { id: { in: [...ids] } }, select: STORED_RUN_COLUMNS });
  const byId = new Map(rows.map((row) => [row.id, storedRunOf(row)]));
  return ids.map((id) => byId.get(id) ?? null);
}

export async function readRunByName({ client }: Database, project: string, name: string): Promise<StoredRun | null> {
  const row = await client.run.findUnique({ where: { project_name: { project, name } }, select: STORED_RUN_COLUMNS });
  return row && storedRunOf(row);
}

export async function readTags({ client }: Database, runIds: readonly string[]): Promise<string[][]> {
  const rows = await client.tag.findMany({ where: { runId: { in: [...runIds] } } });
  return groupByRun(runIds, rows, ({ name }) => name).map((names) => names.sort());
}

export async function readDiagnostics({ client }: Database, runIds: readonly string[]): Promise<Diagnostic[][]> {
  const rows = await client.diagnostic.findMany({
    where: { runId: { in: [...runIds] } },
    orderBy: { position: 'asc' },
  });
  return groupByRun(runIds, rows, ({ severity, code, message, file, line }) => ({
    severity: severity as Severity,
    code,
    message,
    file,
    line,
  }));
}

export async function readParameterSets({ client }: Database, ids: readonly string[]): Promise<ParameterEntries[]> {
  const rows = await client.parameterSet.findMany({ where: { id: { in: [...ids] } } });
  const byId = new Map(rows.map(({ id, entries }) => [id, JSON.parse(entries) as ParameterEntries]));
  return ids.map((id) => byId.get(id) ?? []);
}

export type StructurePlace = readonly [runId: string, key: string];

export async function readStructures(
  { client }: Database,
  column: 'outline' | 'record',
  places: readonly StructurePlace[],
): Promise<(StoredText | null)[]> {
  const distinct = (part: 0 | 1): string[] => [...new Set(places.map((place) => place[part]))];
  const rows = await client.structure.findMany({
    where: { runId: { in: distinct(0) }, key: { in: distinct(1) } },
    select: { runId: true, key: true, revision: true, outline: column === 'outline', record: column === 'record' },
  });
  const byPlace = new Map(
    rows.map((row) => [`${row.runId} ${row.key}`, { revision: row.revision, json: row[column] }]),
  );
  return places.map((place) => byPlace.get(place.join(' ')) ?? null);
}

export async function readDatasets(
  { client }: Database,
  kind: string,
  runIds: readonly string[],
): Promise<StoredDataset[][]> {
  const rows = await client.dataset.findMany({
    where: { runId: { in: [...runIds] }, kind },
    orderBy: { position: 'asc' },
  });
  return groupByRun(runIds, rows, ({ name, revision, record }) => ({ name, revision, json: record }));
}
