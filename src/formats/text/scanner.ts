import { memoryFile } from '../input-file.js';
import { parseLogical, scanNumber, type Cursor, type FixedFormat } from './fortran-number.js';
import { LineReader } from './line-reader.js';
import { numberLines } from './plain-lines.js';

const TAB = 9;
const SPACE = 32;
const CLOSING_BRACKET = 41;
const ASTERISK = 42;
const PLUS = 43;
const COMMA = 44;
const MINUS = 45;
const POINT = 46;
const FEW_VALUES = 16;

function isBlank(byte: number): boolean {
  return byte === SPACE || (byte >= TAB && byte <= 13);
}

/**
 * Reads the fields of each line as Fortran writes and reads them. `what` names a field in an error, like "the x
 * coordinate". Nothing here crosses a line end but `nextLine`, `nextContentLine`, `nextRow` and `fill`.
 */
export class Scanner extends LineReader {
  /** The lost values that `fill` has met, with the line of the first. */
  lost: { readonly line: number; count: number } | null = null;
  readonly #cursor: Cursor = { at: 0 };

  /** A scanner standing on the first line of a string. */
  static ofText(text: string, name = 'text'): Scanner {
    const scanner = new Scanner(memoryFile(name, text));
    scanner.nextLine();
    return scanner;
  }

  override nextLine(): boolean {
    const found = super.nextLine();
    this.#cursor.at = this.start;
    return found;
  }

  /** Moves to the next line that has a field. */
  nextContentLine(): boolean {
    while (this.nextLine()) if (this.hasField()) return true;
    return false;
  }

