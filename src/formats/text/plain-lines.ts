// The quick way through a large table. It takes only lines of ordinary numbers between blanks, and stops before any
// other line, which `Scanner` then reads with all its checks.

import { scaleDecimal } from './decimal.js';
import { isDigit } from './fortran-number.js';

/** How far a run of lines has been read. */
export interface Progress {
  /** The byte at which the next line starts. */
  offset: number;
  /** The place in the target of the next number. */
  filled: number;
  lines: number;
}

const LINE_FEED = 10;
const SPACE = 32;
const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const LOWER_E = 101;
/** Of a field in the format E13.5, with the byte after it and three to spare. */
const FIELD_BYTES = 16;

/**
 * Reads fields like ` -1.23456E-07`, which nearly every cube consists of, four bytes at a time. Each word is compared
 * with its pattern by exclusive or, which leaves a digit's value, and a sum then carries into the top bit of any byte
 * that is too large.
 */
function readCubeLines(view: DataView, limit: number, target: Float64Array, end: number, progress: Progress): void {
  let { offset, filled, lines } = progress;
  let at = offset;
  let next = filled;
  while (at + FIELD_BYTES <= limit && next < end) {
    const head = view.getInt32(at, true) ^ 0x2e302020; // "  0."
    const middle = view.getInt32(at + 4, true) ^ 0x30303030; // "0000"
    const tail = (view.getInt32(at + 8, true) | 0x2000) ^ 0x302b6530; // "0e+0"
    const last = view.getUint8(at + 12) ^ ZERO;
    const after = view.getUint8(at + 13);
    const sign = (head >> 8) & 0xff;
    const powerSign = (tail >> 16) & 0xff;
    const isNegative = sign & 1;
    const isSmall = (powerSign >> 1) & 1;
    const carries =
      (head + 0x7f76007f) | head | (middle + 0x76767676) | middle | (tail + 0x76007f76) | tail | (last + 0x76) | last;
    if ((carries & 0x80808080) | (sign ^ (isNegative * (SPACE ^ MINUS))) | (powerSign ^ (isSmall * (PLUS ^ MINUS))))
      break;
    const pairs = (Math.imul(middle, 10) + (middle >> 8)) & 0x00ff00ff;
    const mantissa = (head >> 16) * 100_000 + (pairs & 0xff) * 1000 + (pairs >> 16) * 10 + (tail & 0xff);
    const value = scaleDecimal(mantissa, ((tail >> 24) * 10 + last) * (1 - 2 * isSmall) - 5);
    if (Number.isNaN(value)) break;
    target[next++] = value * (1 - 2 * isNegative);
    at += 13;
    if (after === LINE_FEED) {
      offset = ++at;
      filled = next;
      lines++;
    }
  }
  progress.offset = offset;
  progress.filled = filled;
  progress.lines = lines;
}

/** Reads one line, if it is plain. There has to be a line feed after its start. */
function readLine(bytes: Buffer, target: Float64Array, end: number, progress: Progress): boolean {
  let { offset: at, filled: next } = progress;
  let byte = bytes[at];
  for (;;) {
    while (byte === SPACE || byte === 9 || byte === 13) byte = bytes[++at];
    if (byte === LINE_FEED) break;
    const isNegative = byte === MINUS;
    if (isNegative) byte = bytes[++at];
    if (!isDigit(byte) || next >= end) return false;
    let mantissa = 0;
    let exponent = 0;
    for (; isDigit(byte); byte = bytes[++at]) mantissa = mantissa * 10 + (byte - ZERO);
    if (byte === POINT) {
      for (byte = bytes[++at]; isDigit(byte); byte = bytes[++at], exponent--) mantissa = mantissa * 10 + (byte - ZERO);
    }
    if ((byte | SPACE) === LOWER_E) {
      const sign = bytes[++at];
      if ((sign !== MINUS && sign !== PLUS) || !isDigit(bytes[at + 1])) return false;
      let power = 0;
      for (byte = bytes[++at]; isDigit(byte); byte = bytes[++at]) power = power * 10 + (byte - ZERO);
      exponent += sign === MINUS ? -power : power;
    }
    const value = scaleDecimal(mantissa, exponent);
    if (byte > SPACE || Number.isNaN(value)) return false;
    target[next++] = isNegative ? -value : value;
  }
  progress.offset = at + 1;
  progress.filled = next;
  progress.lines++;
  return true;
}

/** Reads whole lines of `bytes[..limit)`, which ends in a line feed and has one left, for as long as they fit in `target[..end)`. */
export function readPlainLines(
  bytes: Buffer,
  limit: number,
  target: Float64Array,
  end: number,
  progress: Progress,
): void {
  if (!readLine(bytes, target, end, progress)) return;
  const view = new DataView(bytes.buffer, bytes.byteOffset, limit);
  do readCubeLines(view, limit, target, end, progress);
  while (progress.offset < limit && readLine(bytes, target, end, progress));
}
