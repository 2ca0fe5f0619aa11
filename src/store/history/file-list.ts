import type { InputFile } from '../../formats/input-file.js';
import { sampledDigest } from '../../formats/sampled-digest.js';
import type { Database, Transaction } from '../database/database.js';
import { insertRows } from '../database/insert-rows.js';
import { selectRows } from '../database/select-rows.js';
import { isAmong, sql } from '../database/sql.js';

export interface FileEntry {
  readonly name: string;
  readonly size: number;
  readonly modifiedAt: number | null;
  /** Only for a file that is read or kept. */
  readonly digest?: string;
  /** Of its first bytes, which tells a file that was cut short from one that was written anew. */
  readonly headDigest?: string;
  /** `gone`: the folder no longer has it, or not all of it. `leftover`: an earlier version wrote it, so it is not read. */
  readonly state?: 'gone' | 'leftover';
}

/** The record of a `FileList` row. It is part of the storage format. */
export interface FileList {
  readonly files: readonly FileEntry[];
  /** Results whose files vanished before the run had a list, so that their names are not known. */
  readonly orphans?: readonly string[];
}

const DIGEST_LENGTH = 24;
export const HEAD_BYTES = 1024;

export function digestOfStart(file: InputFile, length: number): string {
  return sampledDigest(file, length).slice(0, DIGEST_LENGTH);
}

export function entryOf(file: InputFile, isUsed: boolean): FileEntry {
  const { name, size, modifiedAt } = file;
  if (!isUsed) return { name, size, modifiedAt };
  const head = size > HEAD_BYTES && { headDigest: digestOfStart(file, HEAD_BYTES) };
  return { name, size, modifiedAt, digest: digestOfStart(file, size), ...head };
}

export function goneFiles(list: FileList | null): string[] {
  return list?.files.filter(({ state }) => state === 'gone').map(({ name }) => name) ?? [];
}

/** Null for a run that has not been ingested since lists were introduced. */
export async function readFileLists(database: Database, runIds: readonly string[]): Promise<(FileList | null)[]> {
  const rows = await selectRows(database, 'FileList', ['runId', 'record'], sql`WHERE "runId" ${isAmong(runIds)}`);
  const byRun = new Map(rows.map(({ runId, record }) => [runId, JSON.parse(record) as FileList]));
  return runIds.map((id) => byRun.get(id) ?? null);
}

export async function writeFileLists(transaction: Transaction, lists: ReadonlyMap<string, FileList>): Promise<void> {
  await transaction.fileList.deleteMany({ where: { runId: { in: [...lists.keys()] } } });
  await insertRows(
    transaction,
    'FileList',
    [...lists].map(([runId, list]) => ({ runId, record: JSON.stringify(list) })),
  );
}
