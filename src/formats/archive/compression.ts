import { createReadStream } from 'node:fs';
import { PassThrough, Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { createGunzip } from 'node:zlib';
import { readBytes } from '../input-file.js';
import { diskFile } from '../disk-file.js';

type Bytes = AsyncIterable<Uint8Array>;

interface Codec {
  readonly signature: RegExp;
  decode(source: Readable, path: string): Bytes;
}

function through(source: Readable, decoder: NodeJS.ReadWriteStream): Bytes {
  const result = new PassThrough();
  for (const stream of [source, decoder]) stream.on('error', (error: Error) => result.destroy(error));
  return source.pipe(decoder).pipe(result);
}

const CODECS: readonly Codec[] = [
  { signature: /^1f8b/, decode: (source) => through(source, createGunzip({ chunkSize: 1 << 18 })) },
  {
    signature: /^fd377a585a00/,
    async *decode(source) {
      const { XzReadableStream } = (await import('xz-decompress')).default;
      yield* Readable.fromWeb(new XzReadableStream(Readable.toWeb(source) as ReadableStream<Uint8Array>) as never);
    },
  },
  {
    signature: /^425a683\d/,
    async *decode(source) {
      yield* through(source, (await import('unbzip2-stream')).default());
    },
  },
  {
    signature: /^(28b52ffd|5.2a4d18)/,
    async *decode(_, path) {
      for (const piece of (await import('./zstandard.js')).unpackZstandard(diskFile(path))) {
        yield piece;
        // It reads synchronously, and would keep signals and timers waiting.
        await setImmediate();
      }
    },
  },
];

export const COMPRESSED_ENDING = /\.(gz|xz|bz2|zst)$/i;

/** A file's bytes, unpacked if they are gzip, xz, bzip2 or Zstandard. The content tells which, not the name. */
export async function* decompressed(path: string): Bytes {
  const head = readBytes(diskFile(path), 0, 6).toString('hex');
  const source = createReadStream(path).on('error', () => {});
  try {
    yield* CODECS.find(({ signature }) => signature.test(head))?.decode(source, path) ?? source;
  } finally {
    source.destroy();
  }
}
