// The quick way through a large table, in WebAssembly. It takes only plain lines, and stops before any other, which
// `Scanner` then reads with all its checks.

import { kernelMaker, memoryOf, type WasmKernel } from '../../domain/math/wasm.js';
import { powerOfTen } from './decimal.js';
import { KERNEL_BYTES } from './generated/kernel.js';

/** How far a run of lines has been read. */
export interface Progress {
  /** The byte at which the next line starts. */
  offset: number;
  /** The place in the target of the next number or atom. */
  filled: number;
  lines: number;
}

/** Reads on in `bytes[..limit)`, which ends in a line feed. */
export type PlainReader = (bytes: Buffer, limit: number, progress: Progress) => void;

export interface AtomRows {
  /** Three for each atom. */
  readonly values: Float64Array;
  /** From 0. */
  readonly speciesIndices: Uint16Array;
  /** x, y, z for each atom: 1 where it may not move. Null while all may. */
  fixed: Uint8Array | null;
}

/** What kernel/index.as.ts exports. */
interface Kernel extends WasmKernel {
  readonly linesRead: () => number;
  readonly itemsRead: () => number;
  readonly readNumberLines: (at: number, limit: number, room: number, values: number) => number;
  readonly readNumberColumn: (at: number, limit: number, count: number, values: number) => number;
  readonly readFrameRows: (at: number, limit: number, room: number, first: number, ...columns: number[]) => number;
  readonly readAtomRows: (at: number, limit: number, room: number, ...columnsAndMostSpecies: number[]) => number;
}

const LINE_FEED = 10;
/** Pieces start small, so that little is copied in vain where few lines are plain. */
const FIRST_PIECE = 1 << 9;
const USUAL_PIECE = 1 << 15;
const LONGEST_LINE = 1 << 20;

// Addresses in the kernel, after its own data. A number takes at least 2 bytes of text, and an atom more than 8.
const TEXT = 1 << 16;
const VALUES = TEXT + LONGEST_LINE + 64;
const SPECIES = VALUES + 4 * LONGEST_LINE;
const FIXED = SPECIES + LONGEST_LINE / 4;
const END = FIXED + LONGEST_LINE / 2;

let loaded: { kernel: Kernel; memory: Buffer } | undefined;

function load(): NonNullable<typeof loaded> {
  const kernel = kernelMaker<Kernel>(KERNEL_BYTES)({ 'decimal.as': { powerOfTen } });
  return { kernel, memory: Buffer.from(memoryOf(kernel, END)) };
}

function inPieces(
  read: (kernel: Kernel, limit: number, filled: number) => number,
  keep: (memory: ArrayBufferLike, count: number, filled: number) => void,
): PlainReader {
  return (bytes, limit, progress) => {
    const { kernel, memory } = (loaded ??= load());
    for (let size = FIRST_PIECE; progress.offset < limit; size = Math.min(4 * size, USUAL_PIECE)) {
      const { offset, filled } = progress;
      const end = bytes.indexOf(LINE_FEED, Math.min(offset + size, limit - 1)) + 1;
      if (end - offset > LONGEST_LINE) return;
      bytes.copy(memory, TEXT, offset, end);
      progress.offset += read(kernel, TEXT + end - offset, filled) - TEXT;
      progress.lines += kernel.linesRead();
      progress.filled += kernel.itemsRead();
      if (progress.filled > filled) keep(memory.buffer, progress.filled - filled, filled);
      if (progress.offset < end) return;
    }
  };
}

/** Lines of ordinary numbers between blanks, for as long as they fit in `target[..end)`. */
export function numberLines(target: Float64Array, end: number): PlainReader {
  return inPieces(
    (kernel, limit, filled) => kernel.readNumberLines(TEXT, limit, Math.min(end - filled, LONGEST_LINE), VALUES),
    (memory, count, filled) => target.set(new Float64Array(memory, VALUES, count), filled),
  );
}

/** Rows like `0.25 -0.5 1.0 2 T T F`, for as long as they fit. */
export function atomLines(rows: AtomRows, mostSpecies: number): PlainReader {
  const { values, speciesIndices } = rows;
  return inPieces(
    (kernel, limit, filled) =>
      kernel.readAtomRows(TEXT, limit, speciesIndices.length - filled, VALUES, SPECIES, FIXED, mostSpecies),
    (memory, count, filled) => {
      values.set(new Float64Array(memory, VALUES, 3 * count), 3 * filled);
      speciesIndices.set(new Uint16Array(memory, SPECIES, count), filled);
      const fixed = Buffer.from(memory, FIXED, 3 * count);
      if (fixed.includes(1)) (rows.fixed ??= new Uint8Array(values.length)).set(fixed, 3 * filled);
    },
  );
}

/** Rows of `md.frames` as CONQUEST writes them, for as long as they fit. `species` gets their numbers, if it is given. */
export function frameLines(vectors: Float64Array, species: Uint16Array | null): PlainReader {
  return inPieces(
    (kernel, limit, filled) =>
      kernel.readFrameRows(TEXT, limit, vectors.length / 3 - filled, filled + 1, VALUES, SPECIES),
    (memory, count, filled) => {
      vectors.set(new Float64Array(memory, VALUES, 3 * count), 3 * filled);
      species?.set(new Uint16Array(memory, SPECIES, count), filled);
    },
  );
}

/** The kernel's own memory, to read a file straight into. It holds only until any other text is scanned. */
export interface NumberWindow {
  readonly text: Uint8Array;
  readonly values: Float64Array;
  /** Fills `values`, if `text[start..end)` is just that many lines of one ordinary number. */
  parse(start: number, end: number): boolean;
}

export function numberWindow(count: number): NumberWindow {
  const { kernel, memory } = (loaded ??= load());
  return {
    text: new Uint8Array(memory.buffer, TEXT, LONGEST_LINE),
    values: new Float64Array(memory.buffer, VALUES, count),
    parse: (start, end) => kernel.readNumberColumn(TEXT + start, TEXT + end, count, VALUES) === 1,
  };
}
