import type { Diagnostics } from '../diagnostics.js';
import { FormatError } from '../format-error.js';
import { cutShort } from '../structure/reading.js';
import type { Scanner } from '../text/scanner.js';

const FULL_EXPONENT = /\.\d+[ed][+-]\d\d+$/i;

/** Reads the values of a grid in turn, from the line after the scanner's, and holds them to their promised count. */
export class ValueReader {
  #taken = 0;
  #hasExponents = false;
  readonly #columns: { width: number; decimals: number };

  /** `promise` says where the count comes from, like "the header promises 8 values". Asterisks stand for one value in every `width` columns. */
  constructor(
    private readonly scanner: Scanner,
    private readonly count: number,
    private readonly promise: string,
    width = 13,
  ) {
    // Decimals vary, so fused digits are refused and not split.
    this.#columns = { width, decimals: Infinity };
    scanner.lost = null;
    if (scanner.nextContentLine())
      this.#hasExponents = scanner
        .text()
        .trim()
        .split(/\s+/, 3)
        .every((word) => FULL_EXPONENT.test(word));
    // A file too small for its promise is read to its end here, before anyone takes the memory for it.
    if (2 * count - 1 > scanner.remaining + scanner.nextOffset - scanner.offset) this.skipAll();
  }

  read(target: Float64Array): Float64Array {
    const filled = this.#fill(target);
    this.#taken += filled;
    if (filled < target.length) this.#cutShort(`the file ends after ${this.#taken}`);
    return target;
  }

  /** Reads the values that are left, and keeps none. */
  skipAll(): void {
    const scrap = new Float64Array(1 << 12);
    while (this.#taken < this.count) this.read(scrap.subarray(0, this.count - this.#taken));
  }

  /** Reads to the end of a file that is padded with zeros after its last value. */
  skipZeros(): void {
    const value = new Float64Array(1);
    while (this.#fill(value) > 0) {
      if (value[0] !== 0) this.scanner.fail(`${this.promise}, but more follow that are not 0.`, 'GRID_TOO_LONG');
    }
  }

  /** Call it after the last value. */
  finish(diagnostics: Diagnostics): void {
    const { scanner } = this;
    if (!scanner.isTerminated && this.#hasExponents && !scanner.lost && !FULL_EXPONENT.test(scanner.text().trim()))
      this.#cutShort('the file ends inside the last');
    const isOnNewLine = !scanner.hasField() && scanner.nextContentLine();
    if (scanner.hasNumber()) scanner.fail(`${this.promise}, but more follow.`, 'GRID_TOO_LONG');
    if (isOnNewLine) scanner.unreadLine();
    if (!scanner.lost) return;
    const message = `${scanner.lost.count} of the ${this.count} values are lost (Inf, NaN, asterisks or beyond 1e100), the first on this line. They are kept as missing.`;
    diagnostics.warning('LOST_VALUE', message, { file: scanner.file, line: scanner.lost.line });
  }

  #fill(target: Float64Array): number {
    try {
      return this.scanner.fill(target, 0, target.length, this.#columns);
    } catch (error) {
      if (error instanceof FormatError && this.scanner.startsWith('END_')) this.#cutShort('it ends here with fewer');
      throw error;
    }
  }

  #cutShort(fact: string): never {
    cutShort(this.scanner, `${this.promise}, but ${fact}`);
  }
}
