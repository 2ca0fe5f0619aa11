import { LRUCache } from 'lru-cache';
import { damagedChunk, decodeChunk } from './chunk-format.js';
import type { ChunkStore } from './chunk-store.js';

export const CACHED_BYTES = 32 << 20;

/** Gives the checked content of chunks, and keeps the latest ones. */
export class ChunkReader {
  /** How many chunks have been fetched from the store. */
  fetchCount = 0;
  readonly #cache = new LRUCache<string, Uint8Array>({
    maxSize: CACHED_BYTES,
    sizeCalculation: (content) => content.length + 200,
    ignoreFetchAbort: true,
    fetchMethod: (name) => this.#fetch(name),
  });

  constructor(readonly store: ChunkStore) {}

  /** With `spare`, the content may lie in that memory, and is not kept. */
  read(name: string, spare?: Buffer): Promise<Uint8Array> {
    return spare && !this.#cache.has(name) ? this.#fetch(name, spare) : this.#cache.forceFetch(name);
  }

  async #fetch(name: string, spare?: Buffer): Promise<Uint8Array> {
    this.fetchCount++;
    return (await checkedChunk(this.store, name, spare)).content;
  }
}

/** Throws a `UserError` with the code DAMAGED_STORE unless the chunk is there and sound. */
export async function checkedChunk(
  store: ChunkStore,
  name: string,
  spare?: Buffer,
): Promise<{ encoded: Buffer; content: Uint8Array }> {
  const encoded = await store.get(name, spare);
  if (!encoded) throw damagedChunk(name, 'is missing');
  return { encoded, content: decodeChunk(name, encoded) };
}
