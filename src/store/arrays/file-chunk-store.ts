import { randomUUID } from 'node:crypto';
import { closeSync, constants, existsSync, fsync, open as openDescriptor, openSync, writeFile } from 'node:fs';
import { mkdir, open, readdir, readFile, rename, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { messageOf, UserError } from '../../domain/errors.js';
import { damagedChunk } from './chunk-format.js';
import { relativePathOf, type ChunkEntry, type ChunkStore } from './chunk-store.js';

/** Windows has no O_SYNC. */
const { O_WRONLY, O_CREAT, O_EXCL, O_SYNC } = constants;
const CHUNK_OR_PART = /^[\da-f]{64}(\.[\w-]+\.partial)?$/;

/** One file for each chunk, under a subfolder named after its first two digits. */
export class FileChunkStore implements ChunkStore {
  constructor(readonly folder: string) {}

  async get(name: string, spare?: Buffer): Promise<Buffer | null> {
    const path = this.#pathOf(name);
    try {
      return (spare && (await readInto(spare, path))) ?? (await readFile(path));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return null;
      throw error;
    }
  }

  has(name: string): Promise<boolean> {
    return Promise.resolve(existsSync(this.#pathOf(name)));
  }

  /** Written under another name and renamed, so that a chunk is whole or absent. */
  async put(name: string, chunk: Buffer): Promise<void> {
    const path = this.#pathOf(name);
    const partial = `${path}.${randomUUID()}.partial`;
    try {
      const made = !existsSync(dirname(path)) && (await mkdir(dirname(path), { recursive: true }));
      await writeSynced(partial, chunk);
      await rename(partial, path);
      await syncFolder(dirname(path));
      if (made) await Promise.all([syncFolder(this.folder), syncFolder(dirname(this.folder))]);
    } catch (error) {
      await rm(partial, { force: true }).catch(() => {});
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'ENOENT' && existsSync(dirname(path)))
        throw damagedChunk(name, 'was deleted while it was being written');
      const cause = code === 'ENOSPC' || code === 'EDQUOT' ? 'the disk is full' : messageOf(error);
      throw new UserError(
        'STORE_UNAVAILABLE',
        `Cannot write to the array store: ${cause}. What was stored before is intact.`,
      );
    }
  }

  delete(name: string): Promise<void> {
    return rm(this.#pathOf(name), { force: true });
  }

  async *list(): AsyncGenerator<ChunkEntry> {
    for (const prefix of (await readdir(this.folder)).filter((name) => /^[\da-f]{2}$/.test(name))) {
      for (const name of await readdir(join(this.folder, prefix))) {
        const stats = CHUNK_OR_PART.test(name) && (await stat(this.#pathOf(name)).catch(() => null));
        if (stats) yield { name, size: stats.size, writtenAt: stats.mtime };
      }
    }
  }

  #pathOf(name: string): string {
    return join(this.folder, relativePathOf(name));
  }
}

/** Null unless the target is larger than the file. */
async function readInto(target: Buffer, path: string): Promise<Buffer | null> {
  const handle = await open(path, 'r');
  try {
    for (let filled = 0; filled < target.length;) {
      const { bytesRead } = await handle.read(target, filled);
      if (bytesRead === 0) return target.subarray(0, filled);
      filled += bytesRead;
    }
    return null;
  } finally {
    await handle.close();
  }
}

// Each step on Node's pool of threads costs more than a quick call does, so only those that wait for the disk go there.

async function writeSynced(path: string, content: Buffer): Promise<void> {
  const descriptor = await promisify(openDescriptor)(path, O_WRONLY | O_CREAT | O_EXCL | (O_SYNC ?? 0));
  try {
    await promisify(writeFile)(descriptor, content);
    if (O_SYNC === undefined) await promisify(fsync)(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

async function syncFolder(path: string): Promise<void> {
  if (process.platform === 'win32') return;
  const descriptor = openSync(path, 'r');
  await promisify(fsync)(descriptor).finally(() => closeSync(descriptor));
}
