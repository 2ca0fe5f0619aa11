import { constants } from 'node:fs';
import { dirname } from 'node:path';
import { optimiseLater } from '../../wasm-tiering.js';
import { Database, type Client } from './database.js';
import { chooseJournal } from './journal.js';
import { pendingMigrations, scriptOf, shippedMigrations, type Migration } from './migrations.js';
import type { OneConnectionAdapter } from './one-connection.js';
import { isAllowed, openUnlocked } from './read-only.js';
import { BUSY_TIMEOUT_MS, SqliteConnection } from './sqlite-connection.js';

/**
 * Opens the file, making it or bringing it up to date first. Without `isShared` its kind of journal is left as it is,
 * which for a new file is the one that is best on a read-only disk.
 */
export async function openSqlite(
  path: string,
  migrations = shippedMigrations('sqlite'),
  isShared = true,
): Promise<Database> {
  const isWritable = isAllowed(dirname(path), constants.W_OK | constants.X_OK);
  const unlocked = isWritable ? null : openUnlocked(path);
  const address = unlocked?.uri ?? path;
  const connection = new SqliteConnection(address);
  let locksOutReaders = false;
  try {
    const pending = pendingMigrations(migrations, appliedMigrations(connection));
    if (isShared && isWritable) locksOutReaders = (await chooseJournal(connection, path)) === 'DELETE';
    migrate(connection, pending);
  } catch (error) {
    connection.close();
    throw error;
  }
  let adapter: OneConnectionAdapter;
  const database = new Database({
    provider: 'sqlite',
    rows: (statement) => connection.rows(statement),
    newClient: async () => newClient((adapter = await newAdapter(address, locksOutReaders))),
    runDirectly: (text, values) => adapter.runDirectly(text, values),
    afterRead: unlocked?.checkUnchanged,
    close: () => connection.close(),
  });
  if (!isWritable || !isAllowed(path, constants.W_OK))
    database.refuseWrites(
      `The database in ${dirname(path)} is read-only: you may not write there. A copy of it can be changed.`,
    );
  return database;
}

async function newAdapter(address: string, locksOutReaders: boolean): Promise<OneConnectionAdapter> {
  const config = { url: `file:${encodeURIComponent(address)}`, timeout: BUSY_TIMEOUT_MS };
  return new (await import('./one-connection.js')).OneConnectionAdapter(config, locksOutReaders);
}

async function newClient(adapter: OneConnectionAdapter): Promise<Client> {
  const { PrismaClient } = await import('../generated/sqlite/client.js');
  const client = new PrismaClient({ adapter, log: [{ level: 'query', emit: 'event' }] });
  // This loads the query compiler, which has few queries to compile.
  const restore = optimiseLater(1e9);
  await client.$connect().finally(restore);
  return client;
}

function migrate(connection: SqliteConnection, pending: readonly Migration[]): void {
  for (const migration of pending) {
    try {
      // Foreign keys are off so that rebuilding a table does not cascade into the rows that point at it.
      connection.run(`PRAGMA foreign_keys = OFF; BEGIN IMMEDIATE; ${scriptOf(migration)} COMMIT;`);
    } catch (error) {
      // Another process may have got there first.
      if (!appliedMigrations(connection).includes(migration.name)) throw error;
    }
  }
}

function appliedMigrations(connection: SqliteConnection): string[] {
  const names = (text: string): string[] => connection.rows({ text, values: [] }).map(({ name }) => name as string);
  const tables = names(`SELECT name FROM sqlite_master WHERE name = '_Migration'`);
  return tables.length === 0 ? [] : names('SELECT "name" FROM "_Migration"');
}
