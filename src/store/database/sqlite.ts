import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { messageOf } from '../../domain/errors.js';
import { Database, type Client } from './database.js';
import { pendingMigrations, scriptOf, shippedMigrations, type Migration } from './migrations.js';
import { BUSY_TIMEOUT_MS, SqliteConnection } from './sqlite-connection.js';

/**
 * Opens the file, making it or bringing it up to date first. Without `isShared` it is not given a write-ahead log,
 * with which it could be read only where its folder can be written.
 */
export async function openSqlite(
  path: string,
  migrations = shippedMigrations('sqlite'),
  isShared = true,
): Promise<Database> {
  const connection = new SqliteConnection(path);
  try {
    const pending = pendingMigrations(migrations, appliedMigrations(connection));
    if (isShared) await useWriteAheadLog(connection);
    migrate(connection, pending);
  } catch (error) {
    connection.close();
    throw error;
  }
  return new Database({
    provider: 'sqlite',
    rows: (statement) => connection.rows(statement),
    newClient: () => newClient(path),
    close: () => connection.close(),
  });
}

async function newClient(path: string): Promise<Client> {
  const [{ PrismaClient }, { OneConnectionAdapter }] = await Promise.all([
    import('../generated/sqlite/client.js'),
    import('./one-connection.js'),
  ]);
  const adapter = new OneConnectionAdapter({ url: pathToFileURL(path).href, timeout: BUSY_TIMEOUT_MS });
  return new PrismaClient({ adapter, log: [{ level: 'query', emit: 'event' }] });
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

/** Lets a server read while an ingest writes. SQLite does not wait for a lock to make this change, so it is retried. */
async function useWriteAheadLog(connection: SqliteConnection): Promise<void> {
  for (let tries = 1; ; tries++) {
    try {
      return connection.run('PRAGMA journal_mode = WAL');
    } catch (error) {
      if (/readonly/i.test(messageOf(error))) return;
      if (tries === 100 || !/locked|busy/i.test(messageOf(error))) throw error;
      await sleep(20 + 30 * Math.random());
    }
  }
}

function appliedMigrations(connection: SqliteConnection): string[] {
  const names = (text: string): string[] => connection.rows({ text, values: [] }).map(({ name }) => name as string);
  const tables = names(`SELECT name FROM sqlite_master WHERE name = '_Migration'`);
  return tables.length === 0 ? [] : names('SELECT "name" FROM "_Migration"');
}
