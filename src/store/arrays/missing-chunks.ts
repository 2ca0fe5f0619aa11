import pMap from 'p-map';
import { CHUNK_CONCURRENCY, type ChunkStore } from './chunk-store.js';

/** Ask this under the write lock before committing what points at chunks: `gc` deletes only under that lock. */
export async function missingChunks(store: ChunkStore, names: Iterable<string>): Promise<Set<string>> {
  const distinct = [...new Set(names)];
  const present = await pMap(distinct, (name) => store.has(name), { concurrency: CHUNK_CONCURRENCY });
  return new Set(distinct.filter((_, at) => !present[at]));
}
