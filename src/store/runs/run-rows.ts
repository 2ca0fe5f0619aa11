// The rows that belong to a run, in all tables.

import type { Prisma, Transaction } from '../database/database.js';
import { insertRows, type Row } from '../database/insert-rows.js';

/** The tables whose rows follow from a run's files. */
const CONTENT_TABLES = ['Diagnostic', 'Structure', 'Dataset'] as const;
const PART_TABLES = [...CONTENT_TABLES, 'FileList', 'Tag'] as const;

interface PartDelegate {
  findMany(query: object): Promise<Row[]>;
  deleteMany(query: object): Promise<unknown>;
}

function delegateOf(client: Transaction, table: Prisma.ModelName): PartDelegate {
  return client[(table[0].toLowerCase() + table.slice(1)) as 'tag'] as unknown as PartDelegate;
}

export async function deleteContent(transaction: Transaction, runIds: readonly string[]): Promise<void> {
  if (runIds.length === 0) return;
  for (const table of CONTENT_TABLES)
    await delegateOf(transaction, table).deleteMany({ where: { runId: { in: runIds } } });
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
