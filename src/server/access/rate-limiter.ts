import { LRUCache } from 'lru-cache';

/** A caller that has been quiet may send this many seconds' worth at once. */
const BURST_SECONDS = 5;

/** A token bucket for each caller. */
export class RateLimiter {
  readonly #buckets = new LRUCache<string, { level: number; at: number }>({ max: 50_000 });

  constructor(private readonly perSecond: number) {}

  /** 0 if the request may go on, else the seconds to wait. */
  take(caller: string, now = performance.now()): number {
    const full = Math.max(1, BURST_SECONDS * this.perSecond);
    const bucket = this.#buckets.get(caller);
    const level = bucket ? Math.min(full, bucket.level + ((now - bucket.at) / 1000) * this.perSecond) : full;
    this.#buckets.set(caller, { level: level >= 1 ? level - 1 : level, at: now });
    return level >= 1 ? 0 : Math.ceil((1 - level) / this.perSecond);
  }
}
