import { existsSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, UserError } from '../../domain/errors.js';
import { networkFileSystemOf } from './file-system.js';
import type { SqliteConnection } from './sqlite-connection.js';

export type JournalMode = 'WAL' | 'DELETE';

/** Holds every machine to the rollback journal, also the file server, to which the folder is local. */
const NO_WAL_FILE = 'no-wal';
const NO_WAL_TEXT = "While this file is here, conquestdb does not use SQLite's write-ahead log in this folder.\n";
const TRIES = 100;

/**
 * A write-ahead log lets a server read while an ingest writes, but its index is in shared memory, which two machines
 * do not share. A rollback journal needs only file locks.
 */
export async function chooseJournal(connection: SqliteConnection, path: string): Promise<JournalMode> {
  const folder = dirname(path);
  const marker = join(folder, NO_WAL_FILE);
  const fileSystem = networkFileSystemOf(folder);
  const mode = fileSystem || existsSync(marker) ? 'DELETE' : 'WAL';
  try {
    await setJournal(connection, mode);
  } catch (error) {
    if (mode === 'WAL' || !isBusy(error)) throw error;
    throw new UserError(
      'STORE_UNAVAILABLE',
      `The database in ${folder} has to stop using its write-ahead log, which is unsafe on ${fileSystem ?? 'a network file system'}, ` +
        'but another program has it open. Stop that program, most likely an older `conquestdb serve`, and try again.',
    );
  }
  if (fileSystem && createIfMissing(marker)) {
    console.error(
      `note: ${folder} is on ${fileSystem}, where SQLite's write-ahead log (WAL) is unsafe, so it uses a rollback journal. ` +
        'Readers and writers then take turns. A local disk or PostgreSQL is faster.',
    );
  }
  return mode;
}

/** SQLite does not wait for a lock to make this change, so it is retried. */
async function setJournal(connection: SqliteConnection, mode: JournalMode): Promise<void> {
  for (let tries = 1; ; tries++) {
    const start = performance.now();
    try {
      return connection.run(`PRAGMA journal_mode = ${mode}`);
    } catch (error) {
      if (/readonly/i.test(messageOf(error))) return;
      const hasWaited = performance.now() - start > 10_000;
      if (tries === TRIES || hasWaited || !isBusy(error)) throw error;
      await sleep(20 + 30 * Math.random());
    }
  }
}

function isBusy(error: unknown): boolean {
  return /locked|busy/i.test(messageOf(error));
}

function createIfMissing(marker: string): boolean {
  try {
    writeFileSync(marker, NO_WAL_TEXT, { flag: 'wx' });
    return true;
  } catch {
    return false;
  }
}
