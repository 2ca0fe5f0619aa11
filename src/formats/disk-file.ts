import { closeSync, openSync, readSync, statSync, type Stats } from 'node:fs';
import { FormatError } from './format-error.js';
import { memoryFile, type InputFile } from './input-file.js';

const CAUSES: Readonly<Record<string, string>> = {
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  ELOOP: 'its links form a loop',
  EIO: 'the disk reports an input/output error',
};

const SMALL_BYTES = 64 << 10;

/** An error of the file system, in plain words. */
export function causeOf(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return CAUSES[code ?? ''] ?? message;
}

/** A file on disk. It holds no descriptor between reads, so a reader can be dropped at any point. With `keepsSmall`, a small one is read once and kept. */
export function diskFile(path: string, name = path, stats?: Stats, keepsSmall = false): InputFile {
  const guarded = <T>(action: () => T): T => {
    try {
      return action();
    } catch (error) {
      throw new FormatError(name, null, `cannot be read: ${causeOf(error)}.`, 'UNREADABLE_FILE');
    }
  };
  const { size, mtimeMs } = stats ?? guarded(() => statSync(path));
  let held: number | null = null;
  const whileOpen = <T>(action: () => T): T => {
    if (held !== null) return action();
    held = guarded(() => openSync(path, 'r'));
    try {
      return action();
    } finally {
      closeSync(held);
      held = null;
    }
  };
  const read: InputFile['read'] = (target, position) => {
    const length = Math.min(target.length, size - position);
    return length > 0 ? whileOpen(() => guarded(() => readAt(held!, target, position, length))) : 0;
  };
  let whole: InputFile | undefined;
  const readKept: InputFile['read'] = (target, position) => {
    if (!whole) {
      const bytes = Buffer.allocUnsafe(size);
      whole = memoryFile(name, bytes.subarray(0, read(bytes, 0)));
    }
    return whole.read(target, position);
  };
  const isKept = keepsSmall && size <= SMALL_BYTES;
  return { name, diskPath: path, size, modifiedAt: mtimeMs, ...(isKept ? { read: readKept } : { read, whileOpen }) };
}

function readAt(descriptor: number, target: Uint8Array, position: number, length: number): number {
  let filled = 0;
  for (let count = -1; count !== 0 && filled < length; filled += count) {
    count = readSync(descriptor, target, filled, length - filled, position + filled);
  }
  return filled;
}
