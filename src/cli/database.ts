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
    .option('--arrays <location>', 'a folder or an s3:// address for bulk numbers, which the database remembers');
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

function ownThreads(): number {
  const given = process.env.CONQUESTDB_THREADS;
  if (given && !/^[1-9]\d?$/.test(given))
    throw badInput(`CONQUESTDB_THREADS is a number from 1 to 99, not "${given}".`);
  return given ? Number(given) : usualThreads();
}

export function withContext<T>(options: DatabaseOptions, work: (context: RequestContext) => Promise<T>): Promise<T> {
  return withStore(options, async (store) => {
    const [{ useThreads }, { RequestContext }, { Services }] = await Promise.all([
      import('../parallel/use-threads.js'),
      import('../resolvers/context.js'),
      import('../resolvers/services.js'),
    ]);
    useThreads(ownThreads());
    return work(new RequestContext(new Services(store, { limits: ownLimits() })));
  });
}

/** What to tell a user whose database has no run at all, most often for being in another folder; else null. */
export async function emptinessOf(context: RequestContext): Promise<string | null> {
  if ((await context.findRuns({}, { first: 1 })).runs.length > 0) return null;
  const { location } = context.services.store;
  return `The database${isUrl(location) ? '' : ` in ${location}`} has no runs. \`conquestdb ingest FOLDER\` stores some; --db or $CONQUESTDB_URL names another database.`;
}
