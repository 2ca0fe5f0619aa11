// Commands load the store and the API only when they run, which keeps `--help` and the commands without them quick.

import type { Command } from 'commander';
import type { RequestContext } from '../resolvers/context.js';
import type { Store } from '../store/store.js';

export interface DatabaseOptions {
  readonly db?: string;
}

/** Adds a command that uses a database. */
export function databaseCommand(program: Command, name: string): Command {
  return program
    .command(name)
    .option('--db <folder>', 'the database (default: $CONQUESTDB_URL, else ./conquestdb-data)');
}

export async function withStore<T>({ db }: DatabaseOptions, work: (store: Store) => Promise<T>): Promise<T> {
  const { Store } = await import('../store/store.js');
  const store = await Store.open(db || process.env.CONQUESTDB_URL || 'conquestdb-data');
  try {
    return await work(store);
  } finally {
    await store.close();
  }
}

export function withContext<T>(options: DatabaseOptions, work: (context: RequestContext) => Promise<T>): Promise<T> {
  return withStore(options, async (store) => {
    const [{ RequestContext }, { Services }] = await Promise.all([
      import('../resolvers/context.js'),
      import('../resolvers/services.js'),
    ]);
    return work(new RequestContext(new Services(store)));
  });
}
