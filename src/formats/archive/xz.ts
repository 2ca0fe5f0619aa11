import { Readable } from 'node:stream';
import { crc32 } from 'node:zlib';
import xz from 'xz-decompress';
import { messageOf } from '../../domain/errors.js';
import { readBytes, type InputFile } from '../input-file.js';
import { UnsupportedVariant } from './variants.js';

const SHA_256 = 10;
/** By the decoder's error codes, which it gives only for headers whose checksums are right. */
const VARIANTS: ReadonlyMap<string, string> = new Map([
  ['4', 'a dictionary of over 64 MiB'],
  ['6', 'a filter besides LZMA2'],
]);

/** `source` streams the same file. */
export async function* unpackXz(file: InputFile, source: Readable): AsyncGenerator<Uint8Array> {
  const header = readBytes(file, 0, 12);
  if (header.length === 12 && header[7] === SHA_256 && header.readUInt32LE(8) === crc32(header.subarray(6, 8))) {
    throw new UnsupportedVariant('xz with a SHA-256 check');
  }
  try {
    yield* Readable.fromWeb(new xz.XzReadableStream(Readable.toWeb(source) as ReadableStream<Uint8Array>) as never);
  } catch (error) {
    const code = /error code (\d+)/.exec(messageOf(error))?.[1];
    if (!code) throw error;
    const variant = VARIANTS.get(code);
    throw variant ? new UnsupportedVariant(`xz with ${variant}`) : new Error('it is damaged or cut short');
  }
}
