import { isUtf8 } from 'node:buffer';
import type { InputFile } from '../input-file.js';

/** Fills `target` with the next bytes of UTF-8 (or of a one-byte code page), and returns the count: 0 at the end. */
export type ByteStream = (target: Buffer) => number;

export type WideEncoding = 'utf-16le' | 'utf-16be';

/** UTF-16 as Windows saves it, known by its byte-order mark or by the zero half of its first two characters. */
export function wideEncodingOf(head: Uint8Array): WideEncoding | null {
  const [a, b, c, d] = head;
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return 'utf-16le';
  return (a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0) ? 'utf-16be' : null;
}

export function plainStream(file: InputFile, start: number): ByteStream {
  let position = start;
  return (target) => {
    const count = file.read(target, position);
    position += count;
    return count;
  };
}

/** `target` has to have room for at least 16 bytes. */
export function transcodedStream(file: InputFile, encoding: WideEncoding): ByteStream {
  const decoder = new TextDecoder(encoding);
  const source = plainStream(file, 0);
  return (target) => {
    const wide = Buffer.allocUnsafe(Math.floor(target.length / 2) - 4);
    for (let count = source(wide); count > 0; count = source(wide)) {
      const text = decoder.decode(wide.subarray(0, count), { stream: true });
      if (text) return target.write(text);
    }
    return 0;
  };
}

/** UTF-8 where it is valid, else Latin-1: only titles and comments hold such bytes. */
export function decodeText(bytes: Buffer): string {
  return bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
}

/**
 * Undoes what word processors and web pages do to numbers: typographic minus signs and spaces become plain ones,
 * and invisible marks go. The line is rewritten in place and its new length returned.
 */
export function plainLine(line: Buffer): number {
  const encoding = isUtf8(line) ? 'utf8' : 'latin1';
  const text = line
    .toString(encoding)
    .replace(/[\u00a0\u2002-\u200a\u202f\u3000]/g, ' ')
    .replace(/\u2212|(?<=^|[\s,]|\d[eEdD])\u2013(?=[\d.])/g, '-')
    .replace(/[\u200b\ufeff]/g, '');
  return line.write(text, encoding);
}
