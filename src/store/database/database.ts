import type { Prisma, PrismaClient } from '../generated/sqlite/client.js';
import { inPlainWords } from './faults.js';

export type { Prisma };
export type Provider = 'sqlite' | 'postgresql';
export type Transaction = Prisma.TransactionClient;

/** Copying a large store is one transaction. */
const PATIENCE = { maxWait: 10 * 60_000, timeout: 7 * 24 * 3_600_000 };

function rethrowPlainly(error: unknown): never {
  throw inPlainWords(error);
}

/** The catalogue's connection. */
export class Database {
  /** How many SQL statements have been sent. */
  statementCount = 0;
  readonly client: PrismaClient<'query'>;

  constructor(
    client: PrismaClient<'query'>,
    readonly provider: Provider,
  ) {
    client.$on('query', () => this.statementCount++);
    this.client = client.$extends({
      query: { $allOperations: ({ args, query }) => query(args).catch(rethrowPlainly) },
    }) as unknown as typeof client;
  }

  /**
   * A transaction that has the database to itself as far as writers go. It writes first: on SQLite one that starts
   * by reading fails, without waiting, if another process writes meanwhile.
   */
  async write<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    try {
      return await this.client.$transaction(async (transaction) => {
        await transaction.$executeRaw`INSERT INTO "WriteLock" ("id", "turn") VALUES (1, 1) ON CONFLICT ("id") DO UPDATE SET "turn" = "WriteLock"."turn" + 1`;
        return work(transaction);
      }, PATIENCE);
    } catch (error) {
      throw inPlainWords(error);
    }
  }

  /** Differs after every `write`, by any process. */
  async version(): Promise<string> {
    const [row] = await this.client.$queryRaw<{ turn: bigint }[]>`SELECT "turn" FROM "WriteLock"`;
    return String(row?.turn ?? 0);
  }

  /** Reads the database as it stood at one moment, while writers go on. */
  snapshot<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    const isolationLevel = this.provider === 'sqlite' ? undefined : ('RepeatableRead' as 'Serializable');
    return this.client.$transaction(work, { ...PATIENCE, isolationLevel }).catch(rethrowPlainly);
  }

  close(): Promise<void> {
    return this.client.$disconnect();
  }
}
