import type { Prisma, PrismaClient } from '../generated/sqlite/client.js';

export type { Prisma };
export type Transaction = Prisma.TransactionClient;

const LONGEST_TRANSACTION_MS = 10 * 60_000;

/** The catalogue's connection. */
export class Database {
  /** How many SQL statements have been sent. */
  statementCount = 0;

  constructor(readonly client: PrismaClient<'query'>) {
    client.$on('query', () => this.statementCount++);
  }

  /**
   * A transaction that has the database to itself as far as writers go. It writes first: on SQLite one that starts
   * by reading fails, without waiting, if another process writes meanwhile.
   */
  write<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    return this.client.$transaction(
      async (transaction) => {
        await transaction.$executeRaw`INSERT INTO "WriteLock" ("id", "turn") VALUES (1, true) ON CONFLICT ("id") DO UPDATE SET "turn" = NOT "WriteLock"."turn"`;
        return work(transaction);
      },
      { maxWait: LONGEST_TRANSACTION_MS, timeout: LONGEST_TRANSACTION_MS },
    );
  }

  close(): Promise<void> {
    return this.client.$disconnect();
  }
}
