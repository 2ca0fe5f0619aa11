import { Pool, type ClientConfig, type QueryResultRow } from 'pg';
import { messageOf, UserError } from '../../domain/errors.js';
import { postgresConfig } from '../database/postgres-config.js';
import { OWNER_MARK, type ChunkEntry, type ChunkStore } from './chunk-store.js';

const LISTED_AT_ONCE = 5000;

/** Chunks in the catalogue's own database. It does without Prisma, since every worker thread opens one. */
export class PostgresChunkStore implements ChunkStore {
  readonly #pool: Pool;

  static async open(url: string): Promise<PostgresChunkStore> {
    return new PostgresChunkStore(await postgresConfig(url));
  }

  private constructor(config: ClientConfig) {
    this.#pool = new Pool({ ...config, max: 3, allowExitOnIdle: true });
    // An idle connection that breaks is dropped from the pool, and the next query reports the cause.
    this.#pool.on('error', () => {});
  }

  async get(name: string): Promise<Buffer | null> {
    return (
      (await this.#query<{ content: Buffer }>('SELECT "content" FROM "Chunk" WHERE "name" = $1', name))[0]?.content ??
      null
    );
  }

  async has(name: string): Promise<boolean> {
    return (await this.#query('SELECT 1 FROM "Chunk" WHERE "name" = $1', name)).length > 0;
  }

  async put(name: string, chunk: Buffer): Promise<void> {
    const sql = `INSERT INTO "Chunk" ("name", "content", "writtenAt") VALUES ($1, $2, now() AT TIME ZONE 'UTC')
      ON CONFLICT ("name") DO UPDATE SET "content" = excluded."content", "writtenAt" = excluded."writtenAt"`;
    await this.#query(sql, name, chunk);
  }

  async delete(name: string): Promise<void> {
    await this.#query('DELETE FROM "Chunk" WHERE "name" = $1', name);
  }

  async *list(): AsyncGenerator<ChunkEntry> {
    const sql = `SELECT "name", length("content") AS "size", "writtenAt" AT TIME ZONE 'UTC' AS "writtenAt" FROM "Chunk"
      WHERE "name" > $1 AND "name" <> '${OWNER_MARK}' ORDER BY "name" LIMIT ${LISTED_AT_ONCE}`;
    for (
      let page = await this.#query<ChunkEntry>(sql, '');
      page.length > 0;
      page = await this.#query(sql, page.at(-1)!.name)
    )
      yield* page;
  }

  close(): Promise<void> {
    return this.#pool.end();
  }

  async #query<Row extends QueryResultRow>(sql: string, ...values: unknown[]): Promise<Row[]> {
    try {
      return (await this.#pool.query<Row>(sql, values)).rows;
    } catch (error) {
      throw new UserError('STORE_UNAVAILABLE', `Cannot use the arrays in PostgreSQL: ${messageOf(error)}`);
    }
  }
}
