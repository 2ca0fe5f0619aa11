import type { Transaction } from '../database/database.js';
import { insertRows } from '../database/insert-rows.js';
import { nameColumns, newRunId, versionName } from '../runs/naming.js';
import type { FactsRecord } from '../runs/records.js';
import { copyParts } from '../runs/run-rows.js';

export interface EarlierVersion {
  readonly id: string;
  readonly name: string;
  /** In Ha. */
  readonly energy: number | null;
}

/**
 * Copies a run as it stands into an earlier version, before its results are replaced. The run keeps its id, so that
 * programs go on finding it, and its tags and note, which are marked as written for that version.
 */
export async function keepAsVersion(transaction: Transaction, runId: string): Promise<EarlierVersion> {
  const row = await transaction.run.findFirstOrThrow({ where: { id: runId } });
  const { version, note, energy } = row;
  const { title } = JSON.parse(row.facts) as FactsRecord;
  const [id, name] = [newRunId(), versionName(row.name, version)];
  await insertRows(transaction, 'Run', [
    { ...row, ...nameColumns({ ...row, title, name }), id, currentId: runId, isListed: null },
  ]);
  await copyParts(transaction, transaction, new Map([[runId, id]]));
  await transaction.tag.updateMany({ where: { runId, writtenFor: null }, data: { writtenFor: version } });
  const noteWrittenFor = note === null ? null : (row.noteWrittenFor ?? version);
  await transaction.run.updateMany({ where: { id: runId }, data: { version: version + 1, noteWrittenFor } });
  return { id, name, energy };
}
