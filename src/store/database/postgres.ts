import { Pool, types, type Client as Connection, type ClientConfig, type CustomTypesConfig } from 'pg';
import { Database, type Client } from './database.js';
import { pendingMigrations, scriptOf, shippedMigrations, type Migration } from './migrations.js';
import { connect, postgresConfig } from './postgres-config.js';

/** Not the number of release 0.1, whose lock may still be held by a connection that PgBouncer keeps. */
const MIGRATION_LOCK = 0x63716463;
const READING_CONNECTIONS = 6;
const CLIENT_CONNECTIONS = 8;

/** Prisma stores times in UTC without a zone, which `pg` would take for local time. */
const PARSERS = new Map<number, (text: string) => unknown>([
  [types.builtins.INT8, Number],
  [types.builtins.TIMESTAMP, (text) => new Date(`${text.replace(' ', 'T')}Z`)],
]);
const TYPES = {
  getTypeParser: (type: number): unknown => PARSERS.get(type) ?? types.getTypeParser(type),
} as CustomTypesConfig;

/** Opens a database that exists, making its tables or bringing them up to date first. */
export async function openPostgres(url: string, migrations = shippedMigrations('postgresql')): Promise<Database> {
  const config = await postgresConfig(url);
  const connection = await connect(config);
  try {
    await migrate(connection, migrations);
    const [{ schema }] = (await connection.query<{ schema: string }>('SELECT current_schema() AS "schema"')).rows;
    // An idle connection that breaks is dropped from the pool, and the next statement tells of any lasting fault.
    const pool = new Pool({ ...config, max: READING_CONNECTIONS }).on('error', () => {});
    return new Database({
      provider: 'postgresql',
      async rows({ text, values }) {
        const bound = values.map((value) => (value instanceof Date ? value.toISOString() : value));
        return (await pool.query<object>({ text, values: bound, types: TYPES })).rows;
      },
      newClient: () => newClient(config, schema),
      close: () => (pool.ending ? undefined : pool.end()),
    });
  } finally {
    await connection.end();
  }
}

async function newClient(config: ClientConfig, schema: string): Promise<Client> {
  const [{ PrismaClient }, { PrismaPg }] = await Promise.all([
    import('../generated/postgresql/client.js'),
    import('@prisma/adapter-pg'),
  ]);
  const adapter = new PrismaPg({ ...config, max: CLIENT_CONNECTIONS }, { schema });
  // Both clients are generated from one model, so the types of one describe the other.
  return new PrismaClient({ adapter, log: [{ level: 'query', emit: 'event' }] }) as unknown as Client;
}

/**
 * The lock is the transaction's, since behind PgBouncer the session outlives this connection. A migration that fails
 * is rolled back when the connection ends.
 */
async function migrate(connection: Connection, migrations: readonly Migration[]): Promise<void> {
  if (pendingMigrations(migrations, await appliedMigrations(connection)).length === 0) return;
  await connection.query(`BEGIN ISOLATION LEVEL READ COMMITTED; SELECT pg_advisory_xact_lock(${MIGRATION_LOCK})`);
  // Another process may have got there first.
  for (const migration of pendingMigrations(migrations, await appliedMigrations(connection)))
    await connection.query(scriptOf(migration));
  await connection.query('COMMIT');
}

async function appliedMigrations(connection: Connection): Promise<string[]> {
  // Unlike `to_regclass`, this sees a table that was made while the transaction waited for its lock.
  const tables = await connection.query(
    `SELECT 1 FROM pg_tables WHERE tablename = '_Migration' AND schemaname = ANY(current_schemas(false))`,
  );
  if (tables.rows.length === 0) return [];
  return (await connection.query<{ name: string }>('SELECT "name" FROM "_Migration"')).rows.map(({ name }) => name);
}
