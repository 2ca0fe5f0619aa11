import Libsql from 'libsql';
import { LRUCache } from 'lru-cache';
import { messageOf } from '../../domain/errors.js';
import type { Statement } from './sql.js';

/** How long a writer waits for its turn. */
export const BUSY_TIMEOUT_MS = 60_000;
/** Holds the indexes that a search of 100,000 runs goes through. */
export const CACHE_KIB = 64_000;

interface Prepared {
  readonly statement: Libsql.Statement<unknown[]>;
  readonly names: readonly string[];
  readonly dates: readonly string[];
  /** A row to copy. One that is built key by key becomes a dictionary, which is several times as large and slow. */
  readonly blank: Readonly<Record<string, unknown>>;
}

/** Times are stored as Prisma stores them. */
export function bound(value: Statement['values'][number] | boolean): unknown {
  if (value instanceof Date) return value.toISOString().replace('Z', '+00:00');
  if (typeof value === 'number' && !Number.isFinite(value)) return null;
  return Array.isArray(value) ? JSON.stringify(value) : value;
}

/** A connection for migrating and reading, which keeps the statements that it has prepared. */
export class SqliteConnection {
  readonly #prepared = new LRUCache<string, Prepared>({ max: 200 });
  #connection: Libsql.Database | null = null;
  #isClosed = false;

  constructor(private readonly path: string) {}

  /** A transaction that the script leaves open by failing is rolled back. */
  run(script: string): void {
    this.#use((connection) => connection.exec(script));
  }

  rows({ text, values }: Statement): Record<string, unknown>[] {
    return this.#use((connection) => {
      const { statement, names, dates, blank } = this.#prepared.get(text) ?? this.#prepare(connection, text);
      return (statement.all(values.map(bound)) as unknown[][]).map((cells) => {
        const row = { ...blank };
        for (let at = 0; at < names.length; at++) row[names[at]] = cells[at];
        for (const name of dates) if (row[name] !== null) row[name] = new Date(row[name] as string);
        return row;
      });
    });
  }

  close(): void {
    this.#isClosed = true;
    this.#disconnect();
  }

  #prepare(connection: Libsql.Database, text: string): Prepared {
    const statement = connection.prepare(text).raw(true);
    const columns = statement.columns();
    const dates = columns.filter(({ type }) => type === 'DATETIME').map(({ name }) => name);
    const names = columns.map(({ name }) => name);
    const prepared = { statement, names, dates, blank: Object.fromEntries(names.map((name) => [name, null])) };
    this.#prepared.set(text, prepared);
    return prepared;
  }

  #use<T>(work: (connection: Libsql.Database) => T): T {
    if (this.#isClosed) throw new Error('The database has been closed.');
    try {
      if (!this.#connection) {
        this.#connection = new Libsql(this.path, { timeout: BUSY_TIMEOUT_MS });
        this.#connection.exec(`PRAGMA cache_size = -${CACHE_KIB}`);
      }
      return work(this.#connection);
    } catch (error) {
      // A statement that failed may stay in progress, and would hold every later one to the data of its time.
      this.#disconnect();
      const { code } = error as { code?: string };
      throw code ? new Error(`${code}: ${messageOf(error)}`, { cause: error }) : error;
    }
  }

  #disconnect(): void {
    const connection = this.#connection;
    this.#connection = null;
    this.#prepared.clear();
    if (connection?.inTransaction) connection.exec('ROLLBACK');
    connection?.close();
  }
}
