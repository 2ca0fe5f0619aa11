// CONQUEST's own dump of a density or a potential: a file for each process, with the values of its blocks in turn.

import { countOf, type Shape } from '../../domain/grid/geometry.js';
import type { Box } from '../../domain/grid/values.js';
import { vectorOf } from '../../domain/math/vector.js';
import type { Diagnostics } from '../diagnostics.js';
import type { InputFile } from '../input-file.js';
import type { BlockMap } from './block-map.js';
import { DENSITY_LAYOUT, ProcessFile } from './process-file.js';

/** Fills `target` with the values of a box, last index fastest. */
export type BoxFiller = (box: Box, target: Float64Array) => void;

/** Reads a box at a time, so that the whole grid is never held. A fault is met with the box that it lies in. */
export class RawDensity {
  readonly shape: Shape;
  readonly #files: readonly ProcessFile[];
  /** The blocks of the box that was loaded last, each in one piece, which is kind to the processor's cache. */
  #held = new Float64Array();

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
  load({ start, shape }: Box): BoxFiller {
    const { inBlock } = this;
    const [, alongY, alongZ] = this.map.counts;
    const first = vectorOf((axis) => Math.floor(start[axis] / inBlock[axis]));
    const counts = vectorOf((axis) => Math.ceil((start[axis] + shape[axis]) / inBlock[axis]) - first[axis]);
    const size = countOf(inBlock);
    // A later box may touch one more layer and row of blocks. Memory that is never written to costs nothing.
    if (this.#held.length < countOf(counts) * size)
      this.#held = new Float64Array((counts[0] + 1) * (counts[1] + 1) * alongZ * size);
    const held = this.#held;
    const [layer, heldLayer] = [alongY * alongZ, counts[1] * alongZ];
    const [firstBlock, firstInLayer] = [first[0] * layer, first[1] * alongZ];
    const isInRows = (block: number): boolean =>
      heldLayer === layer || ((block % layer) - firstInLayer) >>> 0 < heldLayer;
    for (const [process, blocks] of this.map.processes.entries()) {
      const places = placesIn(blocks, firstBlock, counts[0] * layer, isInRows);
      this.#files[process].read(places, (place, values) => {
        const block = blocks[place] - firstBlock;
        held.set(values, (Math.floor(block / layer) * heldLayer + (block % layer) - firstInLayer) * size);
      });
    }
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

/** Each point lies in `source` at the sum of its offsets along the three axes. */
function gather(source: Float64Array, x: Int32Array, y: Int32Array, z: Int32Array, target: Float64Array): void {
  let to = 0;
  for (let i = 0; i < x.length; i++) {
    for (let j = 0; j < y.length; j++) {
      const row = x[i] + y[j];
      for (let k = 0; k < z.length; k++) target[to++] = source[row + z[k]];
    }
  }
}
