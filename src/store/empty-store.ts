import { existsSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { UserError } from '../domain/errors.js';
import { ChunkReader } from './arrays/chunk-reader.js';
import { OWNER_MARK } from './arrays/chunk-store.js';
import { TemporaryChunkStore } from './arrays/temporary-chunk-store.js';
import { Database } from './database/database.js';
import { scriptOf, shippedMigrations } from './database/migrations.js';
import type { SqliteConnection } from './database/sqlite-connection.js';
import { catalogueFileIn, isUrl } from './locations.js';
import type { Store } from './store.js';

/** Whether opening the location would make a new database. A damaged one is not missing, nor is one that is closed to this user. */
export function isMissingDatabase(location: string): boolean {
  if (isUrl(location) || existsSync(join(location, 'arrays', OWNER_MARK))) return false;
  try {
    return (
      !statSync(catalogueFileIn(location), { throwIfNoEntry: false }) &&
      !statSync(location, { throwIfNoEntry: false })?.isFile()
    );
  } catch {
    return false;
  }
}

async function emptyTables(): Promise<SqliteConnection> {
  const connection = new (await import('./database/sqlite-connection.js')).SqliteConnection(':memory:');
  for (const migration of shippedMigrations('sqlite')) connection.run(scriptOf(migration));
  return connection;
}

/** Answers as a database with no runs would, and touches no file. SQLite is loaded only when a statement comes. */
export function emptyStore(folder: string): Store {
  const location = resolve(folder);
  let connection: Promise<SqliteConnection> | undefined;
  const database = new Database({
    provider: 'sqlite',
    rows: async (statement) => (await (connection ??= emptyTables())).rows(statement),
    newClient: () => Promise.reject(new UserError('NOT_FOUND', `There is no database in ${location}.`)),
    close: () => {},
  });
  const chunks = new ChunkReader(new TemporaryChunkStore());
  const close = async (): Promise<void> => (await connection)?.close();
  return { location, database, arraysLocation: join(location, 'arrays'), chunks, close } as Store;
}
