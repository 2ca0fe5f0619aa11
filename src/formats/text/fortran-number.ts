import { scaleDecimal } from './decimal.js';

/** A Fortran edit descriptor, `Fw.d` or `Ew.d`. It tells columns apart that have fused or overflowed. */
export interface FixedFormat {
  readonly width: number;
  readonly decimals: number;
}

export interface Cursor {
  at: number;
}

const ASTERISK = 42;
const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;

/** A number beyond this is damage, and could overflow unseen in a sum, a square or a change of unit. */
const LARGEST = 1e100;

function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

/**
 * Reads the number at `cursor.at`, correctly rounded, and moves the cursor past it; where there is none, the cursor
 * stays. A lost value (asterisks, NaN, an infinity, or beyond `LARGEST`) gives NaN. The bytes have to end in one that
 * no number holds.
 */
export function scanNumber(bytes: Buffer, cursor: Cursor, format?: FixedFormat): number {
  let at = cursor.at;
  let byte = bytes[at];
  const negative = byte === MINUS;
  if (negative || byte === PLUS) byte = bytes[++at];
  const digitsStart = at;
  let mantissa = 0;
  for (; isDigit(byte); byte = bytes[++at]) mantissa = mantissa * 10 + (byte - ZERO);
  let digits = at - digitsStart;
  let exponent = 0;
  const hasPoint = byte === POINT;
  if (hasPoint) {
    const first = ++at;
    const last = format ? endOfDecimals(bytes, first, format.decimals) : Infinity;
    for (byte = bytes[at]; isDigit(byte) && at < last; byte = bytes[++at]) mantissa = mantissa * 10 + (byte - ZERO);
    exponent = first - at;
    digits -= exponent;
  }
  if (digits === 0) return scanLost(bytes, cursor, digitsStart, format);
  const digitsEnd = at;
  let power = 0;
  const letter = byte | 32;
  const isMarked = letter === 101 || letter === 100;
  if (isMarked || (hasPoint && (byte === MINUS || byte === PLUS) && isBareExponent(bytes, at + 1))) {
    let next = isMarked ? at + 1 : at;
    const sign = bytes[next] === MINUS ? -1 : 1;
    if (bytes[next] === MINUS || bytes[next] === PLUS) next++;
    if (isDigit(bytes[next])) {
      const last = format && isMarked ? endOfDecimals(bytes, next, 2) : Infinity;
      for (at = next; isDigit(bytes[at]) && at < last; at++) power = power * 10 + (bytes[at] - ZERO);
      power *= sign;
      exponent += power;
    }
  }
  cursor.at = at;
  let value = scaleDecimal(mantissa, exponent);
  if (Number.isNaN(value)) value = Number(`${bytes.toString('latin1', digitsStart, digitsEnd)}e${power}`);
  if (value > LARGEST) return NaN;
  return negative ? -value : value;
}

/** Digits that run into a second point belong in part to the next column, which starts after `count` of them. */
function endOfDecimals(bytes: Buffer, first: number, count: number): number {
  let at = first;
  while (isDigit(bytes[at])) at++;
  return bytes[at] === POINT ? Math.min(at, first + count) : at;
}

/** Fortran drops the letter of a three-digit exponent: `0.33004-101`. In `1.5-101.2` a second number starts. */
function isBareExponent(bytes: Buffer, at: number): boolean {
  const hasThreeDigits = isDigit(bytes[at]) && isDigit(bytes[at + 1]) && isDigit(bytes[at + 2]);
  return hasThreeDigits && bytes[at] !== ZERO && !isDigit(bytes[at + 3]) && bytes[at + 3] !== POINT;
}

function scanLost(bytes: Buffer, cursor: Cursor, afterSign: number, format?: FixedFormat): number {
  if (bytes[cursor.at] === ASTERISK) {
    const last = cursor.at + (format?.width ?? Infinity);
    while (bytes[cursor.at] === ASTERISK && cursor.at < last) cursor.at++;
  } else {
    const word = /^(?:nan|inf(?:inity)?)(?![a-z])/i.exec(bytes.toString('latin1', afterSign, afterSign + 9));
    if (word) cursor.at = afterSign + word[0].length;
  }
  return NaN;
}

/** The number that a word spells; null if it is lost or is no number. */
export function parseNumber(word: string): number | null {
  const bytes = Buffer.from(`${word.trim()}\n`);
  const cursor = { at: 0 };
  const value = scanNumber(bytes, cursor);
  return cursor.at === bytes.length - 1 && !Number.isNaN(value) ? value : null;
}

/** `T`, `.TRUE.`, `false` and the like; null for any other word. */
export function parseLogical(word: string): boolean | null {
  if (/^\.?(t|true)\.?$/i.test(word)) return true;
  return /^\.?(f|false)\.?$/i.test(word) ? false : null;
}
