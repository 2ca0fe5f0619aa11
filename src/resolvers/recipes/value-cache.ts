import { LRUCache } from 'lru-cache';

const OVERHEAD_BYTES = 2000;

/** The values that recipes have made, within a bound on their bytes. Callers that ask at once share one making. */
export class ValueCache {
  readonly #made: LRUCache<string, { value: unknown }>;
  readonly #making = new Map<string, Promise<unknown>>();

  constructor(maxBytes: number) {
    this.#made = new LRUCache({ maxSize: maxBytes });
  }

  get bytes(): number {
    return this.#made.calculatedSize;
  }

  async get<T>(key: string, make: () => Promise<T>, sizeOf: (value: T) => number): Promise<T> {
    const made = this.#made.get(key);
    if (made) return made.value as T;
    const shared = this.#making.get(key);
    // Another request's making may fail for a reason of that request's own, such as its limits.
    if (shared) return (shared as Promise<T>).catch(make);
    try {
      const making = make();
      this.#making.set(key, making);
      const value = await making;
      this.#made.set(key, { value }, { size: Math.ceil(sizeOf(value)) + 2 * key.length + OVERHEAD_BYTES });
      return value;
    } finally {
      this.#making.delete(key);
    }
  }
}
