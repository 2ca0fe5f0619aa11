import { Client as Connection, Pool, types, type CustomTypesConfig } from 'pg';
import { Database, type Client } from './database.js';
import { pendingMigrations, scriptOf, shippedMigrations, type Migration } from './migrations.js';

const CONNECT_TIMEOUT_MS = 15_000;
/** Any number serves, as long as all versions use the same. */
const MIGRATION_LOCK = 0x63716462;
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
  const connection = new Connection({ connectionString: url, connectionTimeoutMillis: CONNECT_TIMEOUT_MS });
  await connection.connect();
  try {
    await migrate(connection, migrations);
    const [{ schema }] = (await connection.query<{ schema: string }>('SELECT current_schema() AS "schema"')).rows;
    // An idle connection that breaks is dropped from the pool, and the next statement tells of any lasting fault.
    const pool = new Pool({ connectionString: url, max: READING_CONNECTIONS }).on('error', () => {});
    return new Database({
      provider: 'postgresql',
      async rows({ text, values }) {
        const bound = values.map((value) => (value instanceof Date ? value.toISOString() : value));
        return (await pool.query<object>({ text, values: bound, types: TYPES })).rows;
      },
      newClient: () => newClient(url, schema),
      close: () => (pool.ending ? undefined : pool.end()),
    });
  } finally {
    await connection.end();
  }
}

async function newClient(url: string, schema: string): Promise<Client> {
  const [{ PrismaClient }, { PrismaPg }] = await Promise.all([
    import('../generated/postgresql/client.js'),
    import('@prisma/adapter-pg'),
  ]);
  const adapter = new PrismaPg({ connectionString: url, max: CLIENT_CONNECTIONS }, { schema });
  // Both clients are generated from one model, so the types of one describe the other.
  return new PrismaClient({ adapter, log: [{ level: 'query', emit: 'event' }] }) as unknown as Client;
}

/** A migration that fails is rolled back when the connection ends, and the lock goes with it. */
async function migrate(connection: Connection, migrations: readonly Migration[]): Promise<void> {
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
