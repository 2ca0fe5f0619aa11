export type NumericArray = Float64Array | Float32Array | Int32Array | Uint16Array | Uint8Array;

export const ARRAY_TYPES = {
  f64: Float64Array,
  f32: Float32Array,
  i32: Int32Array,
  u16: Uint16Array,
  u8: Uint8Array,
} as const;
export type ArrayType = keyof typeof ARRAY_TYPES;
export type ArrayOf<K extends ArrayType> = {
  f64: Float64Array;
  f32: Float32Array;
  i32: Int32Array;
  u16: Uint16Array;
  u8: Uint8Array;
}[K];

export function arrayTypeOf(array: NumericArray): ArrayType {
  return (Object.keys(ARRAY_TYPES) as ArrayType[]).find((type) => array instanceof ARRAY_TYPES[type])!;
}

const PIECE_LENGTH = 1 << 20;

/** An array that may be too large for memory, read by ranges. */
export abstract class ArraySource<T extends NumericArray = Float64Array> {
  abstract readonly length: number;

  /** The result may be shared, and must not be changed. */
  abstract read(start?: number, end?: number): Promise<T>;

  /** For `readPieces`, where a source can do better than `read`. */
  pieces?(start: number, end: number): AsyncIterable<T>;
}

/** A range in pieces of any length. A piece must not be changed, and holds only until the next is asked for. */
export async function* readPieces<T extends NumericArray>(
  source: ArraySource<T>,
  start = 0,
  end = source.length,
): AsyncGenerator<T> {
  if (source.pieces) return yield* source.pieces(start, end);
  for (let at = start; at < end; at += PIECE_LENGTH) yield source.read(at, Math.min(end, at + PIECE_LENGTH));
}

export class MemoryArray<T extends NumericArray = Float64Array> extends ArraySource<T> {
  constructor(readonly values: T) {
    super();
  }

  get length(): number {
    return this.values.length;
  }

  read(start = 0, end = this.length): Promise<T> {
    return Promise.resolve(this.values.subarray(start, end) as T);
  }
}

export interface ArrayWriter<T extends NumericArray = Float64Array> {
  /** `values` may be reused once this has resolved. */
  append(values: T): Promise<void>;
  close(): Promise<ArraySource<T>>;
}

/** Where a reader puts bulk numbers as it meets them: memory for the library, the array store for an ingest. */
export interface ArraySink {
  /** `chunkLength` is how many values are stored, and so read back, together. */
  open<K extends ArrayType>(type: K, chunkLength?: number): ArrayWriter<ArrayOf<K>>;
}

export const memorySink: ArraySink = {
  open<K extends ArrayType>(type: K): ArrayWriter<ArrayOf<K>> {
    const parts: NumericArray[] = [];
    return {
      append(values) {
        parts.push(ARRAY_TYPES[type].from(values));
        return Promise.resolve();
      },
      close() {
        const whole = new ARRAY_TYPES[type](parts.reduce((sum, part) => sum + part.length, 0));
        let filled = 0;
        for (const part of parts.splice(0)) {
          whole.set(part, filled);
          filled += part.length;
        }
        return Promise.resolve(new MemoryArray(whole as ArrayOf<K>));
      },
    };
  },
};
