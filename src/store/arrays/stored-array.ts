import { setImmediate } from 'node:timers/promises';
import { ARRAY_TYPES, ArraySource, type ArrayType, type NumericArray } from '../../domain/arrays/array-source.js';
import { damagedChunk, decodeChunk } from './chunk-format.js';
import { CACHED_BYTES, type ChunkReader } from './chunk-reader.js';

const CHUNKS_AHEAD = 8;
const BYTES_AHEAD = 8 << 20;

/** How a record points at an array. */
export interface ArrayReference {
  readonly type: ArrayType;
  readonly length: number;
  /** Values in each chunk but the last. */
  readonly chunkLength: number;
  readonly chunks: readonly string[];
  /** The only chunk of a small array, in base64. It lies in the record and not in the array store. */
  readonly inline?: string;
}

export class StoredArray<T extends NumericArray = Float64Array> extends ArraySource<T> {
  constructor(
    readonly reference: ArrayReference,
    private readonly reader: ChunkReader,
  ) {
    super();
  }

  get length(): number {
    return this.reference.length;
  }

  /** Fetches only the chunks that the range touches. */
  async read(start = 0, end = this.length): Promise<T> {
    this.#requireInside(start, end);
    const values = new ARRAY_TYPES[this.reference.type](end - start);
    let filled = 0;
    for await (const piece of this.pieces(start, end)) {
      values.set(piece, filled);
      filled += piece.length;
    }
    return values as T;
  }

  /** One for each chunk. The next few chunks are fetched and checked while the caller works. */
  override async *pieces(start = 0, end = this.length): AsyncGenerator<T> {
    this.#requireInside(start, end);
    const { type, chunkLength } = this.reference;
    const chunkBytes = chunkLength * ARRAY_TYPES[type].BYTES_PER_ELEMENT;
    const mostAhead = Math.min(CHUNKS_AHEAD, Math.ceil(BYTES_AHEAD / chunkBytes));
    const ahead: Promise<T>[] = [];
    // A range that would push much out of the cache goes through a few buffers, since fresh memory costs more than reading does.
    const isLong = ((end - start) / chunkLength) * chunkBytes > CACHED_BYTES / 4;
    const spares = Array.from({ length: isLong ? mostAhead + 1 : 0 }, () => Buffer.allocUnsafeSlow(chunkBytes + 64));
    let next = Math.floor(start / chunkLength);
    for (let first = next * chunkLength; first < end && start < end; first += chunkLength) {
      while (ahead.length <= mostAhead && next * chunkLength < end) {
        ahead.push(this.#chunk(next, spares[next % (mostAhead + 1)]));
        next++;
        // Its fault is thrown when its turn comes.
        ahead.at(-1)!.catch(() => {});
      }
      yield (await ahead.shift()!).subarray(Math.max(0, start - first), end - first) as T;
      // A fetch has several steps, and each starts only when the event loop turns.
      if (ahead.length > 0) await setImmediate();
    }
  }

  #requireInside(start: number, end: number): void {
    if (!(start >= 0 && start <= end && end <= this.length))
      throw new RangeError(`${start} to ${end} is outside an array of ${this.length}`);
  }

  async #chunk(index: number, spare?: Buffer): Promise<T> {
    const { type, length, chunkLength, chunks, inline } = this.reference;
    const name = chunks[index];
    const size = ARRAY_TYPES[type].BYTES_PER_ELEMENT;
    const count = Math.min(chunkLength, length - index * chunkLength);
    const content = inline ? decodeChunk(name, Buffer.from(inline, 'base64')) : await this.reader.read(name, spare);
    if (content.length !== count * size) throw damagedChunk(name, 'is not of the length that the catalogue gives');
    const aligned = content.byteOffset % size === 0 ? content : new Uint8Array(content);
    return new ARRAY_TYPES[type](aligned.buffer as ArrayBuffer, aligned.byteOffset, count) as T;
  }
}
