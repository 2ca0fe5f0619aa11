import type { ArraySource } from '../arrays/array-source.js';
import { badInput } from '../errors.js';

/** MD step numbers, both ends included; `stride` takes every n-th record of those. */
export interface Window {
  readonly from?: number | null;
  readonly to?: number | null;
  readonly stride?: number | null;
}

/** The records that one ingest added. A column in which it found no number is left out. */
export interface Segment {
  readonly count: number;
  readonly columns: Readonly<Record<string, ArraySource>>;
}

export interface StepTableRecord {
  readonly file: string;
  /** The step of every record in the file's order, those that a restart replaced included. */
  readonly steps: Int32Array;
  /** How many numbers a record has in each column. */
  readonly widths: Readonly<Record<string, number>>;
  readonly segments: readonly Segment[];
  /** Where its reader stopped, in the reader's own terms. */
  readonly progress: object | null;
}

const VALUES_AT_ONCE = 1 << 15;

/** A record that goes back to an earlier step starts a new history there, and replaces all from that step on. */
function standingRecords(steps: Int32Array): Int32Array {
  const standing = new Int32Array(steps.length);
  let count = 0;
  for (let record = 0; record < steps.length; record++) {
    while (count > 0 && steps[standing[count - 1]] >= steps[record]) count--;
    standing[count++] = record;
  }
  return standing.subarray(0, count);
}

/** What one file holds for each MD step. Its rows are the records that stand after all restarts, by rising step. */
export class StepTable {
  readonly steps: Int32Array;
  readonly #records: Int32Array;

  constructor(readonly record: StepTableRecord) {
    this.#records = standingRecords(record.steps);
    this.steps = this.#records.map((at) => record.steps[at]);
  }

  has(column: string): boolean {
    return this.record.segments.some(({ columns }) => column in columns);
  }

  /** Null where there is no record of that step. */
  rowOf(step: number): number | null {
    const row = this.#firstRowFrom(step);
    return this.steps[row] === step ? row : null;
  }

  /** At least one. */
  rowsIn(window?: Window | null): Int32Array {
    const { first, stride } = this.requireRowsIn(window);
    return new Int32Array(this.countIn(window)).map((_, at) => first + at * stride);
  }

  countIn(window?: Window | null): number {
    const { first, end, stride } = this.requireRowsIn(window);
    return Math.ceil((end - first) / stride);
  }

  /** Where the rows of a window lie. It throws if there are none. */
  requireRowsIn(window?: Window | null): { first: number; end: number; stride: number } {
    const { from, to, stride } = window ?? {};
    if (stride != null && !(Number.isInteger(stride) && stride >= 1)) throw badInput('`stride` must be at least 1.');
    const [first, end] = [this.#firstRowFrom(from ?? -Infinity), this.#firstRowFrom((to ?? Infinity) + 1)];
    if (first >= end) {
      const range = `${this.steps[0]} to ${this.steps.at(-1)}`;
      throw badInput(`The window contains no record of ${this.record.file}, whose steps run from ${range}.`);
    }
    return { first, end, stride: stride ?? 1 };
  }

  stepsOf(rows: Int32Array): Int32Array {
    return rows.map((row) => this.steps[row]);
  }

  /** One column of some rising rows, end to end. NaN stands for what is missing. */
  async gather(column: string, rows: Int32Array): Promise<Float64Array> {
    const width = this.record.widths[column];
    const gathered = new Float64Array(rows.length * width).fill(NaN);
    await this.scan(column, rows, (values, start, at) => {
      for (let offset = 0; offset < width; offset++) gathered[at * width + offset] = values[start + offset];
    });
    return gathered;
  }

  /** A column of single numbers at some rising steps; NaN where a step has no record. */
  async valuesAt(column: string, steps: Int32Array): Promise<Float64Array> {
    const rows = steps.map((step) => this.rowOf(step) ?? -1);
    const found = await this.gather(
      column,
      rows.filter((row) => row >= 0),
    );
    let next = 0;
    return Float64Array.from(rows, (row) => (row < 0 ? NaN : found[next++]));
  }

  /** Visits the rising rows that have the column: that of `rows[at]` lies in `values` from `start`. */
  async scan(
    column: string,
    rows: Int32Array,
    visit: (values: Float64Array, start: number, at: number) => void,
  ): Promise<void> {
    const width = this.record.widths[column];
    let [at, base] = [0, 0];
    const place = (index: number): number => (index < rows.length ? this.#records[rows[index]] - base : Infinity);
    for (const { count, columns } of this.record.segments) {
      while (place(at) < count) {
        const first = place(at);
        let end = at + 1;
        while (place(end) < Math.min(count, first + VALUES_AT_ONCE / width)) end++;
        const values = await columns[column]?.read(first * width, (place(end - 1) + 1) * width);
        if (values) for (; at < end; at++) visit(values, (place(at) - first) * width, at);
        at = end;
      }
      base += count;
    }
  }

  #firstRowFrom(step: number): number {
    let [low, high] = [0, this.steps.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.steps[middle] < step) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
