// CONQUEST's own dump of the density: a file for each process, with the values of its blocks in turn.

import { countOf, describeShape, type Shape } from '../../domain/grid/geometry.js';
import { vectorOf } from '../../domain/math/vector.js';
import type { Diagnostics } from '../diagnostics.js';
import type { InputFile } from '../input-file.js';
import { cutShort } from '../structure/reading.js';
import { Scanner } from '../text/scanner.js';
import { ValueReader } from './value-reader.js';

/** A `make_blk.dat` file. */
export interface BlockMap {
  readonly file: string;
  /** Blocks along x, y and z. */
  readonly counts: Shape;
  /** The blocks of each process, counted from 0 with z fastest. */
  readonly processes: readonly (readonly number[])[];
}

/** Each value is written in the format G13.6. */
const LINE_LENGTH = 13;

export function parseBlockMap(file: InputFile): BlockMap {
  const scanner = new Scanner(file);
  const nextRow = (): void => {
    if (!scanner.nextContentLine()) cutShort(scanner, 'the file ends before every block is listed');
  };
  const count = (what: string, least: number): number => {
    const value = scanner.integer(what);
    return value >= least ? value : scanner.fail(`${what} cannot be ${value}.`);
  };
  nextRow();
  const counts = vectorOf(() => count('a count of blocks', 1));
  const total = countOf(counts);
  nextRow();
  const processCount = count('the count of processes', 1);
  const seen = new Set<number>();
  const processes: number[][] = [];
  while (processes.length < processCount) {
    nextRow();
    if (scanner.integer("a process's number") !== processes.length + 1)
      scanner.fail(`expected process ${processes.length + 1} here.`);
    const blocks: number[] = [];
    for (let left = count("a process's count of blocks", 0); left > 0; left--) {
      nextRow();
      scanner.word();
      const block = count("a block's number", 1);
      if (block > total) scanner.fail(`there is no block ${block} among ${describeShape(counts)}.`);
      if (seen.has(block)) scanner.fail(`block ${block} is listed twice.`);
      seen.add(block);
      blocks.push(block - 1);
    }
    processes.push(blocks);
  }
  if (seen.size < total) scanner.fail(`only ${seen.size} of the ${total} blocks are listed.`);
  return { file: file.name, counts, processes };
}

function openProcessFile(file: InputFile, blockCount: number, map: BlockMap, inBlock: Shape): [Scanner, ValueReader] {
  const scanner = new Scanner(file);
  const count = blockCount * countOf(inBlock);
  const promise = `${map.file} gives this process ${blockCount} blocks of ${describeShape(inBlock)} points (Grid.InBlockX, Y, Z), or ${count} values`;
  return [scanner, new ValueReader(scanner, count, promise)];
}

/** `files` has one for each process, and `inBlock` is the points of a block. Values come last index fastest. */
export function parseRawDensity(
  files: readonly InputFile[],
  map: BlockMap,
  inBlock: Shape,
  diagnostics: Diagnostics,
): { shape: Shape; values: Float64Array } {
  // Opening a file checks that it is large enough for its share, which has to be known before the memory is taken.
  for (const [process, file] of files.entries()) openProcessFile(file, map.processes[process].length, map, inBlock);
  const shape = vectorOf((axis) => map.counts[axis] * inBlock[axis]);
  const values = new Float64Array(countOf(shape));
  const size = countOf(inBlock);
  const [, alongY, alongZ] = map.counts;
  const indexOf = (i: number, j: number, k: number): number => (i * shape[1] + j) * shape[2] + k;
  const places = Float64Array.from({ length: size }, (_, at) =>
    indexOf(at % inBlock[0], Math.floor(at / inBlock[0]) % inBlock[1], Math.floor(at / (inBlock[0] * inBlock[1]))),
  );
  const part = new Float64Array(size);
  for (const [process, blocks] of map.processes.entries()) {
    const [scanner, reader] = openProcessFile(files[process], blocks.length, map, inBlock);
    for (const block of blocks) {
      const column = Math.floor(block / alongZ);
      const corner = indexOf(
        Math.floor(column / alongY) * inBlock[0],
        (column % alongY) * inBlock[1],
        (block % alongZ) * inBlock[2],
      );
      reader.read(part);
      for (let at = 0; at < size; at++) values[corner + places[at]] = part[at];
    }
    if (!scanner.isTerminated && scanner.text().length < LINE_LENGTH)
      cutShort(scanner, 'the file ends inside its last value');
    reader.finish(diagnostics);
  }
  return { shape, values };
}
