export interface ChunkEntry {
  readonly name: string;
  readonly size: number;
  readonly writtenAt: Date;
}

/** Keeps encoded chunks by name. A failure to reach it is a `UserError` with the code STORE_UNAVAILABLE. */
export interface ChunkStore {
  /** Null if there is no such chunk. */
  get(name: string): Promise<Buffer | null>;
  has(name: string): Promise<boolean>;
  /** Durable once this resolves. */
  put(name: string, chunk: Buffer): Promise<void>;
  /** It is no fault if the chunk is gone already. */
  delete(name: string): Promise<void>;
  /** All chunks, and what interrupted writes left behind. */
  list(): AsyncIterable<ChunkEntry>;
  close?(): Promise<void>;
}
