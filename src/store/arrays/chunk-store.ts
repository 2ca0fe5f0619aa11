/** Keeps encoded chunks by name. */
export interface ChunkStore {
  /** Null if there is no such chunk. */
  get(name: string): Promise<Buffer | null>;
  /** Whether the chunk is there, so that it need not be written again. */
  claim(name: string): Promise<boolean>;
  /** Durable once this resolves. */
  put(name: string, chunk: Buffer): Promise<void>;
}
