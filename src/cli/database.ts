// Commands load the store and the API only when they run, which keeps `--help` and the commands without them quick.

import type { Command } from 'commander';
import { badInput } from '../domain/errors.js';
import type { RequestContext } from '../resolvers/context.js';
import { parseLimits, type Limits } from '../resolvers/limits.js';
import { isUrl } from '../store/locations.js';
import type { Store, StoreOptions } from '../store/store.js';
import { usualThreads } from '../threads.js';

export interface DatabaseOptions {
  readonly db?: string;
  readonly arrays?: string;
}

/** Adds a command that uses a database. */
export function databaseCommand(program: Command, name: string): Command {
  return program
    .command(name)
    .option('--db <location>', 'a folder or a postgres:// URL (default: $CONQUESTDB_URL, else ./conquestdb-data)')
    .option('--arrays <location>', 'a folder or an s3:// address for large arrays; the database remembers it');
}

export function databaseLocation({ db }: DatabaseOptions): string {
  return db || process.env.CONQUESTDB_URL || 'conquestdb-data';
}

export async function withStore<T>(
  options: DatabaseOptions & StoreOptions,
  work: (store: Store) => Promise<T>,
): Promise<T> {
  const { Store } = await import('../store/store.js');
  const store = await Store.open(databaseLocation(options), options);
  try {
    return await work(store);
  } finally {
    await store.close();
  }
}

/** A user's own command may take as long as it needs. */
function ownLimits(): Partial<Limits> {
  return { computeSeconds: Infinity, queryCost: Infinity, ...parseLimits(process.env.CONQUESTDB_LIMITS ?? '') };
}

export function ownThreads(): number {
  const given = process.env.CONQUESTDB_THREADS;
  if (given && !/^[1-9]\d?$/.test(given))
    throw badInput(`CONQUESTDB_THREADS is a number from 1 to 99, not "${given}".`);
  return given ? Number(given) : usualThreads();
}

export interface ContextOptions extends DatabaseOptions {
  /** Whether the database is opened, and so made or refused, also where it is missing. */
  readonly needsDatabase?: boolean;
  /** Element symbols by species number, for runs that are read from their files. */
  readonly speciesMap?: ReadonlyMap<number, string>;
}

/** A missing database is taken for an empty one, and is not made. */
export async function withContext<T>(
  options: ContextOptions,
  work: (context: RequestContext) => Promise<T>,
): Promise<T> {
  const [{ useThreads }, { CommandContext }, { emptyStore, isMissingDatabase }] = await Promise.all([
    import('../parallel/use-threads.js'),
    import('./folders/command-context.js'),
    import('../store/empty-store.js'),
  ]);
  useThreads(ownThreads());
  const location = databaseLocation(options);
  const hasDatabase = options.needsDatabase || !isMissingDatabase(location);
  const perform = async (store: Store): Promise<T> => {
    const context = new CommandContext(store, { limits: ownLimits(), hasDatabase, species: options.speciesMap });
    try {
      return await work(context);
    } finally {
      await context.close();
      if (!hasDatabase) await store.close();
    }
  };
  return hasDatabase ? withStore(options, perform) : perform(emptyStore(location));
}

/** What to tell a user whose database has no run at all, most often for being in another folder; else null. */
export async function emptinessOf(context: RequestContext): Promise<string | null> {
  if ((await context.findRuns({}, { first: 1 })).runs.length > 0) return null;
  const { location } = context.services.store;
  return `The database${isUrl(location) ? '' : ` in ${location}`} has no runs. \`conquestdb ingest FOLDER\` stores some; --db or $CONQUESTDB_URL names another database.`;
}
