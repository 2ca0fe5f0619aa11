import { setImmediate } from 'node:timers/promises';
import {
  ARRAY_TYPES,
  type ArrayOf,
  type ArraySink,
  type ArrayType,
  type ArrayWriter,
  type NumericArray,
} from '../../domain/arrays/array-source.js';
import { chunkName, encodeChunk } from './chunk-format.js';
import type { ChunkReader } from './chunk-reader.js';
import { StoredArray } from './stored-array.js';

const CHUNK_BYTES = 1 << 20;
/** Chunks that may be on their way at once. Waiting for each one's sync in turn took half of a large ingest. */
const MAX_UNDER_WAY = 16;

// A file and a sync for each small array would cost more than reading its run does, so small arrays go into the
// catalogue's own transaction, up to a budget for each run.
const INLINE_ARRAY_BYTES = 32 << 10;
const INLINE_RUN_BYTES = 4 << 20;

/** Writes the arrays of one run. */
export class ChunkSink implements ArraySink {
  /** The chunks in the array store that the run's records point at. */
  readonly needed = new Set<string>();
  #inlineBudget = INLINE_RUN_BYTES;
  /** By name. None of them rejects: the first failure is kept instead. */
  readonly #underWay = new Map<string, Promise<void>>();
  /** Chunks that have been written. The first touch of fresh memory costs more than filling it does. */
  readonly #spare: Buffer[] = [];
  #failure: { readonly error: unknown } | null = null;

  /** With `rewrite`, chunks that are already there are written again, which mends damaged ones. */
  constructor(
    readonly reader: ChunkReader,
    private readonly rewrite = false,
  ) {}

  open<K extends ArrayType>(
    type: K,
    chunkLength = CHUNK_BYTES / ARRAY_TYPES[type].BYTES_PER_ELEMENT,
  ): ChunkWriter<ArrayOf<K>> {
    return new ChunkWriter(this, type, chunkLength);
  }

  /** Gives the chunk's name. It is in the store only after `drain`. */
  async put(content: Uint8Array, type: ArrayType): Promise<string> {
    const name = chunkName(content);
    const { store } = this.reader;
    if (this.#underWay.has(name) || (!this.rewrite && (await store.has(name)))) return name;
    while (this.#underWay.size >= MAX_UNDER_WAY) await Promise.race(this.#underWay.values());
    if (this.#failure) throw this.#failure.error;
    const chunk = encode(content, type, this.#spare.pop());
    const writing = store.put(name, chunk).then(
      () => void this.#spare.push(chunk),
      (error: unknown) => void (this.#failure ??= { error }),
    );
    this.#underWay.set(
      name,
      writing.finally(() => this.#underWay.delete(name)),
    );
    // A write has several steps, and each starts only when the event loop turns.
    await setImmediate();
    return name;
  }

  /** Waits until all chunks are written and synced, and throws if one ever could not be. */
  async drain(): Promise<void> {
    while (this.#underWay.size > 0) await Promise.all(this.#underWay.values());
    if (this.#failure) throw this.#failure.error;
  }

  /** The chunk in base64, or null where it has to go to the array store. */
  inline(content: Uint8Array, type: ArrayType): string | null {
    if (content.length > Math.min(INLINE_ARRAY_BYTES, this.#inlineBudget)) return null;
    this.#inlineBudget -= content.length;
    return encode(content, type).toString('base64');
  }
}

/** Text and small integers shrink well; the mantissas of measured values do not. */
function encode(content: Uint8Array, type: ArrayType, spare?: Buffer): Buffer {
  return encodeChunk(content, !type.startsWith('f') && content.length > 1024, spare);
}

export class ChunkWriter<T extends NumericArray> implements ArrayWriter<T> {
  readonly #chunks: string[] = [];
  readonly #chunkBytes: number;
  #buffer = Buffer.alloc(0);
  #filled = 0;
  #length = 0;

  constructor(
    private readonly sink: ChunkSink,
    private readonly type: ArrayType,
    private readonly chunkLength: number,
  ) {
    this.#chunkBytes = chunkLength * ARRAY_TYPES[type].BYTES_PER_ELEMENT;
  }

  async append(values: T): Promise<void> {
    if (!(values instanceof ARRAY_TYPES[this.type])) throw new TypeError(`expected an array of ${this.type}`);
    this.#length += values.length;
    let bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
    while (bytes.length > 0) {
      const part = bytes.subarray(0, this.#chunkBytes - this.#filled);
      bytes = bytes.subarray(part.length);
      if (part.length === this.#chunkBytes) {
        this.#chunks.push(await this.sink.put(part, this.type));
        continue;
      }
      this.#reserve(this.#filled + part.length);
      this.#buffer.set(part, this.#filled);
      this.#filled += part.length;
      if (this.#filled === this.#chunkBytes) await this.#flush();
    }
  }

  async close(): Promise<StoredArray<T>> {
    const { type, chunkLength, sink } = this;
    const rest = this.#buffer.subarray(0, this.#filled);
    const inline = this.#chunks.length === 0 && rest.length > 0 ? sink.inline(rest, type) : null;
    if (inline) this.#chunks.push(chunkName(rest));
    else if (rest.length > 0) await this.#flush();
    await sink.drain();
    const reference = { type, length: this.#length, chunkLength, chunks: this.#chunks, ...(inline && { inline }) };
    return new StoredArray(reference, sink.reader);
  }

  #reserve(length: number): void {
    if (length <= this.#buffer.length) return;
    const larger = Buffer.allocUnsafe(Math.min(this.#chunkBytes, Math.max(length, 2 * this.#buffer.length)));
    this.#buffer.copy(larger, 0, 0, this.#filled);
    this.#buffer = larger;
  }

  async #flush(): Promise<void> {
    this.#chunks.push(await this.sink.put(this.#buffer.subarray(0, this.#filled), this.type));
    this.#filled = 0;
  }
}
