/** Bytes with a name, wherever they lie. Reading throws a `FormatError` if the file cannot be opened. */
export interface InputFile {
  /** As diagnostics name it: relative to the run's folder. */
  readonly name: string;
  /** Where another thread can open it, if it lies on a disk just as it is read. */
  readonly diskPath?: string;
  /** When it was first seen. Bytes that a running job appends later are not read. */
  readonly size: number;
  /** Milliseconds since 1970, where known. Copying an archive may have reset it. */
  readonly modifiedAt: number | null;
  /** Fills `target` from `position` and returns the count, which falls short only at the end of the file. */
  read(target: Uint8Array, position: number): number;
  /** Makes the reads of `action` cheaper, where they are many and small. */
  whileOpen?<T>(action: () => T): T;
}

export function memoryFile(name: string, content: string | Uint8Array): InputFile {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  return {
    name,
    size: bytes.length,
    modifiedAt: null,
    read(target, position) {
      const part = bytes.subarray(position, position + target.length);
      target.set(part);
      return part.length;
    },
  };
}

export function whileOpen<T>(file: InputFile, action: () => T): T {
  return file.whileOpen ? file.whileOpen(action) : action();
}

/** Up to `length` bytes from `position`. */
export function readBytes(file: InputFile, position = 0, length = file.size): Buffer {
  const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, file.size - position)));
  return bytes.subarray(0, file.read(bytes, position));
}

const PIECE_BYTES = 1 << 20;

/** The whole file, a piece at a time. */
export function* piecesOf(file: InputFile): Generator<Buffer> {
  for (let start = 0; start < file.size; start += PIECE_BYTES) yield readBytes(file, start, PIECE_BYTES);
}
