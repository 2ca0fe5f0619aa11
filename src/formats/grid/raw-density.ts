// CONQUEST's own dump of a density or a potential: a file for each process, with the values of its blocks in turn.

import { acquireArray, releaseArray } from '../../domain/arrays/buffer-pool.js';
import { countOf, type Shape } from '../../domain/grid/geometry.js';
import type { Box } from '../../domain/grid/values.js';
import { vectorOf } from '../../domain/math/vector.js';
import { shareOut } from '../../domain/shared-work.js';
import type { Diagnostics } from '../diagnostics.js';
import type { InputFile } from '../input-file.js';
import type { BlockMap } from './block-map.js';
import { DENSITY_LAYOUT, ProcessFile } from './process-file.js';
import { BLOCK_READING, type BlockJob, type WantedBlocks } from './read-blocks.js';

/** Fills `target` with the values of a box, last index fastest. */
export type BoxFiller = (box: Box, target: Float64Array) => void;

/** Reads a box at a time, so that the whole grid is never held. A fault is met with the box that it lies in. */
export class RawDensity {
  readonly shape: Shape;
  readonly #files: readonly ProcessFile[];
  /** The blocks of the box that was loaded last, each in one piece, which is kind to the processor's cache. */
  #held: Float64Array = new Float64Array();

  /** `files` has one for each process, and `inBlock` is the points of a block. */
  constructor(
    files: readonly InputFile[],
    private readonly map: BlockMap,
    private readonly inBlock: Shape,
    diagnostics: Diagnostics,
    layout = DENSITY_LAYOUT,
  ) {
    this.shape = vectorOf((axis) => map.counts[axis] * inBlock[axis]);
    this.#files = files.map(
      (file, at) => new ProcessFile(file, map.processes[at].length, inBlock, map.file, diagnostics, layout),
    );
  }

  /** Reads a box that spans the last axis. The result gives any box inside it, until the next is loaded. */
  async load({ start, shape }: Box): Promise<BoxFiller> {
    const { inBlock } = this;
    const [, alongY, alongZ] = this.map.counts;
    const first = vectorOf((axis) => Math.floor(start[axis] / inBlock[axis]));
    const counts = vectorOf((axis) => Math.ceil((start[axis] + shape[axis]) / inBlock[axis]) - first[axis]);
    const size = countOf(inBlock);
    // A later box may touch one more layer and row of blocks. Memory that is never written to costs nothing.
    if (this.#held.length < countOf(counts) * size)
      this.#held = acquireArray((counts[0] + 1) * (counts[1] + 1) * alongZ * size);
    const held = this.#held;
    const [layer, heldLayer] = [alongY * alongZ, counts[1] * alongZ];
    const [firstBlock, firstInLayer] = [first[0] * layer, first[1] * alongZ];
    const isInRows = (block: number): boolean =>
      heldLayer === layer || ((block % layer) - firstInLayer) >>> 0 < heldLayer;
    const targetOf = (block: number): number =>
      Math.floor((block - firstBlock) / layer) * heldLayer + (block % layer) - firstInLayer;
    await this.#read(held, (blocks) => {
      const places = Int32Array.from(placesIn(blocks, firstBlock, counts[0] * layer, isInRows));
      return { places, targets: places.map((place) => targetOf(blocks[place])) };
    });
    // Inside a block, x runs fastest.
    const [blockStrides, pointStrides] = [
      [heldLayer, alongZ, 1],
      [1, inBlock[0], inBlock[0] * inBlock[1]],
    ];
    const offsets = shape.map((length, axis) =>
      Int32Array.from({ length }, (_, at) => {
        const point = start[axis] + at;
        const block = Math.floor(point / inBlock[axis]) - first[axis];
        return block * blockStrides[axis] * size + (point % inBlock[axis]) * pointStrides[axis];
      }),
    );
    return (box, target) => {
      const [x, y, z] = offsets.map((all, axis) =>
        all.subarray(box.start[axis] - start[axis]).subarray(0, box.shape[axis]),
      );
      gather(held, x, y, z, target);
    };
  }

  /** Call it after the last box, and not after a fault, when another thread may still be writing. */
  release(): void {
    if (this.#held.length > 0) releaseArray(this.#held);
    this.#held = new Float64Array();
  }

  /** `wantedOf` picks from the blocks of one process. Files on a disk are shared out among threads. */
  #read(held: Float64Array, wantedOf: (blocks: Int32Array) => WantedBlocks): Promise<void> {
    const waiting: [ProcessFile, WantedBlocks][] = [];
    const jobs = function* (files: readonly ProcessFile[], { processes }: BlockMap): Generator<BlockJob> {
      for (const [process, file] of files.entries()) {
        const wanted = wantedOf(processes[process]);
        if (wanted.places.length === 0) continue;
        const job = file.jobFor(wanted);
        if (job) {
          waiting.push([file, wanted]);
          yield job;
        } else file.read(wanted, held);
      }
    };
    const destination = { held, blockSize: countOf(this.inBlock) };
    return shareOut(BLOCK_READING, destination, jobs(this.#files, this.map), (wasRead) => {
      const [file, wanted] = waiting.shift()!;
      file.read(wanted, held, wasRead);
    });
  }
}

/** Where in `blocks` the wanted ones are, among the `count` numbers from `first` on. */
function placesIn(blocks: Int32Array, first: number, count: number, isWanted: (block: number) => boolean): number[] {
  const places: number[] = [];
  for (let place = 0; place < blocks.length; place++) {
    // As an unsigned number, one below 0 is large, so one comparison does for both ends.
    if ((blocks[place] - first) >>> 0 < count && isWanted(blocks[place])) places.push(place);
  }
  return places;
}

/** Each point lies in `source` at the sum of its offsets along the three axes. Planes go in pairs, as they lie side by side there. */
function gather(source: Float64Array, x: Int32Array, y: Int32Array, z: Int32Array, target: Float64Array): void {
  const [rows, columns] = [y.length, z.length];
  for (let i = 0; i < x.length; i += 2) {
    const isPair = i + 1 < x.length;
    const [step, planeStep] = isPair ? [x[i + 1] - x[i], rows * columns] : [0, 0];
    for (let j = 0, to = i * rows * columns; j < rows; j++) {
      const row = x[i] + y[j];
      for (let k = 0; k < columns; k++, to++) {
        const from = row + z[k];
        target[to] = source[from];
        target[to + planeStep] = source[from + step];
      }
    }
  }
}
