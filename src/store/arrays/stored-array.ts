import { ARRAY_TYPES, ArraySource, type ArrayType, type NumericArray } from '../../domain/arrays/array-source.js';
import { damagedChunk, decodeChunk } from './chunk-format.js';
import type { ChunkReader } from './chunk-reader.js';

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
    const { type, chunkLength, length } = this.reference;
    if (!(start >= 0 && start <= end && end <= length))
      throw new RangeError(`${start} to ${end} is outside an array of ${length}`);
    const size = ARRAY_TYPES[type].BYTES_PER_ELEMENT;
    const values = new ARRAY_TYPES[type](end - start);
    const bytes = new Uint8Array(values.buffer);
    for (let at = start; at < end;) {
      const index = Math.floor(at / chunkLength);
      const first = index * chunkLength;
      const last = Math.min(first + chunkLength, end);
      const content = await this.#content(index, (Math.min(first + chunkLength, length) - first) * size);
      bytes.set(content.subarray((at - first) * size, (last - first) * size), (at - start) * size);
      at = last;
    }
    return values as T;
  }

  async #content(index: number, byteLength: number): Promise<Uint8Array> {
    const { chunks, inline } = this.reference;
    const name = chunks[index];
    const content = inline ? decodeChunk(name, Buffer.from(inline, 'base64')) : await this.reader.read(name);
    if (content.length !== byteLength) throw damagedChunk(name, 'is not of the length that the catalogue gives');
    return content;
  }
}
