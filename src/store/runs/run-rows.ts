// The rows that belong to a run, in all tables.

import type { Prisma, Transaction } from '../database/database.js';
import { insertRows, type Row } from '../database/insert-rows.js';
import type { RowOf } from '../database/select-rows.js';
import { RESULTS } from '../summaries/results.js';
import type { Summary } from '../summaries/summarise.js';
import { TABLE_KINDS, TYPED_TABLES, typedTableOf, type DatasetRow, type TypedTable } from './dataset-tables.js';

/** The tables whose rows bear the run's revision, and have records that point at chunks. */
const RECORD_TABLES = ['Structure', 'Dataset', ...TYPED_TABLES] as const;
/** The tables whose rows follow from a run's files. */
const CONTENT_TABLES = ['Diagnostic', 'Result', ...RECORD_TABLES] as const;
const PART_TABLES = [...CONTENT_TABLES, 'FileList', 'Tag'] as const;

interface PartDelegate {
  findMany<Found = Row>(query: object): Promise<Found[]>;
  updateMany(query: object): Promise<unknown>;
  deleteMany(query: object): Promise<unknown>;
}

function delegateOf(client: Transaction, table: Prisma.ModelName): PartDelegate {
  return client[(table[0].toLowerCase() + table.slice(1)) as 'tag'] as unknown as PartDelegate;
}

async function deleteFrom(
  transaction: Transaction,
  tables: readonly Prisma.ModelName[],
  runIds: readonly string[],
): Promise<void> {
  if (runIds.length === 0) return;
  for (const table of tables) await delegateOf(transaction, table).deleteMany({ where: { runId: { in: runIds } } });
}

export function deleteContent(transaction: Transaction, runIds: readonly string[]): Promise<void> {
  return deleteFrom(transaction, CONTENT_TABLES, runIds);
}

/** Deletes the results, and the datasets that have summary columns. */
export function deleteSummarised(transaction: Transaction, runIds: readonly string[]): Promise<void> {
  return deleteFrom(transaction, ['Result', ...TYPED_TABLES], runIds);
}

export interface SummarisedRun {
  readonly runId: string;
  readonly revision: string;
  readonly datasets: readonly DatasetRow[];
  readonly summary: Summary;
}

/** Inserts the results of runs, and each of their datasets into the table for its kind. */
export async function insertSummarised(transaction: Transaction, runs: readonly SummarisedRun[]): Promise<void> {
  const tables = new Map<Prisma.ModelName, Row[]>();
  for (const { runId, revision, datasets, summary } of runs) {
    for (const { kind, ...dataset } of datasets) {
      const table = typedTableOf(kind) ?? 'Dataset';
      const columns = table === 'Dataset' ? { kind } : summary.datasetColumns.get(dataset.position);
      const row = { runId, revision, ...dataset, ...columns };
      // A damaged dataset has no summary, and the rows of one statement need the same columns.
      if (!columns) await insertRows(transaction, table, [row]);
      else if (tables.has(table)) tables.get(table)!.push(row);
      else tables.set(table, [row]);
    }
  }
  for (const [table, rows] of tables) await insertRows(transaction, table, rows);
  const results = runs.flatMap(({ runId, summary }) => summary.results.map((row) => ({ runId, ...row })));
  await insertRows(transaction, 'Result', results);
}

/** A run's datasets of every kind, in their order, as a transaction sees them. */
export async function findDatasets(transaction: Transaction, runId: string): Promise<DatasetRow[]> {
  const query = { where: { runId } };
  const rows: DatasetRow[] = await transaction.dataset.findMany(query);
  for (const table of TYPED_TABLES) {
    for (const row of await delegateOf(transaction, table).findMany<RowOf<TypedTable>>(query))
      rows.push({ ...row, kind: TABLE_KINDS[table] });
  }
  return rows.sort((a, b) => a.position - b.position);
}

/** Deletes datasets of a run with the named results that came from them, and gives its other parts a new revision. */
export async function removeDatasets(
  transaction: Transaction,
  runId: string,
  dropped: readonly Pick<DatasetRow, 'kind' | 'name'>[],
  revision: string,
): Promise<void> {
  for (const { kind, name } of dropped) {
    const table = typedTableOf(kind);
    await delegateOf(transaction, table ?? 'Dataset').deleteMany({ where: { runId, name, ...(!table && { kind }) } });
    const names = RESULTS.filter(({ dataset, datasetName = name }) => dataset === kind && datasetName === name).map(
      (result) => result.name,
    );
    await transaction.result.deleteMany({ where: { runId, name: { in: names } } });
  }
  for (const table of RECORD_TABLES)
    await delegateOf(transaction, table).updateMany({ where: { runId }, data: { revision } });
}

export interface StoredRecord {
  readonly runId: string;
  readonly record: string;
}

/** The records of the runs that can point at chunks. */
export async function* readRecords(client: Transaction, runIds: readonly string[]): AsyncGenerator<StoredRecord> {
  const query = { where: { runId: { in: runIds } }, select: { runId: true, record: true } };
  for (const table of RECORD_TABLES) yield* await delegateOf(client, table).findMany<StoredRecord>(query);
}

/**
 * Copies the parts of runs to runs whose rows exist in `target`, which may be `source` itself. `ids` leads from each
 * run to its copy. It gives the records among them, which point at chunks.
 */
export async function copyParts(
  source: Transaction,
  target: Transaction,
  ids: ReadonlyMap<string, string>,
): Promise<string[]> {
  const records: string[] = [];
  for (const table of PART_TABLES) {
    const rows = await delegateOf(source, table).findMany({ where: { runId: { in: [...ids.keys()] } } });
    await insertRows(
      target,
      table,
      rows.map((row) => ({ ...row, runId: ids.get(row.runId as string)! })),
    );
    for (const { record } of rows) if (typeof record === 'string') records.push(record);
  }
  return records;
}
