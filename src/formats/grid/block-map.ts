import { countOf, describeShape, type Shape } from '../../domain/grid/geometry.js';
import type { InputFile } from '../input-file.js';
import { cutShort } from '../structure/reading.js';
import type { PlainReader } from '../text/plain-lines.js';
import { Scanner } from '../text/scanner.js';

/** A `make_blk.dat` file. */
export interface BlockMap {
  readonly file: string;
  /** Blocks along x, y and z. */
  readonly counts: Shape;
  /** The blocks of each process, counted from 0 with z fastest. */
  readonly processes: readonly Int32Array[];
}

/** Every number is written in the format I8, so one of eight digits touches the one before it. */
const WIDTH = 8;
const [LINE_FEED, SPACE, ZERO] = Buffer.from('\n 0');
const SHORTEST_ROW = '1 1'.length;

/** Stands on the same row with blanks between its columns, if they have fused. */
function withColumnsApart(scanner: Scanner): Scanner {
  const text = scanner.text().trimEnd();
  if (text.length % WIDTH !== 0 || !/[\d*]{9}/.test(text)) return scanner;
  const apart = Scanner.ofText(text.replace(/.{8}/g, ' $&'), scanner.file);
  apart.line = scanner.line;
  return apart;
}

function countIn(row: Scanner, what: string, least: number): number {
  const value = row.integer(what);
  return value >= least ? value : row.fail(`${what} cannot be ${value}.`);
}

/** The second column. The first only counts the rows. */
function blockIn(scanner: Scanner): number {
  scanner.number("a block's place in the list");
  const row = scanner.hasField() ? scanner : withColumnsApart(scanner);
  if (row !== scanner) row.word();
  return countIn(row, "a block's number", 1);
}

/** A number in the format I8; NaN for any other text. */
function fieldAt(bytes: Buffer, start: number): number {
  let at = start;
  while (at < start + WIDTH - 1 && bytes[at] === SPACE) at++;
  let value = 0;
  for (; at < start + WIDTH; at++)
    value = bytes[at] >= ZERO && bytes[at] <= ZERO + 9 ? 10 * value + bytes[at] - ZERO : NaN;
  return value;
}

/** Rows just as CONQUEST writes them, up to place `end` of `blocks`. It stops before any other row, and before any fault. */
function plainRows(blocks: Int32Array, end: number, isSeen: Uint8Array): PlainReader {
  return (bytes, limit, progress) => {
    while (progress.filled < end && progress.offset + 2 * WIDTH < limit) {
      const { offset } = progress;
      const block = fieldAt(bytes, offset + WIDTH) - 1;
      if (bytes[offset + 2 * WIDTH] !== LINE_FEED || Number.isNaN(fieldAt(bytes, offset)) || isSeen[block] !== 0)
        return;
      isSeen[block] = 1;
      blocks[progress.filled++] = block;
      progress.offset += 2 * WIDTH + 1;
      progress.lines++;
    }
  };
}

export function parseBlockMap(file: InputFile): BlockMap {
  const scanner = new Scanner(file);
  const nextRow = (): Scanner =>
    scanner.nextContentLine() ? scanner : cutShort(scanner, 'the file ends before every block is listed');
  nextRow();
  const count = (): number => countIn(scanner, 'a count of blocks', 1);
  const counts: Shape = [count(), count(), count()];
  const total = countOf(counts);
  if (total >= 10 ** WIDTH) scanner.fail(`${describeShape(counts)} blocks are more than this file can number.`);
  const processCount = countIn(nextRow(), 'the count of processes', 1);
  const isSeen = new Uint8Array(total);
  const blocks = new Int32Array(Math.min(total, Math.ceil(scanner.remaining / SHORTEST_ROW)));
  const processes: Int32Array[] = [];
  let listed = 0;
  while (processes.length < processCount) {
    const heading = withColumnsApart(nextRow());
    if (heading.integer("a process's number") !== processes.length + 1)
      scanner.fail(`expected process ${processes.length + 1} here.`);
    const first = listed;
    const end = first + countIn(heading, "a process's count of blocks", 0);
    const quickly = plainRows(blocks, end, isSeen);
    while ((listed = scanner.takePlainLines(quickly, listed)) < end) {
      const block = blockIn(nextRow());
      if (block > total) scanner.fail(`there is no block ${block} among ${describeShape(counts)}.`);
      if (isSeen[block - 1]++) scanner.fail(`block ${block} is listed twice.`);
      blocks[listed++] = block - 1;
    }
    processes.push(blocks.subarray(first, listed));
  }
  if (listed < total) scanner.fail(`only ${listed} of the ${total} blocks are listed.`);
  return { file: file.name, counts, processes };
}
