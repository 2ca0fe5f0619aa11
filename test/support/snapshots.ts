import type { Store } from '../../src/store/store.js';

/** The digest of all that is stored of each run, by name. */
export async function revisionsIn({ database }: Store) {
  const rows = await (await database.client()).run.findMany({ select: { name: true, revision: true } });
  return Object.fromEntries(rows.map(({ name, revision }) => [name, revision]));
}
