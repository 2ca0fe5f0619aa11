import type { Prisma, PrismaClient } from '../generated/sqlite/client.js';
import { inPlainWords } from './faults.js';
import { sql, type Provider, type Sql, type Statement } from './sql.js';

export type { Prisma };
export type Client = PrismaClient<'query'>;
export type Transaction = Prisma.TransactionClient;

/** What differs between the two databases. */
export interface Driver {
  readonly provider: Provider;
  /** Whole numbers come as numbers, and times as dates. */
  rows(statement: Statement): unknown[] | Promise<unknown[]>;
  newClient(): Promise<Client>;
  close(): void | Promise<void>;
}

/** Copying a large store is one transaction. */
const PATIENCE = { maxWait: 10 * 60_000, timeout: 7 * 24 * 3_600_000 };

function rethrowPlainly(error: unknown): never {
  throw inPlainWords(error);
}

/**
 * The catalogue's connection. All writing goes through Prisma's client. Runs are read in plain SQL, since the client
 * takes half a second to load and several times as long as the database to give a page of them.
 */
export class Database {
  /** How many SQL statements have been sent. */
  statementCount = 0;
  readonly provider: Provider;
  #client: Promise<Client> | undefined;

  constructor(private readonly driver: Driver) {
    this.provider = driver.provider;
  }

  /** It sees only what has been committed. */
  async rows<Row>(query: Sql): Promise<Row[]> {
    this.statementCount++;
    try {
      return (await this.driver.rows(query.statementFor(this.provider))) as Row[];
    } catch (error) {
      throw inPlainWords(error);
    }
  }

  /** Loaded when it is first asked for. */
  client(): Promise<Client> {
    return (this.#client ??= this.driver.newClient().then((client) => {
      client.$on('query', () => this.statementCount++);
      return client.$extends({
        query: { $allOperations: ({ args, query }) => query(args).catch(rethrowPlainly) },
      }) as unknown as Client;
    }));
  }

  /**
   * A transaction that has the database to itself as far as writers go. It writes first: on SQLite one that starts
   * by reading fails, without waiting, if another process writes meanwhile.
   */
  async write<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    const client = await this.client();
    return client
      .$transaction(async (transaction) => {
        await transaction.$executeRaw`INSERT INTO "WriteLock" ("id", "turn") VALUES (1, 1) ON CONFLICT ("id") DO UPDATE SET "turn" = "WriteLock"."turn" + 1`;
        return work(transaction);
      }, PATIENCE)
      .catch(rethrowPlainly);
  }

  /** Differs after every `write`, by any process. */
  async version(): Promise<number> {
    const [row] = await this.rows<{ turn: number }>(sql`SELECT "turn" FROM "WriteLock"`);
    return row?.turn ?? 0;
  }

  /** Reads the database as it stood at one moment, while writers go on. */
  async snapshot<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    const isolationLevel = this.provider === 'sqlite' ? undefined : ('RepeatableRead' as 'Serializable');
    return (await this.client()).$transaction(work, { ...PATIENCE, isolationLevel }).catch(rethrowPlainly);
  }

  async close(): Promise<void> {
    await (await this.#client)?.$disconnect();
    await this.driver.close();
  }
}
