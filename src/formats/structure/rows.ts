/** A part of a file that is being written. */
export type Piece = string | Uint8Array;

const PIECE_BYTES = 1 << 16;
const LINE_FEED = 10;
const SPACE = 32;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
/** Room for the sign and the digits before the point, so that columns line up. */
const WHOLE_WIDTH = 5;
const HALF_DIGITS = 7;
const POWERS_OF_TEN = Array.from({ length: 2 * HALF_DIGITS + 1 }, (_, power) => 10 ** power);

/** Decimals for lengths, forces and moments. */
export const DECIMALS = 12;
/** Decimals for fractional coordinates, which a large cell magnifies. */
export const FRACTION_DECIMALS = 14;

/** Puts fields straight into bytes, which is several times quicker than joining the results of `toFixed`. */
export class RowWriter {
  #bytes = Buffer.allocUnsafe(256);
  #length = 0;

  get length(): number {
    return this.#length;
  }

  text(text: string): this {
    this.#reserve(3 * text.length);
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code > 127) {
        this.#length += this.#bytes.write(text.slice(index), this.#length);
        break;
      }
      this.#bytes[this.#length++] = code;
    }
    return this;
  }

  /** After at least one blank, with at most 14 decimals. Zero has no sign. */
  number(value: number, decimals = DECIMALS): this {
    const size = Math.abs(value);
    if (!(size < 1e9)) return this.text(` ${Number.isNaN(value) ? 'nan' : value.toExponential()}`);
    let whole = Math.floor(size);
    let fraction = Math.round((size - whole) * POWERS_OF_TEN[decimals]);
    if (fraction === POWERS_OF_TEN[decimals]) [whole, fraction] = [whole + 1, 0];
    let digits = 1;
    while (whole >= POWERS_OF_TEN[digits]) digits++;
    this.#reserve(32);
    for (let pad = Math.max(1, WHOLE_WIDTH - digits); pad > 0; pad--) this.#bytes[this.#length++] = SPACE;
    this.#bytes[this.#length++] = value < 0 && whole + fraction > 0 ? MINUS : SPACE;
    this.#digits(whole, digits);
    this.#bytes[this.#length++] = POINT;
    const high = Math.floor(fraction / POWERS_OF_TEN[HALF_DIGITS]);
    if (decimals > HALF_DIGITS) this.#digits(high, decimals - HALF_DIGITS);
    this.#digits(fraction - high * POWERS_OF_TEN[HALF_DIGITS], Math.min(decimals, HALF_DIGITS));
    return this;
  }

  /** Row `row` of a flat x, y, z list, times `factor`. */
  vector(flat: ArrayLike<number>, row: number, factor = 1, decimals = DECIMALS): this {
    for (let at = 3 * row; at < 3 * row + 3; at++) this.number(flat[at] * factor, decimals);
    return this;
  }

  /** T for each axis along which the atom may move. */
  moveFlags(fixed: Uint8Array | null, atom: number): this {
    for (let at = 3 * atom; at < 3 * atom + 3; at++) this.text(fixed?.[at] ? ' F' : ' T');
    return this;
  }

  endLine(): void {
    this.#reserve(1);
    this.#bytes[this.#length++] = LINE_FEED;
  }

  /** What has been written since the last call. */
  take(): Buffer {
    const piece = Buffer.from(this.#bytes.subarray(0, this.#length));
    this.#length = 0;
    return piece;
  }

  #digits(value: number, count: number): void {
    const bytes = this.#bytes;
    let rest = value | 0;
    for (let at = this.#length + count - 1; at >= this.#length; at--) {
      const next = (rest / 10) | 0;
      bytes[at] = ZERO + rest - 10 * next;
      rest = next;
    }
    this.#length += count;
  }

  #reserve(count: number): void {
    if (this.#length + count > this.#bytes.length) {
      this.#bytes = Buffer.concat([this.#bytes], 2 * (this.#length + count));
    }
  }
}

/** `count` lines, in pieces of tens of kilobytes. A row in which nothing is written gives no line. */
export function* rows(count: number, write: (row: RowWriter, index: number) => unknown): Generator<Piece> {
  const writer = new RowWriter();
  for (let index = 0; index < count; index++) {
    const before = writer.length;
    write(writer, index);
    if (writer.length > before) writer.endLine();
    if (writer.length >= PIECE_BYTES) yield writer.take();
  }
  if (writer.length > 0) yield writer.take();
}

/** A line for each cell vector, times `factor`. */
export function cellRows(vectors: readonly (readonly number[])[], factor: number): Generator<Piece> {
  return rows(3, (row, axis) => row.vector(vectors[axis], 0, factor));
}
