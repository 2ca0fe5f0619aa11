import { existsSync, mkdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { badInput, messageOf, UserError } from '../domain/errors.js';
import { attachArrays } from './arrays/attach-arrays.js';
import { ChunkReader } from './arrays/chunk-reader.js';
import { OWNER_MARK } from './arrays/chunk-store.js';
import type { Database } from './database/database.js';
import { damagedCatalogue, inPlainWords } from './database/faults.js';
import { catalogueFileIn, isPostgresUrl, isUrl, withoutPassword } from './locations.js';
import { updateSummaries } from './summaries/update-summaries.js';
import type { CatalogueCopy } from './updated-copy.js';

export interface StoreOptions {
  /** A folder or an `s3://` address. The database remembers it. */
  readonly arrays?: string;
  /** Refuses to make a folder's database if it is missing. */
  readonly mustExist?: boolean;
  /** Makes a folder's database in the form that can be read from a read-only disk. */
  readonly isBackup?: boolean;
  /** For work that only reads: a backup of an earlier format is not migrated, even where it could be. */
  readonly sparesBackup?: boolean;
}

/** The catalogue and the array store beside it. */
export class Store {
  private constructor(
    /** It may hold a password. */
    readonly location: string,
    readonly database: Database,
    readonly arraysLocation: string,
    readonly chunks: ChunkReader,
    private readonly copy: CatalogueCopy | null,
  ) {}

  /** `given` is a folder or a `postgres://` URL. */
  static async open(given: string, { arrays, ...options }: StoreOptions = {}): Promise<Store> {
    const isPostgres = isPostgresUrl(given);
    if (isUrl(given) && !isPostgres)
      throw badInput(`A database is a folder or a postgres:// URL, not ${withoutPassword(given)}.`);
    const location = isPostgres ? given : resolve(given);
    let database: Database | undefined;
    let chunks: ChunkReader | undefined;
    let copy: CatalogueCopy | null = null;
    try {
      if (!isPostgres)
        copy = await (
          await import('./updated-copy.js')
        ).copyIfOutdated(catalogueFileIn(location), options.sparesBackup);
      database = await (isPostgres
        ? (await import('./database/postgres.js')).openPostgres(location)
        : openFolder(location, copy?.file ?? catalogueFileIn(location), options));
      const attached = await attachArrays(database, isPostgres ? location : join(location, 'arrays'), arrays);
      chunks = new ChunkReader(attached.chunks);
      await updateSummaries(database, chunks);
      if (copy)
        database.refuseWrites(
          `The database in ${location} is read-only, and from an earlier conquestdb. \`conquestdb restore\` makes a copy that can be changed.`,
        );
      return new Store(location, database, attached.location, chunks, copy);
    } catch (error) {
      await Promise.all([database?.close(), chunks?.store.close?.()]);
      await copy?.remove();
      throw cannotOpen(location, error);
    }
  }

  async close(): Promise<void> {
    await Promise.all([this.database.close(), this.chunks.store.close?.()]);
    await this.copy?.remove();
  }
}

function cannotOpen(location: string, error: unknown): UserError {
  if (error instanceof UserError) return error;
  const plain = inPlainWords(error);
  const lead = `Cannot open the database ${withoutPassword(location)}`;
  if (plain instanceof UserError && plain.code === 'DAMAGED_STORE')
    return new UserError(plain.code, `${lead}. ${plain.message}`);
  const cause = /SQLITE_READONLY/.test(messageOf(error))
    ? 'even reading it needs write permission in its folder. A backup can be read without that permission.'
    : messageOf(error);
  return new UserError('STORE_UNAVAILABLE', `${lead}: ${cause}`);
}

async function openFolder(folder: string, file: string, { mustExist, isBackup }: StoreOptions): Promise<Database> {
  // SQLite would take it for a new one, and `gc` would then delete every chunk.
  if (existsSync(join(folder, 'arrays', OWNER_MARK)) && !statSync(file, { throwIfNoEntry: false })?.size)
    throw damagedCatalogue(`${file} is empty or missing, though its arrays are there`);
  if (mustExist && !existsSync(file)) throw new UserError('NOT_FOUND', `There is no database in ${folder}.`);
  mkdirSync(folder, { recursive: true });
  return (await import('./database/sqlite.js')).openSqlite(file, undefined, !mustExist && !isBackup);
}
