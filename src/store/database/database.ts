import { messageOf, UserError } from '../../domain/errors.js';
import type { Prisma, PrismaClient } from '../generated/sqlite/client.js';

export type { Prisma };
export type Provider = 'sqlite' | 'postgresql';
export type Transaction = Prisma.TransactionClient;

/** Copying a large store is one transaction. */
const PATIENCE = { maxWait: 10 * 60_000, timeout: 7 * 24 * 3_600_000 };

/** Faults of the machine, which the user can mend, as either database words them. */
const OUTAGES: readonly (readonly [RegExp, string])[] = [
  [/disk is full|No space left|SQLITE_FULL/i, 'the disk is full'],
  [/disk I\/O error|SQLITE_IOERR/i, 'the disk reports an error, or is full'],
  [/readonly database|read-only transaction/i, 'it is read-only'],
  [/SocketTimeout|SQLITE_BUSY|database is locked|timed out/i, 'another writer has held it for too long'],
  [/ECONNREFUSED|Can't reach database|terminating connection|Connection terminated/i, 'its server does not answer'],
];

/** The catalogue's connection. */
export class Database {
  /** How many SQL statements have been sent. */
  statementCount = 0;

  constructor(
    readonly client: PrismaClient<'query'>,
    readonly provider: Provider,
  ) {
    client.$on('query', () => this.statementCount++);
  }

  /**
   * A transaction that has the database to itself as far as writers go. It writes first: on SQLite one that starts
   * by reading fails, without waiting, if another process writes meanwhile.
   */
  async write<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    try {
      return await this.client.$transaction(async (transaction) => {
        await transaction.$executeRaw`INSERT INTO "WriteLock" ("id", "turn") VALUES (1, true) ON CONFLICT ("id") DO UPDATE SET "turn" = NOT "WriteLock"."turn"`;
        return work(transaction);
      }, PATIENCE);
    } catch (error) {
      const outage = error instanceof UserError ? undefined : OUTAGES.find(([words]) => words.test(messageOf(error)));
      if (!outage) throw error;
      throw new UserError(
        'STORE_UNAVAILABLE',
        `Cannot write to the database: ${outage[1]}. What was stored before is intact.`,
      );
    }
  }

  /** Reads the database as it stood at one moment, while writers go on. */
  snapshot<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    const isolationLevel = this.provider === 'sqlite' ? undefined : ('RepeatableRead' as 'Serializable');
    return this.client.$transaction(work, { ...PATIENCE, isolationLevel });
  }

  close(): Promise<void> {
    return this.client.$disconnect();
  }
}
