import { createReadStream } from 'node:fs';
import { PassThrough, type Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { createGunzip } from 'node:zlib';
import { diskFile } from '../disk-file.js';
import { packingOf, UnsupportedVariant } from './variants.js';

type Bytes = AsyncIterable<Uint8Array>;

function through(source: Readable, decoder: NodeJS.ReadWriteStream): Bytes {
  const result = new PassThrough();
  for (const stream of [source, decoder]) stream.on('error', (error: Error) => result.destroy(error));
  return source.pipe(decoder).pipe(result);
}

export async function* unpackBzip2(source: Readable): Bytes {
  yield* through(source, (await import('unbzip2-stream')).default());
}

export const COMPRESSED_ENDING = /\.(gz|xz|bz2|zst)$/i;

/** A file's bytes, unpacked if they are gzip, xz, bzip2 or Zstandard. The content tells which, not the name. */
export async function* decompressed(path: string): Bytes {
  const packing = packingOf(diskFile(path));
  if (packing === 'Zstandard') {
    for (const piece of (await import('./zstandard.js')).unpackZstandard(diskFile(path))) {
      yield piece;
      // It reads synchronously, and would keep signals and timers waiting.
      await setImmediate();
    }
    return;
  }
  const source = createReadStream(path).on('error', () => {});
  try {
    if (packing === 'gzip') yield* through(source, createGunzip({ chunkSize: 1 << 18 }));
    else if (packing === 'xz') yield* (await import('./xz.js')).unpackXz(diskFile(path), source);
    else if (packing === 'bzip2') yield* unpackBzip2(source);
    else if (packing === null || packing === 'tar') yield* source;
    else throw new UnsupportedVariant(`packing by ${packing}`);
  } finally {
    source.destroy();
  }
}
