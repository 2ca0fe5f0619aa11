// Tells packed files by their first bytes, and names the kinds that cannot be read.

import { messageOf } from '../../domain/errors.js';
import { readBytes, type InputFile } from '../input-file.js';

/** A file that may well be sound, but is packed in a way that is not read. */
export class UnsupportedVariant extends Error {
  constructor(variant: string) {
    super(`${variant} is not supported`);
  }
}

/** Why a file cannot be unpacked, and what to do about it. */
export function unpackingFailure(error: unknown): string {
  const wayOut =
    error instanceof UnsupportedVariant
      ? 'Unpack it yourself, or pack it again with gzip.'
      : (error as NodeJS.ErrnoException).code === 'ENOSPC'
        ? 'Set TMPDIR to a disk with more room.'
        : 'Was it copied in full?';
  return `cannot be unpacked: ${messageOf(error).replace(/\.$/, '')}. ${wayOut}`;
}

/** Each is matched against the first bytes, in hexadecimal. */
const SIGNATURES = {
  gzip: /^1f8b/,
  xz: /^fd377a585a00/,
  bzip2: /^425a683\d/,
  Zstandard: /^(28b52ffd|5.2a4d18)/,
  zip: /^504b0(304|506|708)/,
  tar: /^.{514}7573746172(00|2020)/,
  '7-Zip': /^377abcaf271c/,
  RAR: /^526172211a07/,
  LZ4: /^(04224d18|02214c18)/,
  lzip: /^4c5a495001/,
  lzop: /^894c5a4f00/,
  'LZMA (.lzma)': /^5d0000/,
  'compress (.Z)': /^1f9d/,
} as const;
export type Packing = keyof typeof SIGNATURES;

/** Null for a plain file. */
export function packingOf(file: InputFile): Packing | null {
  const head = readBytes(file, 0, 264).toString('hex');
  return (Object.keys(SIGNATURES) as Packing[]).find((name) => SIGNATURES[name].test(head)) ?? null;
}
