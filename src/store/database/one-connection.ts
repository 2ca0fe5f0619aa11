import { PrismaLibSql } from '@prisma/adapter-libsql';

type Client = ReturnType<PrismaLibSql['createClient']>;
type Config = ConstructorParameters<typeof PrismaLibSql>[0];
type Transaction = Awaited<ReturnType<Client['transaction']>>;

/**
 * The libSQL client gives each transaction a connection of its own and never closes it, which costs a busy server two
 * descriptors a write. The adapter lets nothing else through during a transaction, so one connection serves for all.
 */
export class OneConnectionAdapter extends PrismaLibSql {
  constructor(
    config: Config,
    /** Whether the file has a rollback journal, so that no one can read while changes are written to it. */
    private readonly locksOutReaders: boolean,
  ) {
    super(config);
  }

  override createClient(config: Config): Client {
    const client = super.createClient(config);
    return Object.assign(client, { transaction: () => begin(client, this.locksOutReaders) });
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
