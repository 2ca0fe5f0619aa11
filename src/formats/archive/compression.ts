import { createReadStream } from 'node:fs';
import { PassThrough, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { readBytes } from '../input-file.js';
import { diskFile } from '../disk-file.js';

type Bytes = AsyncIterable<Uint8Array>;

interface Codec {
  readonly signature: RegExp;
  decode(source: Readable): Bytes;
}

/** Four bytes of Zstandard can stand for 128 KiB, so it is fed in small pieces to keep each result bounded. */
const ZSTD_PIECE = 1024;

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
    async *decode(source) {
      const ready: Uint8Array[] = [];
      const decoder = new (await import('fzstd')).Decompress((piece) => ready.push(piece.slice()));
      for await (const bytes of source as Bytes) {
        for (let at = 0; at < bytes.length; at += ZSTD_PIECE) {
          decoder.push(bytes.subarray(at, at + ZSTD_PIECE));
          yield* ready.splice(0);
        }
      }
      decoder.push(new Uint8Array(0), true);
      yield* ready;
    },
  },
];

export const COMPRESSED_ENDING = /\.(gz|xz|bz2|zst)$/i;

/** A file's bytes, unpacked if they are gzip, xz, bzip2 or Zstandard. The content tells which, not the name. */
export async function* decompressed(path: string): Bytes {
  const head = readBytes(diskFile(path), 0, 6).toString('hex');
  const source = createReadStream(path);
  try {
    yield* CODECS.find(({ signature }) => signature.test(head))?.decode(source) ?? source;
  } finally {
    source.destroy();
  }
}
