import type { ArraySink, ArraySource, ArrayWriter } from '../../domain/arrays/array-source.js';
import type { Segment, StepTableRecord } from '../../domain/dynamics/step-table.js';

type Widths = StepTableRecord['widths'];
export type TableContent = Omit<StepTableRecord, 'file' | 'progress'>;

/** A record of a table: its columns end to end, in the order of the table's widths. */
export interface TableRow {
  readonly step: number;
  readonly widths: Widths;
  readonly values: ArrayLike<number>;
}

interface Column {
  readonly name: string;
  readonly width: number;
  readonly buffer: Float64Array;
  readonly writer: ArrayWriter;
  hasNumber: boolean;
  /** The missing values before its first number. They are written only if one comes. */
  unwritten: number;
}

/** 256 KiB: fetching one frame reads a chunk of each column. */
const CHUNK_LENGTH = 1 << 15;
/** A chunk costs a file and two syncs, so those of a column with at least so many values in a row are four times as long. */
const WIDE_COLUMN = 1 << 13;
/** A last segment with fewer values is written again with the new records, so that frequent ingests leave few. */
const SMALL_SEGMENT = 1 << 18;

const FEW_VALUES = 32;

/** Adds records to a table, as one more segment. */
class TableWriter {
  readonly #columns: Column[];
  readonly #capacity: number;
  readonly #steps: number[] = [];
  #segments: readonly Segment[];
  #buffered = 0;
  #count = 0;

  private constructor(
    sink: ArraySink,
    private readonly earlier: TableContent,
  ) {
    const widths = Object.entries(earlier.widths);
    this.#segments = earlier.segments;
    this.#capacity = Math.ceil(CHUNK_LENGTH / widths.reduce((sum, [, width]) => sum + width, 0));
    this.#columns = widths.map(([name, width]) => ({
      name,
      width,
      buffer: new Float64Array(this.#capacity * width),
      writer: sink.open('f64', width < WIDE_COLUMN ? CHUNK_LENGTH : 4 * CHUNK_LENGTH),
      hasNumber: false,
      unwritten: 0,
    }));
  }

  static async open(sink: ArraySink, widths: Widths, earlier: TableContent | null): Promise<TableWriter> {
    const writer = new TableWriter(sink, earlier ?? { widths, steps: new Int32Array(), segments: [] });
    await writer.#reopenSmallSegment();
    return writer;
  }

  /** Tells whether `flush` has to be called before the next. */
  add({ step, values }: TableRow): boolean {
    let from = 0;
    for (const { width, buffer } of this.#columns) {
      const start = this.#buffered * width;
      if (width > FEW_VALUES && values instanceof Float64Array)
        buffer.set(values.subarray(from, (from += width)), start);
      else for (let to = start; to < start + width; to++) buffer[to] = values[from++];
    }
    this.#steps.push(step);
    this.#count++;
    return ++this.#buffered === this.#capacity;
  }

  async flush(): Promise<void> {
    for (const column of this.#columns) await append(column, column.buffer.subarray(0, this.#buffered * column.width));
    this.#buffered = 0;
  }

  async close(): Promise<TableContent> {
    await this.flush();
    const columns: Record<string, ArraySource> = {};
    for (const { name, writer, hasNumber } of this.#columns) if (hasNumber) columns[name] = await writer.close();
    const { widths, steps: known } = this.earlier;
    const steps = new Int32Array(known.length + this.#steps.length);
    steps.set(known);
    steps.set(this.#steps, known.length);
    return { steps, widths, segments: [...this.#segments, { count: this.#count, columns }] };
  }

  async #reopenSmallSegment(): Promise<void> {
    const last = this.#segments.at(-1);
    if (!last || this.#columns.reduce((sum, { width }) => sum + width * last.count, 0) > SMALL_SEGMENT) return;
    for (const column of this.#columns) {
      const values = await last.columns[column.name]?.read();
      await append(column, values ?? new Float64Array(last.count * column.width).fill(NaN));
    }
    this.#segments = this.#segments.slice(0, -1);
    this.#count = last.count;
  }
}

function holdsNumber(values: Float64Array): boolean {
  for (let at = 0; at < values.length; at++) if (!Number.isNaN(values[at])) return true;
  return false;
}

async function append(column: Column, values: Float64Array): Promise<void> {
  if (!(column.hasNumber ||= holdsNumber(values))) {
    column.unwritten += values.length;
    return;
  }
  while (column.unwritten > 0) {
    const missing = new Float64Array(Math.min(column.unwritten, CHUNK_LENGTH)).fill(NaN);
    await column.writer.append(missing);
    column.unwritten -= missing.length;
  }
  await column.writer.append(values);
}

/** The earlier table with the rows added; null if there is neither. */
export async function writeTable(
  sink: ArraySink,
  rows: Iterable<TableRow>,
  earlier: TableContent | null = null,
): Promise<TableContent | null> {
  let writer: TableWriter | undefined;
  for (const row of rows) {
    writer ??= await TableWriter.open(sink, row.widths, earlier);
    if (writer.add(row)) await writer.flush();
  }
  return writer ? writer.close() : earlier;
}
