import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { messageOf, UserError } from '../../domain/errors.js';
import type { ChunkEntry, ChunkStore } from './chunk-store.js';

const MEMORY_BYTES = 256 << 20;

interface FilePart {
  readonly position: number;
  readonly length: number;
}

/**
 * Chunks that last as long as one command. What exceeds `memoryBytes` goes to a file that has no name, so nothing stays
 * behind even if the process is killed. A chunk that it lacks is read from `beneath`, which is never changed.
 */
export class TemporaryChunkStore implements ChunkStore {
  readonly #chunks = new Map<string, Buffer | FilePart>();
  #descriptor: number | undefined;
  #fileBytes = 0;

  constructor(
    private readonly beneath: ChunkStore | null = null,
    private memoryBytes = MEMORY_BYTES,
  ) {}

  async get(name: string, spare?: Buffer): Promise<Buffer | null> {
    const entry = this.#chunks.get(name);
    if (!entry) return (await this.beneath?.get(name, spare)) ?? null;
    if (Buffer.isBuffer(entry)) return entry;
    const chunk = Buffer.allocUnsafe(entry.length);
    return chunk.subarray(0, readSync(this.#descriptor!, chunk, 0, entry.length, entry.position));
  }

  async has(name: string): Promise<boolean> {
    return this.#chunks.has(name);
  }

  async put(name: string, chunk: Buffer): Promise<void> {
    this.memoryBytes -= chunk.length;
    // The caller uses the buffer again.
    this.#chunks.set(name, this.memoryBytes >= 0 ? Buffer.from(chunk) : this.#write(chunk));
  }

  async delete(name: string): Promise<void> {
    this.#chunks.delete(name);
  }

  async *list(): AsyncIterable<ChunkEntry> {
    for (const [name, { length }] of this.#chunks) yield { name, size: length, writtenAt: new Date() };
  }

  async close(): Promise<void> {
    this.#chunks.clear();
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }

  #write(chunk: Buffer): FilePart {
    const position = this.#fileBytes;
    try {
      if (this.#descriptor === undefined) {
        const path = join(tmpdir(), `conquestdb-${randomUUID()}`);
        this.#descriptor = openSync(path, 'wx+', 0o600);
        unlinkSync(path);
      }
      for (let done = 0; done < chunk.length;)
        done += writeSync(this.#descriptor, chunk, done, chunk.length - done, position + done);
    } catch (error) {
      const cause = `Cannot keep the numbers in ${tmpdir()} while they are used: ${messageOf(error)}.`;
      throw new UserError('STORE_UNAVAILABLE', `${cause} Set TMPDIR to a folder with more room.`);
    }
    this.#fileBytes += chunk.length;
    return { position, length: chunk.length };
  }
}
