import { PrismaLibSql } from '@prisma/adapter-libsql';
import { bound, CACHE_KIB } from './sqlite-connection.js';

type Client = ReturnType<PrismaLibSql['createClient']>;
type Config = ConstructorParameters<typeof PrismaLibSql>[0];
type Transaction = Awaited<ReturnType<Client['transaction']>>;

/**
 * The libSQL client gives each transaction a connection of its own and never closes it, which costs a busy server two
 * descriptors a write. The adapter lets nothing else through during a transaction, so one connection serves for all.
 */
export class OneConnectionAdapter extends PrismaLibSql {
  #latest: Awaited<ReturnType<typeof begin>> | undefined;

  constructor(
    config: Config,
    /** Whether the file has a rollback journal, so that no one can read while changes are written to it. */
    private readonly locksOutReaders: boolean,
  ) {
    super(config);
  }

  override createClient(config: Config): Client {
    const client = super.createClient(config);
    return Object.assign(client, {
      transaction: async () => (this.#latest = await begin(client, this.locksOutReaders)),
    });
  }

  /** Only for the owner of the open transaction. */
  runDirectly(text: string, values: readonly Parameters<typeof bound>[0][]): Promise<unknown> {
    return this.#latest!.execute({ sql: text, args: values.map(bound) as (string | number | null)[] });
  }
}

async function begin(
  client: Client,
  locksOutReaders: boolean,
): Promise<Pick<Transaction, 'execute' | 'commit' | 'rollback'>> {
  let failure: unknown;
  // SQLite may end a transaction at a fault, and whatever came after would then be committed by itself.
  const execute: Transaction['execute'] = async (statement) => {
    if (failure) throw failure;
    return client.execute(statement).catch((error: unknown) => Promise.reject((failure = error)));
  };
  const rollback = async (): Promise<void> => {
    await client.execute('ROLLBACK').catch(() => {});
    // A statement that failed stays in progress until it is collected, and would stop later commits.
    if (failure) client.reconnect();
  };
  // Changes then stay in memory until the commit. Otherwise a read by this same thread would wait for ever for the lock.
  if (locksOutReaders) await client.execute('PRAGMA cache_spill = OFF');
  await client.execute(`PRAGMA cache_size = -${CACHE_KIB}`);
  await client.execute('BEGIN');
  return {
    execute,
    rollback,
    async commit() {
      try {
        await execute('COMMIT');
      } catch (error) {
        await rollback();
        throw error;
      }
    },
  };
}
