import { existsSync, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { badInput, messageOf, UserError } from '../domain/errors.js';
import { attachArrays } from './arrays/attach-arrays.js';
import { ChunkReader } from './arrays/chunk-reader.js';
import type { Database } from './database/database.js';
import { catalogueFileIn, isPostgresUrl, isUrl, withoutPassword } from './locations.js';

export interface StoreOptions {
  /** A folder or an `s3://` address. The database remembers it. */
  readonly arrays?: string;
  /** Refuses to make a folder's database if it is missing. */
  readonly mustExist?: boolean;
}

/** The catalogue and the array store beside it. */
export class Store {
  private constructor(
    /** It may hold a password. */
    readonly location: string,
    readonly database: Database,
    readonly arraysLocation: string,
    readonly chunks: ChunkReader,
  ) {}

  /** `given` is a folder or a `postgres://` URL. */
  static async open(given: string, { arrays, mustExist = false }: StoreOptions = {}): Promise<Store> {
    const isPostgres = isPostgresUrl(given);
    if (isUrl(given) && !isPostgres)
      throw badInput(`A database is a folder or a postgres:// URL, not ${withoutPassword(given)}.`);
    const location = isPostgres ? given : resolve(given);
    let database: Database | undefined;
    try {
      database = await (isPostgres
        ? (await import('./database/postgres.js')).openPostgres(location)
        : openFolder(location, mustExist));
      const attached = await attachArrays(database, isPostgres ? location : join(location, 'arrays'), arrays);
      return new Store(location, database, attached.location, new ChunkReader(attached.chunks));
    } catch (error) {
      await database?.close();
      if (error instanceof UserError) throw error;
      throw new UserError(
        'STORE_UNAVAILABLE',
        `Cannot open the database ${withoutPassword(location)}: ${messageOf(error)}`,
      );
    }
  }

  async close(): Promise<void> {
    await Promise.all([this.database.close(), this.chunks.store.close?.()]);
  }
}

async function openFolder(folder: string, mustExist: boolean): Promise<Database> {
  if (mustExist && !existsSync(catalogueFileIn(folder)))
    throw new UserError('NOT_FOUND', `There is no database in ${folder}.`);
  mkdirSync(folder, { recursive: true });
  return (await import('./database/sqlite.js')).openSqlite(catalogueFileIn(folder));
}
