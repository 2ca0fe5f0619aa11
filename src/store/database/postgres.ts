import { PrismaPg } from '@prisma/adapter-pg';
import { Client } from 'pg';
import { PrismaClient } from '../generated/postgresql/client.js';
import { Database } from './database.js';
import { pendingMigrations, scriptOf, shippedMigrations, type Migration } from './migrations.js';

const CONNECT_TIMEOUT_MS = 15_000;
/** Any number serves, as long as all versions use the same. */
const MIGRATION_LOCK = 0x63716462;

/** Opens a database that exists, making its tables or bringing them up to date first. */
export async function openPostgres(url: string, migrations = shippedMigrations('postgresql')): Promise<Database> {
  const connection = new Client({ connectionString: url, connectionTimeoutMillis: CONNECT_TIMEOUT_MS });
  await connection.connect();
  try {
    await migrate(connection, migrations);
    const { rows } = await connection.query<{ schema: string }>('SELECT current_schema() AS "schema"');
    const adapter = new PrismaPg({ connectionString: url, max: 8 }, { schema: rows[0].schema });
    const client = new PrismaClient({ adapter, log: [{ level: 'query', emit: 'event' }] });
    // Both clients are generated from one model, so the types of one describe the other.
    return new Database(client as unknown as Database['client'], 'postgresql');
  } finally {
    await connection.end();
  }
}

/** A migration that fails is rolled back when the connection ends, and the lock goes with it. */
async function migrate(connection: Client, migrations: readonly Migration[]): Promise<void> {
  await connection.query(`SELECT pg_advisory_lock(${MIGRATION_LOCK})`);
  const exists = (await connection.query(`SELECT 1 WHERE to_regclass('"_Migration"') IS NOT NULL`)).rows.length > 0;
  const applied = exists ? (await connection.query<{ name: string }>('SELECT "name" FROM "_Migration"')).rows : [];
  for (const migration of pendingMigrations(
    migrations,
    applied.map(({ name }) => name),
  )) {
    await connection.query(`BEGIN; ${scriptOf(migration)} COMMIT;`);
  }
}
