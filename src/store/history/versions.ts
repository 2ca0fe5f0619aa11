import type { Prisma, Transaction } from '../database/database.js';
import { insertRows } from '../database/insert-rows.js';
import { nameColumns, newRunId, setName, versionName } from '../runs/naming.js';
import type { FactsRecord } from '../runs/records.js';
import { copyParts, deleteContent } from '../runs/run-rows.js';

export type RunRow = Prisma.RunModel;

export interface EarlierVersion {
  readonly id: string;
  readonly name: string;
  /** In Ha. */
  readonly energy: number | null;
}

export function rowOf(transaction: Transaction, id: string): Promise<RunRow> {
  return transaction.run.findFirstOrThrow({ where: { id } });
}

/** Copies a run as it stands into a row that belongs to it. */
export async function copyRun(
  transaction: Transaction,
  row: RunRow,
  changes: Partial<Pick<RunRow, 'version' | 'deletedAt'>> = {},
): Promise<EarlierVersion> {
  const { title } = JSON.parse(row.facts) as FactsRecord;
  const [id, name] = [newRunId(), versionName(row.name, changes.version ?? row.version)];
  await insertRows(transaction, 'Run', [
    { ...row, ...nameColumns({ ...row, title, name }), id, currentId: row.id, isListed: null, ...changes },
  ]);
  await copyParts(transaction, transaction, new Map([[row.id, id]]));
  return { id, name, energy: row.energy };
}

/**
 * Copies a run as it stands into an earlier version, before its results are replaced. The run keeps its id, so that
 * programs go on finding it, and its tags and note, which are marked as written for that version.
 */
export async function keepAsVersion(transaction: Transaction, runId: string): Promise<EarlierVersion> {
  const row = await rowOf(transaction, runId);
  const { version, note } = row;
  const copy = await copyRun(transaction, row);
  await transaction.tag.updateMany({ where: { runId, writtenFor: null }, data: { writtenFor: version } });
  const noteWrittenFor = note === null ? null : (row.noteWrittenFor ?? version);
  await transaction.run.updateMany({ where: { id: runId }, data: { version: version + 1, noteWrittenFor } });
  return copy;
}

/**
 * Makes a row an earlier version of a run, and gives its number: `wanted` if that is free, or else the next. No other
 * version's number changes.
 */
export async function addVersion(transaction: Transaction, runId: string, id: string, wanted = 0): Promise<number> {
  const { version: next, project, name } = await rowOf(transaction, runId);
  const where = { currentId: runId, version: wanted, deletedAt: null };
  const version = wanted > 0 && wanted < next && (await transaction.run.count({ where })) === 0 ? wanted : next;
  const data = { currentId: runId, isListed: null, deletedAt: null, version, project };
  await transaction.run.updateMany({ where: { id }, data });
  if (version === next) await transaction.run.updateMany({ where: { id: runId }, data: { version: next + 1 } });
  await setName(transaction, runId, name);
  return version;
}

/** Gives a run the results of another row, which is deleted. The run keeps its id, name, place, tags and note. */
export async function takeResults(transaction: Transaction, runId: string, fromId: string): Promise<void> {
  const { id, project, name, note, noteWrittenFor, version, currentId, deletedAt, isListed, source, sourceProject } =
    await rowOf(transaction, runId);
  const own = { id, project, name, note, noteWrittenFor, version, currentId, deletedAt, isListed };
  const data = { ...(await rowOf(transaction, fromId)), ...own, source, sourceProject };
  await deleteContent(transaction, [id]);
  await transaction.fileList.deleteMany({ where: { runId: id } });
  await transaction.tag.deleteMany({ where: { runId: fromId } });
  await copyParts(transaction, transaction, new Map([[fromId, id]]));
  await transaction.run.deleteMany({ where: { id: fromId } });
  await transaction.run.updateMany({ where: { id }, data });
  await setName(transaction, id, name);
}
