import { FormatError } from '../format-error.js';
import { readBytes, type InputFile } from '../input-file.js';
import { Scanner } from '../text/scanner.js';

/** The records of a coefficient file. `what` names the one expected, for an error. */
export interface Records {
  /** What comes next: one whole number, a band with its energy, anything else, or the end of the file. */
  peek(): 'integer' | 'band' | 'other' | 'end';
  integer(what: string): number;
  band(): { band: number; energy: number };
  /** Reads complex numbers into `target[start..end)`, real and imaginary parts in turn. */
  coefficients(target: Float64Array, start: number, end: number): void;
  fail(reason: string, diagnosticCode?: string): never;
}

const MARKER = 4;
const LENGTHS = { integer: 4, band: 12, complex: 16 };
const WINDOW = 1 << 16;
const A_BAND = 'a band and its energy';
const A_COEFFICIENT = 'a coefficient';

function failCut(records: Records, what: string): never {
  return records.fail(`the file ends where ${what} should be. Was it copied in full?`, 'TRUNCATED_FILE');
}

function failLost(records: Records, what: string): never {
  return records.fail(`${what} is not a number.`, 'LOST_VALUE');
}

function failUnexpected(records: Records, what: string): never {
  const reason = `expected ${what} here. Is the file damaged, or of a run with other atoms or another basis?`;
  return records.fail(reason);
}

/** Fortran sequential records, each between two copies of its length. */
class BinaryRecords implements Records {
  #view: DataView = new DataView(new ArrayBuffer(0));
  #viewStart = 0;
  #position = 0;

  constructor(
    private readonly file: InputFile,
    private readonly littleEndian: boolean,
  ) {}

  peek(): ReturnType<Records['peek']> {
    if (this.#position >= this.file.size) return 'end';
    const length = this.#nextLength('a record');
    return length === LENGTHS.integer ? 'integer' : length === LENGTHS.band ? 'band' : 'other';
  }

  integer(what: string): number {
    const at = this.#take(LENGTHS.integer, what);
    return this.#view.getInt32(at, this.littleEndian);
  }

  band(): { band: number; energy: number } {
    const at = this.#take(LENGTHS.band, A_BAND);
    return { band: this.#view.getInt32(at, this.littleEndian), energy: this.#finite(at + 4, "a band's energy") };
  }

  coefficients(target: Float64Array, start: number, end: number): void {
    for (let index = start; index < end; index += 2) {
      const at = this.#take(LENGTHS.complex, A_COEFFICIENT);
      target[index] = this.#finite(at, A_COEFFICIENT);
      target[index + 1] = this.#finite(at + 8, A_COEFFICIENT);
    }
  }

  fail(reason: string, diagnosticCode?: string): never {
    throw new FormatError(this.file.name, null, `at byte ${this.#position}, ${reason}`, diagnosticCode);
  }

  #finite(at: number, what: string): number {
    const value = this.#view.getFloat64(at, this.littleEndian);
    return Number.isFinite(value) ? value : failLost(this, what);
  }

  #nextLength(what: string): number {
    const at = this.#reach(MARKER, what);
    return this.#view.getInt32(at, this.littleEndian);
  }

  /** Moves past a record, and gives the place of its content in the view. */
  #take(length: number, what: string): number {
    if (this.#nextLength(what) !== length) failUnexpected(this, what);
    const at = this.#reach(length + 2 * MARKER, what) + MARKER;
    if (this.#view.getInt32(at + length, this.littleEndian) !== length) failUnexpected(this, what);
    this.#position += length + 2 * MARKER;
    return at;
  }

  #reach(length: number, what: string): number {
    if (this.#position + length > this.#viewStart + this.#view.byteLength) {
      const bytes = readBytes(this.file, this.#position, WINDOW);
      if (bytes.length < length) failCut(this, what);
      this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
      this.#viewStart = this.#position;
    }
    return this.#position - this.#viewStart;
  }
}

/** List-directed output, a record to a line. */
class TextRecords extends Scanner implements Records {
  #isAhead = false;

  peek(): ReturnType<Records['peek']> {
    this.#isAhead ||= this.nextContentLine();
    if (!this.#isAhead) return 'end';
    if (this.startsWith('(')) return 'other';
    return /^\s*\S+\s*$/.test(this.text()) ? 'integer' : 'band';
  }

  override integer(what: string): number {
    this.#take('integer', what);
    return super.integer(what);
  }

  band(): { band: number; energy: number } {
    this.#take('band', A_BAND);
    return { band: super.integer(A_BAND), energy: this.#finite("a band's energy") };
  }

  coefficients(target: Float64Array, start: number, end: number): void {
    for (let index = start; index < end; index += 2) {
      this.#take('other', A_COEFFICIENT);
      if (!this.isTerminated && !this.text().includes(')')) failCut(this, 'the end of a coefficient');
      this.skipPast('(');
      target[index] = this.#finite(A_COEFFICIENT);
      // Some compilers break a long complex number after its comma.
      if (!this.hasField() && !this.nextContentLine()) failCut(this, 'the end of a coefficient');
      target[index + 1] = this.#finite(A_COEFFICIENT);
      if (!this.startsWith(')')) failUnexpected(this, 'the bracket that ends a coefficient');
    }
  }

  #finite(what: string): number {
    const value = this.number(what);
    return Number.isNaN(value) ? failLost(this, what) : value;
  }

  #take(kind: ReturnType<Records['peek']>, what: string): void {
    const found = this.peek();
    // Only a coefficient shows by its bracket whether a last line is whole.
    if (found === 'end' || (found !== 'other' && !this.isTerminated)) failCut(this, what);
    if (found !== kind) failUnexpected(this, what);
    this.#isAhead = false;
  }
}

/** Binary in either byte order, or text, as the content shows. */
export function openRecords(file: InputFile): Records {
  const head = readBytes(file, 0, MARKER);
  if (head.length === MARKER && head.readInt32LE() === LENGTHS.integer) return new BinaryRecords(file, true);
  if (head.length === MARKER && head.readInt32BE() === LENGTHS.integer) return new BinaryRecords(file, false);
  return new TextRecords(file);
}
