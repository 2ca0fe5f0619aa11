/** The one entry that is no chunk: it says which database the store belongs to. It is never listed. */
export const OWNER_MARK = 'owner';

/** Where an entry lies in a folder or a bucket. Both have one layout, so either can be copied to the other as it is. */
export function relativePathOf(name: string): string {
  return name === OWNER_MARK ? name : `${name.slice(0, 2)}/${name}`;
}

export interface ChunkEntry {
  readonly name: string;
  readonly size: number;
  readonly writtenAt: Date;
}

/** Keeps encoded chunks by name. A failure to reach it is a `UserError` with the code STORE_UNAVAILABLE. */
export interface ChunkStore {
  /** Null if there is no such chunk. */
  /** A store may read the chunk into `spare`, if that is larger. */
  get(name: string, spare?: Buffer): Promise<Buffer | null>;
  has(name: string): Promise<boolean>;
  /** Durable once this resolves. */
  put(name: string, chunk: Buffer): Promise<void>;
  /** It is no fault if the chunk is gone already. */
  delete(name: string): Promise<void>;
  /** All chunks, and what interrupted writes left behind. */
  list(): AsyncIterable<ChunkEntry>;
  close?(): Promise<void>;
}
