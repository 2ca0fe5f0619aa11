// The quick way to the blocks of a raw grid, for a file whose lines are all equally long.

import type { Task } from '../../domain/shared-work.js';
import { diskFile } from '../disk-file.js';
import { whileOpen, type InputFile } from '../input-file.js';
import { numberWindow } from '../text/plain-lines.js';

export const MAX_READ_BYTES = 1 << 18;
/** Reading this much in vain takes as long as one more call to the system. */
const LARGEST_GAP = 1 << 15;

/** The block at `places[i]` in a file becomes block `targets[i]` in memory. The places rise. */
export interface WantedBlocks {
  readonly places: Int32Array;
  readonly targets: Int32Array;
}

interface BlocksInFile extends WantedBlocks {
  readonly blockBytes: number;
}

export interface BlockJob extends BlocksInFile {
  readonly path: string;
  readonly name: string;
}

interface Destination {
  readonly held: Float64Array;
  readonly blockSize: number;
}

/** False on meeting any line that is not one plain number. */
export function readByPlace(
  file: InputFile,
  { places, targets, blockBytes }: BlocksInFile,
  { held, blockSize }: Destination,
): boolean {
  const window = numberWindow(blockSize);
  return whileOpen(file, () => {
    for (let at = 0, end = 1; at < places.length; end = at + 1) {
      const first = places[at];
      const isNear = (next: number): boolean =>
        (places[next] - places[next - 1] - 1) * blockBytes <= LARGEST_GAP &&
        (places[next] - first + 1) * blockBytes <= MAX_READ_BYTES;
      while (end < places.length && isNear(end)) end++;
      const length = (places[end - 1] - first + 1) * blockBytes;
      if (file.read(window.text.subarray(0, length), first * blockBytes) < length) return false;
      for (; at < end; at++) {
        const start = (places[at] - first) * blockBytes;
        if (!window.parse(start, start + blockBytes)) return false;
        held.set(window.values, targets[at] * blockSize);
      }
    }
    return true;
  });
}

/** `held` has to lie in shared memory. */
export const BLOCK_READING: Task<Destination, BlockJob, boolean> = {
  name: 'block reading',
  prepare: (destination) => (job) => readByPlace(diskFile(job.path, job.name), job, destination),
};
