import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { UserError } from '../../domain/errors.js';
import { SqliteConnection } from './sqlite-connection.js';

/** A way to read a file that SQLite cannot lock. */
export interface UnlockedFile {
  /** For SQLite, in place of the path. */
  readonly uri: string;
  /** Call it after each read. It throws if the file has changed, since what was read may then be wrong. */
  readonly checkUnchanged: () => void;
}

export function isAllowed(path: string, mode: number): boolean {
  try {
    accessSync(path, mode);
    return true;
  } catch {
    return false;
  }
}

/**
 * SQLite reads a database that has a write-ahead log only if it finds the log's files, or can make them. Where it can
 * do neither, the file is whole by itself, and is read as immutable. Null if it can be read in the usual way.
 */
export function openUnlocked(path: string): UnlockedFile | null {
  const folder = dirname(path);
  if (!existsSync(path)) {
    if (!isAllowed(folder, constants.X_OK)) throw unavailable(folder, 'you may not enter that folder.');
    throw unavailable(folder, 'there is no database, and you may not write in that folder to create one.');
  }
  if (!isAllowed(path, constants.R_OK)) throw unavailable(folder, `you may not read ${path}.`);
  const before = stateOf(path);
  if (canRead(path)) return null;
  if (hasPendingChanges(path)) {
    throw unavailable(
      folder,
      'its last changes are still in its journal, and applying them needs the right to write in the folder. ' +
        'Ask its owner to run `conquestdb verify` on it, or copy the whole folder and open the copy.',
    );
  }
  return {
    uri: `${pathToFileURL(path).href}?immutable=1`,
    checkUnchanged() {
      if (stateOf(path) !== before || hasPendingChanges(path))
        throw unavailable(folder, 'it has changed since it was opened read-only. Start the command again.');
    },
  };
}

function canRead(path: string): boolean {
  const connection = new SqliteConnection(path);
  try {
    connection.run('PRAGMA schema_version');
    return true;
  } catch {
    return false;
  } finally {
    connection.close();
  }
}

function stateOf(path: string): string {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  return `${stats?.size} ${stats?.mtimeNs}`;
}

function hasPendingChanges(path: string): boolean {
  return ['-wal', '-journal'].some((ending) => statSync(path + ending, { throwIfNoEntry: false })?.size);
}

function unavailable(folder: string, cause: string): UserError {
  return new UserError('STORE_UNAVAILABLE', `Cannot read the database in ${folder}: ${cause}`);
}
