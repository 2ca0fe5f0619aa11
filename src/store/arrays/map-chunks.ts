import pMap from 'p-map';
import type { ChunkStore } from './chunk-store.js';

const REQUESTS_AT_ONCE = 16;

/** Works on many chunks at once. After a failure it starts no more, but rejects only when all that had started is over. */
export async function mapChunks<T, R>(items: readonly T[], work: (item: T) => Promise<R>): Promise<R[]> {
  const failures: unknown[] = [];
  const attempt = async (item: T): Promise<unknown> =>
    failures.length > 0 || work(item).catch((error: unknown) => failures.push(error));
  const results = await pMap(items, attempt, { concurrency: REQUESTS_AT_ONCE });
  if (failures.length > 0) throw failures[0];
  return results as R[];
}

/** Ask this under the write lock before committing what points at chunks: `gc` deletes only under that lock. */
export async function missingChunks(store: ChunkStore, names: Iterable<string>): Promise<Set<string>> {
  const distinct = [...new Set(names)];
  const present = await mapChunks(distinct, (name) => store.has(name));
  return new Set(distinct.filter((_, at) => !present[at]));
}
