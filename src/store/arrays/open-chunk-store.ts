import type { ChunkStore } from './chunk-store.js';
import { FileChunkStore } from './file-chunk-store.js';

/** `location` is a plain string so that worker threads can open the same store. */
export function openChunkStore(location: string): ChunkStore {
  return new FileChunkStore(location);
}