  /** Moves to the next line that has a field and does not start with one of the characters of `commentMarks`. */
  nextRow(commentMarks = '#'): boolean {
    while (this.nextContentLine()) {
      if (!commentMarks.includes(String.fromCharCode(this.bytes[this.#cursor.at]))) return true;
    }
    return false;
  }

  /** Skips blanks and commas, and tells whether anything is left on the line. */
  hasField(): boolean {
    const { bytes, end } = this;
    let at = this.#cursor.at;
    let commas = 0;
    for (; at < end; at++) {
      const byte = bytes[at];
      if (byte === SPACE) continue;
      if (byte === COMMA) commas++;
      else if (!isBlank(byte)) break;
    }
    this.#cursor.at = at;
    if (commas > 1 && at < end) this.fail('a value is missing between two commas.');
    return at < end;
  }

  /** Whether the next field starts with `prefix`, which is ASCII. */
  startsWith(prefix: string): boolean {
    const { bytes, end } = this;
    let at = this.#cursor.at;
    while (at < end && isBlank(bytes[at])) at++;
    for (let index = 0; index < prefix.length; index++)
      if (bytes[at + index] !== prefix.charCodeAt(index)) return false;
    return true;
  }

  /** Moves past the next occurrence of `marker` on the line, if there is one. */
  skipPast(marker: string): boolean {
    const found = this.bytes.subarray(this.#cursor.at, this.end).indexOf(marker);
    if (found >= 0) this.#cursor.at += found + Buffer.byteLength(marker);
    return found >= 0;
  }

  /** What is left of the line, trimmed. */
  rest(): string {
    const rest = this.slice(this.#cursor.at, this.end).trim();
    this.#cursor.at = this.end;
    return rest;
  }

  word(what = 'a word'): string {
    const start = this.#requireField(what);
    this.#cursor.at = this.#endOfWord(start);
    return this.slice(start, this.#cursor.at);
  }

  /** Whether the next field is a number, or a lost one. */
  hasNumber(): boolean {
    if (!this.hasField()) return false;
    const probe = { at: this.#cursor.at };
    scanNumber(this.bytes, probe);
    return probe.at > this.#cursor.at && this.#endsNumber(probe.at);
  }

  /** NaN for a lost value: asterisks, NaN or an infinity. The caller reports it. */
  number(what = 'a number', format?: FixedFormat): number {
    const start = this.#requireField(what);
    const value = scanNumber(this.bytes, this.#cursor, format);
    const { at } = this.#cursor;
    if (at === start || !isBlank(this.bytes[at])) this.#checkEnding(start, what, format);
    return value;
  }

  /** A number that the file is of no use without. */
  finite(what = 'a number', format?: FixedFormat): number {
    const start = this.#requireField(what);
    const value = this.number(what, format);
    if (Number.isNaN(value)) this.#reject(start, what);
    return value;
  }

  integer(what = 'a whole number'): number {
    const start = this.#requireField(what);
    const value = this.number(what);
    if (!Number.isSafeInteger(value)) this.#reject(start, what);
    return value;
  }

  logical(what = 'T or F'): boolean {
    const start = this.#requireField(what);
    const letter = this.bytes[start] | 32;
    if ((letter === 116 || letter === 102) && isBlank(this.bytes[start + 1])) {
      this.#cursor.at++;
      return letter === 116;
    }
    return parseLogical(this.word(what)) ?? this.#reject(start, what);
  }

  /** All the numbers left on the line. */
  numbers(what = 'a number', format?: FixedFormat): number[] {
    const values: number[] = [];
    while (this.hasField()) values.push(this.number(what, format));
    return values;
  }

  /**
   * The next `count` numbers. Where one run of asterisks may hide several columns and no format tells how many,
   * every value from there on is lost rather than shifted.
   */
  row(count: number, what = 'a number', format?: FixedFormat): number[] {
    const values: number[] = [];
    while (values.length < count) {
      const firstLost = values.findIndex(Number.isNaN);
      if (firstLost >= 0 && !this.hasNumber())
        return Array.from({ length: count }, (_, at) => (at < firstLost ? values[at] : NaN));
      values.push(this.number(what, format));
    }
    return values;
  }

  /** Reads numbers across lines into `target[start..end)`, and returns where it stopped: before `end` if the file did. */
  fill(target: Float64Array, start = 0, end = target.length, format?: FixedFormat): number {
    for (let at = start; at < end; at++) {
      if (!this.hasField()) {
        // The last value is left to `number`, so that the scanner ends up standing just after it.
        if (end - at > FEW_VALUES) at = this.takePlainLines(numberLines(target, end - 1), at);
        if (!this.nextContentLine()) return at;
      }
      target[at] = this.number('a number', format);
      if (Number.isNaN(target[at])) (this.lost ??= { line: this.line, count: 0 }).count++;
    }
    return end;
  }

  #requireField(what: string): number {
    if (!this.hasField()) this.fail(`expected ${what}, but the line ends.`);
    return this.#cursor.at;
  }

  #endOfWord(start: number): number {
    let at = start;
    while (at < this.end && !isBlank(this.bytes[at]) && this.bytes[at] !== COMMA) at++;
    return at;
  }

  #endsNumber(at: number): boolean {
    const byte = this.bytes[at];
    if (isBlank(byte) || byte === COMMA || byte === CLOSING_BRACKET || byte === ASTERISK) return true;
    if (this.bytes[at - 1] === ASTERISK) return true;
    const next = this.bytes[at + 1];
    return (byte === MINUS || byte === PLUS) && (next === POINT || (next >= 48 && next <= 57) || (next | 32) === 105);
  }

  #checkEnding(start: number, what: string, format?: FixedFormat): void {
    const { at } = this.#cursor;
    const isFused = format !== undefined && this.bytes[at] >= 48 && this.bytes[at] <= 57;
    if (at === start || !(isFused || this.#endsNumber(at))) this.#reject(start, what);
    if (this.bytes[at] !== COMMA || (start > this.start && this.bytes[start - 1] === COMMA)) return;
    const decimal = /^[+-]?\d+,\d+(?:[ed][+-]?\d+)?(?=[\s;]|$)/i.exec(
      this.slice(start, Math.min(this.end, start + 80)),
    );
    if (decimal) this.fail(`"${decimal[0]}" looks like a number with a decimal comma. Write it with a point.`);
  }

  #reject(start: number, what: string): never {
    const found = this.slice(start, Math.min(this.#endOfWord(start), start + 40));
    this.fail(`expected ${what}, but found ${JSON.stringify(found)}.`);
  }
}
