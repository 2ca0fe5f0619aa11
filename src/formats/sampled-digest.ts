import { createHash } from 'node:crypto';
import { whileOpen, type InputFile } from './input-file.js';

const PROBES = 64;
const PROBE_BYTES = 4096;
const piece = new Uint8Array(PROBE_BYTES);

/** Of evenly spread pieces of a file up to `end`, the first and last among them. A small file is covered whole. */
export function sampledDigest(file: InputFile, end = file.size): string {
  const hash = createHash('sha256');
  const count = Math.min(PROBES, Math.ceil(end / PROBE_BYTES));
  const length = Math.min(end, PROBE_BYTES);
  if (count === 0) return hash.digest('hex');
  whileOpen(file, () => {
    for (let probe = 0; probe < count; probe++) {
      const start = Math.floor((probe * (end - length)) / Math.max(1, count - 1));
      hash.update(piece.subarray(0, file.read(piece.subarray(0, length), start)));
    }
  });
  return hash.digest('hex');
}
