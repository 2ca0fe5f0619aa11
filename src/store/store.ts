import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { messageOf, UserError } from '../domain/errors.js';
import { ChunkReader } from './arrays/chunk-reader.js';
import { openChunkStore } from './arrays/open-chunk-store.js';
import type { Database } from './database/database.js';
import { openSqlite } from './database/sqlite.js';

/** The catalogue and the array store beside it. */
export class Store {
  readonly chunks: ChunkReader;

  private constructor(
    readonly database: Database,
    readonly arraysLocation: string,
  ) {
    this.chunks = new ChunkReader(openChunkStore(arraysLocation));
  }

  /** `location` is a folder, made if missing. */
  static async open(location: string): Promise<Store> {
    if (/^[a-z][a-z\d+]+:\/\//i.test(location))
      throw new UserError('BAD_INPUT', 'The database has to be a folder, not a URL.');
    const folder = resolve(location);
    try {
      mkdirSync(folder, { recursive: true });
      return new Store(await openSqlite(join(folder, 'catalogue.sqlite')), join(folder, 'arrays'));
    } catch (error) {
      if (error instanceof UserError) throw error;
      throw new UserError('STORE_UNAVAILABLE', `Cannot open the database in ${folder}: ${messageOf(error)}`);
    }
  }

  close(): Promise<void> {
    return this.database.close();
  }
}
