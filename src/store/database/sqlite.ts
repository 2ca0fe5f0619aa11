import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { messageOf } from '../../domain/errors.js';
import { PrismaClient } from '../generated/sqlite/client.js';
import { Database } from './database.js';
import { pendingMigrations, scriptOf, shippedMigrations, type Migration } from './migrations.js';
import { OneConnectionAdapter } from './one-connection.js';

type Connection = Awaited<ReturnType<OneConnectionAdapter['connect']>>;

/** How long a writer waits for its turn. */
const BUSY_TIMEOUT_MS = 60_000;

/**
 * Opens the file, making it or bringing it up to date first. Without `isShared` it is not given a write-ahead log,
 * with which it could be read only where its folder can be written.
 */
export async function openSqlite(
  path: string,
  migrations = shippedMigrations('sqlite'),
  isShared = true,
): Promise<Database> {
  const adapter = new OneConnectionAdapter({ url: pathToFileURL(path).href, timeout: BUSY_TIMEOUT_MS });
  const connection = await adapter.connect();
  try {
    const pending = pendingMigrations(migrations, await appliedMigrations(connection));
    if (isShared) await useWriteAheadLog(connection);
    await migrate(connection, pending);
  } finally {
    await connection.dispose();
  }
  return new Database(new PrismaClient({ adapter, log: [{ level: 'query', emit: 'event' }] }), 'sqlite');
}

async function migrate(connection: Connection, pending: readonly Migration[]): Promise<void> {
  for (const migration of pending) {
    try {
      // Foreign keys are off so that rebuilding a table does not cascade into the rows that point at it.
      await connection.executeScript(`PRAGMA foreign_keys = OFF; BEGIN IMMEDIATE; ${scriptOf(migration)} COMMIT;`);
    } catch (error) {
      // Another process may have got there first.
      if (!(await appliedMigrations(connection)).includes(migration.name)) throw error;
    }
  }
}

/** Lets a server read while an ingest writes. SQLite does not wait for a lock to make this change, so it is retried. */
async function useWriteAheadLog(connection: Connection): Promise<void> {
  for (let tries = 1; ; tries++) {
    try {
      return await connection.executeScript('PRAGMA journal_mode = WAL');
    } catch (error) {
      if (/readonly/i.test(messageOf(error))) return;
      if (tries === 100 || !/Timeout|locked|busy/i.test(messageOf(error))) throw error;
      await sleep(20 + 30 * Math.random());
    }
  }
}

async function appliedMigrations(connection: Connection): Promise<string[]> {
  const names = async (sql: string): Promise<string[]> =>
    (await connection.queryRaw({ sql, args: [], argTypes: [] })).rows.map(([name]) => name as string);
  const tables = await names(`SELECT name FROM sqlite_master WHERE name = '_Migration'`);
  return tables.length === 0 ? [] : names('SELECT "name" FROM "_Migration"');
}
