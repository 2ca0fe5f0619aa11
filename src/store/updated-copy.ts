// A database of an earlier format that may not be changed, such as a backup, is read through a copy of its catalogue.

import {
  accessSync,
  chmodSync,
  closeSync,
  constants,
  copyFileSync,
  existsSync,
  openSync,
  readSync,
  statSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { UserError } from '../domain/errors.js';
import { withScratch } from '../ingest/finding/scratch.js';
import { pendingMigrations, shippedMigrations } from './database/migrations.js';
import { sql, type Sql } from './database/sql.js';
import { SqliteConnection } from './database/sqlite-connection.js';
import { OUTDATED_RUN } from './summaries/update-summaries.js';

export interface CatalogueCopy {
  readonly file: string;
  remove(): Promise<void>;
}

/** The permissions count for root too, whom the system would let write. */
function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return (statSync(path).mode & 0o222) !== 0;
  } catch {
    return false;
  }
}

/** Looks without locking, which would make files beside it. Where it cannot tell, the usual opening tells why. */
function isOutdated(file: string): boolean {
  const connection = new SqliteConnection(`${pathToFileURL(file).href}?immutable=1`);
  const rows = (query: Sql): Record<string, unknown>[] => connection.rows(query.statementFor('sqlite'));
  try {
    const applied = rows(sql`SELECT "name" FROM "_Migration"`).map(({ name }) => String(name));
    const pending = pendingMigrations(shippedMigrations('sqlite'), applied);
    return pending.length > 0 || rows(sql`SELECT "id" FROM "Run" ${OUTDATED_RUN}`).length > 0;
  } catch {
    return false;
  } finally {
    connection.close();
  }
}

/** A backup has none. Byte 18 of SQLite's header tells. */
function hasWriteAheadLog(file: string): boolean {
  const [descriptor, byte] = [openSync(file, 'r'), Buffer.alloc(1)];
  try {
    readSync(descriptor, byte, 0, 1, 18);
    return byte[0] === 2;
  } finally {
    closeSync(descriptor);
  }
}

function copyCatalogue(file: string, copy: string): void {
  const endings = ['', '-wal', '-journal'];
  const state = (): string =>
    endings.map((ending) => statSync(file + ending, { bigint: true, throwIfNoEntry: false })?.mtimeNs).join();
  const before = state();
  for (const ending of endings.filter((each) => existsSync(file + each))) {
    copyFileSync(file + ending, copy + ending);
    chmodSync(copy + ending, 0o600);
  }
  if (state() !== before)
    throw new UserError(
      'STORE_UNAVAILABLE',
      `${file} was written to while it was being read. Start the command again.`,
    );
}

/** Null where the catalogue is up to date, or may be brought up to date where it lies. */
export async function copyIfOutdated(file: string, sparesBackup = false): Promise<CatalogueCopy | null> {
  const mayWrite = isWritable(file) && isWritable(dirname(file));
  if (!existsSync(file) || (mayWrite && !sparesBackup) || !isOutdated(file)) return null;
  if (mayWrite && hasWriteAheadLog(file)) return null;
  return new Promise((resolve, reject) => {
    // The folder is lent until `remove` is called.
    const removed: Promise<void> = withScratch((folder) => {
      const copy = join(folder, 'catalogue.sqlite');
      copyCatalogue(file, copy);
      return new Promise<void>((release) => resolve({ file: copy, remove: () => (release(), removed) }));
    }).catch(reject);
  });
}
