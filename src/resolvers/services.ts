import type { ChunkReader } from '../store/arrays/chunk-reader.js';
import type { Store } from '../store/store.js';
import { DEFAULT_LIMITS, type Limits } from './limits.js';
import type { ThreadResources } from './recipes/evaluator.js';
import { ValueCache } from './recipes/value-cache.js';
import { WorkerPool } from './workers/worker-pool.js';

export interface ServiceOptions {
  readonly limits?: Partial<Limits>;
  /** Worker threads for heavy work. With none it runs on the calling thread, with no deadline, as suits a command. */
  readonly threads?: number;
  /** In place of the store's own. Workers do not see it. */
  readonly chunks?: ChunkReader;
}

/** What all requests to one store share. */
export class Services implements ThreadResources {
  readonly limits: Limits;
  readonly chunks: ChunkReader;
  readonly cache: ValueCache;
  readonly workers: WorkerPool | null;

  constructor(
    readonly store: Store,
    { limits, threads = 0, chunks = store.chunks }: ServiceOptions = {},
  ) {
    this.limits = { ...DEFAULT_LIMITS, ...limits };
    this.chunks = chunks;
    this.cache = new ValueCache(this.limits.cacheBytes);
    this.workers =
      threads > 0 ? new WorkerPool(threads, { arraysLocation: store.arraysLocation, limits: this.limits }) : null;
  }

  /** Leaves the store open. */
  async close(): Promise<void> {
    await this.workers?.close();
  }
}
