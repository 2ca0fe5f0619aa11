import { isAscii } from 'node:buffer';
import { reportProgress } from '../../domain/progress.js';
import { FormatError } from '../format-error.js';
import type { InputFile } from '../input-file.js';
import { decodeText, plainLine, plainStream, transcodedStream, wideEncodingOf, type ByteStream } from './encoding.js';
import type { PlainReader } from './plain-lines.js';

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const END_OF_FILE_MARK = 26;
const FIRST_WINDOW = 1 << 16;
const LARGEST_WINDOW = 1 << 20;
const LONGEST_LINE = 1 << 28;

/** Where to take up a file again: the `offset` and `line` of a line that was read before. */
export interface Bookmark {
  readonly offset: number;
  readonly line: number;
}

/**
 * Walks a text file of any size line by line, through a window of bytes. Byte-order marks, UTF-16 and the line ends
 * of every system are dealt with here, for all readers.
 */
export class LineReader {
  readonly file: string;
  /** The current line, from 1. */
  line: number;
  /** The current line is `bytes[start..end)`, without its line end; `bytes[end]` is a line feed. */
  protected bytes: Buffer;
  protected start = 0;
  protected end = 0;
  #stream: ByteStream;
  #next = 0;
  #filled = 0;
  #wholeLinesEnd = 0;
  #dropped: number;
  #exhausted = false;
  #ascii = true;
  #terminated = true;
  #repeat = false;
  #newline = LINE_FEED;

  /** A bookmark holds only in a file that is not UTF-16. */
  constructor(
    private readonly input: InputFile,
    from: Bookmark = { offset: 0, line: 1 },
  ) {
    this.file = input.name;
    this.line = from.line - 1;
    this.#dropped = from.offset;
    this.bytes = Buffer.allocUnsafe(Math.min(Math.max(input.size - from.offset, 0) + 64, FIRST_WINDOW));
    this.#stream = plainStream(input, from.offset);
    this.#refill();
    const wide = from.offset === 0 ? wideEncodingOf(this.bytes.subarray(0, this.#filled)) : null;
    if (wide) {
      this.#stream = transcodedStream(input, wide);
      this.#filled = 0;
      this.#refill();
    }
    const head = this.bytes.subarray(0, this.#filled);
    if (!head.includes(LINE_FEED) && head.includes(CARRIAGE_RETURN)) this.#newline = CARRIAGE_RETURN;
  }

  /** The byte at which the current line starts. */
  get offset(): number {
    return this.#dropped + this.start;
  }

  /** The byte at which the next line starts. */
  get nextOffset(): number {
    return this.#dropped + this.#next;
  }

  /** An upper bound on the bytes after the current line, to hold a header's claims against. */
  get remaining(): number {
    return Math.max(0, this.input.size - this.nextOffset);
  }

  /** False for a last line with no line end. In a program's output that means a cut, perhaps inside a number. */
  get isTerminated(): boolean {
    return this.#terminated;
  }

  /** Moves to the next line; false at the end of the file, where the line is left empty. */
  nextLine(): boolean {
    if (this.#repeat) {
      this.#repeat = false;
      return true;
    }
    let end = this.#findLineEnd(this.#next);
    while (end < 0 && !this.#exhausted) {
      const searched = this.#filled - this.#next;
      this.#refill();
      end = this.#findLineEnd(searched);
    }
    const { bytes } = this;
    const start = (this.start = this.#next);
    if (end < 0) {
      this.#next = end = this.#filled;
      if (end > start && bytes[end - 1] === END_OF_FILE_MARK) end--;
      if (end === start) {
        bytes[(this.end = end)] = LINE_FEED;
        return false;
      }
      this.#terminated = false;
    } else this.#next = end + 1;
    while (end > start && bytes[end - 1] === CARRIAGE_RETURN) end--;
    if (!this.#ascii) end = start + plainLine(bytes.subarray(start, end));
    bytes[(this.end = end)] = LINE_FEED;
    this.line++;
    return true;
  }

  /** Makes the next `nextLine` stay on the current line, for a reader that has looked one line too far. */
  unreadLine(): void {
    this.#repeat = true;
  }

  /** The whole current line. */
  text(): string {
    return this.slice(this.start, this.end);
  }

  /** Whether `text()` would give this, without making a string. It may say no for a file that is not ASCII. */
  isText(text: string): boolean {
    const { bytes, start } = this;
    if (!this.#ascii || this.end - start !== text.length) return false;
    for (let at = 0; at < text.length; at++) if (bytes[start + at] !== text.charCodeAt(at)) return false;
    return true;
  }

  fail(reason: string, diagnosticCode?: string): never {
    throw new FormatError(this.file, this.line || null, reason, diagnosticCode);
  }

  protected slice(start: number, end: number): string {
    return this.#ascii ? this.bytes.toString('latin1', start, end) : decodeText(this.bytes.subarray(start, end));
  }

  /**
   * Lets `read` fill its target from place `start` with the plain lines that follow in the window, and returns where
   * it stopped. Those lines are passed over, so `nextLine` has to come next.
   */
  takePlainLines(read: PlainReader, start: number): number {
    if (this.#repeat || this.#newline !== LINE_FEED || this.#next >= this.#wholeLinesEnd) return start;
    const progress = { offset: this.#next, filled: start, lines: 0 };
    read(this.bytes, this.#wholeLinesEnd, progress);
    this.#next = progress.offset;
    this.line += progress.lines;
    return progress.filled;
  }

  #findLineEnd(from: number): number {
    const { bytes } = this;
    const filled = this.#filled;
    const newline = this.#newline;
    for (let at = from; at < filled; at++) if (bytes[at] === newline) return at;
    return -1;
  }

  /** Drops the lines already read and reads on, widening the window for a large file or a long line. */
  #refill(): void {
    const kept = this.bytes.subarray(this.#next, this.#filled);
    const { length } = this.bytes;
    if (kept.length > LONGEST_LINE)
      throw new FormatError(this.file, this.line + 1, 'this line never ends. Is it a text file?');
    const isLarge = this.#filled > 0 && length < LARGEST_WINDOW && this.input.size > 4 * length;
    if (isLarge || length - kept.length < 32) this.bytes = Buffer.allocUnsafe(4 * length);
    kept.copy(this.bytes);
    const count = this.#stream(this.bytes.subarray(kept.length, -1));
    this.#dropped += this.#next;
    if (this.#dropped > LARGEST_WINDOW) reportProgress(`Reading ${this.file}`, this.#dropped / this.input.size);
    this.#next = 0;
    this.#filled = kept.length + count;
    this.#exhausted = count === 0;
    this.#wholeLinesEnd = this.bytes.subarray(0, this.#filled).lastIndexOf(LINE_FEED) + 1;
    this.#ascii = isAscii(this.bytes.subarray(0, this.#filled));
  }
}
