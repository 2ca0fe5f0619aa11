// The first touch of new memory can take several times as long as the work on it, so large arrays are used again.
// Shared memory is also freed late: only once every thread that has seen it has collected its garbage.

const IDLE_MS = 10_000;

let spares: ArrayBufferLike[] = [];
let idle: NodeJS.Timeout | undefined;

/** An array that other threads can share. It holds whatever its last user left in it. */
export function acquireArray(length: number): Float64Array {
  const bytes = length * Float64Array.BYTES_PER_ELEMENT;
  const at = spares.findIndex(({ byteLength }) => byteLength >= bytes);
  if (at < 0) spares = [];
  return new Float64Array(at < 0 ? new SharedArrayBuffer(bytes) : spares.splice(at, 1)[0], 0, length);
}

/** Call it only when no thread uses the array any more. The memory is freed unless it is needed again soon. */
export function releaseArray({ buffer }: Float64Array): void {
  spares.push(buffer);
  spares.sort((a, b) => a.byteLength - b.byteLength);
  clearTimeout(idle);
  idle = setTimeout(() => (spares = []), IDLE_MS).unref();
}
