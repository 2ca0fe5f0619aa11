import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, UserError } from '../../domain/errors.js';
import type { Prisma, PrismaClient } from '../generated/sqlite/client.js';
import { inPlainWords } from './faults.js';
import { sql, type Provider, type Sql, type SqlValue, type Statement } from './sql.js';

export type { Prisma };
export type Client = PrismaClient<'query'>;
export type Transaction = Prisma.TransactionClient;

/** Runs a statement with `?` for its values, in the transaction that Prisma's client has open. */
export type DirectRunner = (text: string, values: readonly (SqlValue | boolean)[]) => Promise<unknown>;

const directRunners = new WeakMap<Transaction, DirectRunner>();

/** For bulk rows on SQLite, where the client takes longer to pass values on than the database takes to store them. */
export function directRunnerOf(transaction: Transaction): DirectRunner | undefined {
  return directRunners.get(transaction);
}

/** What differs between the two databases. */
export interface Driver {
  readonly provider: Provider;
  /** Whole numbers come as numbers, and times as dates. */
  rows(statement: Statement): unknown[] | Promise<unknown[]>;
  newClient(): Promise<Client>;
  readonly runDirectly?: DirectRunner;
  /** Throws if what has just been read cannot be trusted. */
  readonly afterRead?: () => void;
  close(): void | Promise<void>;
}

/** Copying a large store is one transaction. */
const PATIENCE = { maxWait: 10 * 60_000, timeout: 7 * 24 * 3_600_000 };

const RETRY_LOCK_MS = 300;
const WRITING_OPERATION = /^(create|update|upsert|delete|\$executeRaw)/;

function rethrowPlainly(error: unknown): never {
  throw inPlainWords(error);
}

/**
 * The catalogue's connection. All writing is in transactions of Prisma's client. Runs are read in plain SQL, since the client
 * takes a quarter of a second to load and several times as long as the database to give a page of them.
 */
export class Database {
  /** How many SQL statements have been sent. */
  statementCount = 0;
  readonly provider: Provider;
  #client: Promise<Client> | undefined;
  #whyReadOnly: string | null = null;

  constructor(private readonly driver: Driver) {
    this.provider = driver.provider;
  }

  get isReadOnly(): boolean {
    return this.#whyReadOnly !== null;
  }

  /** From now on every change fails, with `reason` as its message. */
  refuseWrites(reason: string): void {
    this.#whyReadOnly = reason;
  }

  requireWritable(): void {
    if (this.#whyReadOnly !== null) throw new UserError('STORE_UNAVAILABLE', this.#whyReadOnly);
  }

  /** It sees only what has been committed. */
  async rows<Row>(query: Sql): Promise<Row[]> {
    this.statementCount++;
    try {
      return (await this.driver.rows(query.statementFor(this.provider))) as Row[];
    } catch (error) {
      throw inPlainWords(error);
    } finally {
      this.driver.afterRead?.();
    }
  }

  /** Loaded when it is first asked for. */
  client(): Promise<Client> {
    return (this.#client ??= this.driver.newClient().then((client) => {
      client.$on('query', () => this.statementCount++);
      return client.$extends({
        query: {
          $allOperations: async ({ operation, args, query }) => {
            if (WRITING_OPERATION.test(operation)) this.requireWritable();
            return query(args).catch(rethrowPlainly).finally(this.driver.afterRead);
          },
        },
      }) as unknown as Client;
    }));
  }

  /**
   * A transaction that has the database to itself as far as writers go. It writes first: on SQLite one that starts
   * by reading fails, without waiting, if another process writes meanwhile.
   */
  async write<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    this.requireWritable();
    const client = await this.client();
    for (;;) {
      let hasLock = false;
      try {
        return await client.$transaction(async (transaction) => {
          await this.#lock(transaction);
          hasLock = true;
          if (this.driver.runDirectly) directRunners.set(transaction, this.driver.runDirectly);
          return work(transaction).finally(() => directRunners.delete(transaction));
        }, PATIENCE);
      } catch (error) {
        if (hasLock || !/55P03|lock timeout/.test(messageOf(error))) rethrowPlainly(error);
        await sleep(RETRY_LOCK_MS * (1 + Math.random()));
      }
    }
  }

  /**
   * On PostgreSQL it gives up after a second, so that the connection is given back between tries. Writers that wait
   * could otherwise fill PgBouncer's pool, while the one that has the lock needs a second connection to finish.
   */
  async #lock(transaction: Transaction): Promise<void> {
    const isPostgres = this.provider === 'postgresql';
    if (isPostgres) await transaction.$executeRaw`SET LOCAL lock_timeout = '1s'`;
    await transaction.$executeRaw`INSERT INTO "WriteLock" ("id", "turn") VALUES (1, 1) ON CONFLICT ("id") DO UPDATE SET "turn" = "WriteLock"."turn" + 1`;
    if (isPostgres) await transaction.$executeRaw`SET LOCAL lock_timeout TO DEFAULT`;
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
