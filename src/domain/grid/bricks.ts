import type { ArraySink, ArraySource, ArrayWriter } from '../arrays/array-source.js';
import { forEachRow } from '../arrays/rows.js';
import { vectorOf } from '../math/vector.js';
import { countOf, type Shape } from './geometry.js';
import { EMPTY_SUMMARY, summarise, type GridSummary } from './summary.js';
import { copyOverlap, thicknessFor, wholeBox, type Box, type GridValues } from './values.js';

/**
 * Values cut into bricks of one shape, each a chunk of `source`, so that a plane along any axis is read with one layer
 * of them. Bricks, and the points in each, run over the last index fastest. Those at the far faces are padded with 0.
 */
export interface Bricks {
  readonly brickShape: Shape;
  readonly source: ArraySource;
  readonly summary: GridSummary;
}

/** The bricks that a box touches, in the order in which they are stored. */
function* bricksIn({ start, shape }: Box, brickShape: Shape): Generator<Box> {
  const first = vectorOf((axis) => start[axis] - (start[axis] % brickShape[axis]));
  for (let i = first[0]; i < start[0] + shape[0]; i += brickShape[0]) {
    for (let j = first[1]; j < start[1] + shape[1]; j += brickShape[1]) {
      for (let k = first[2]; k < start[2] + shape[2]; k += brickShape[2]) yield { start: [i, j, k], shape: brickShape };
    }
  }
}

export function brickValues({ brickShape, source }: Bricks, shape: Shape): GridValues {
  const [, across, along] = vectorOf((axis) => Math.ceil(shape[axis] / brickShape[axis]));
  const length = countOf(brickShape);
  return {
    // Only the names of the chunks are held.
    byteLength: (100 * source.length) / length,
    async read(box, memory) {
      const values = memory?.(countOf(box.shape)) ?? new Float64Array(countOf(box.shape));
      const bricks = [...bricksIn(box, brickShape)];
      const places = bricks.map(({ start }) => {
        const [i, j, k] = vectorOf((axis) => start[axis] / brickShape[axis]);
        return (i * across + j) * along + k;
      });
      await forEachRow(source, length, places, (brick, at) => copyOverlap(brick, bricks[at], values, box));
      return values;
    },
  };
}

/** Boxes of whole bricks that span the last axis and cover a grid in stored order, each within `most` points if it can. */
export function* brickRunsOf(shape: Shape, most: number): Generator<Box> {
  const [thickness, width] = shape.map(thicknessFor);
  const slabs = Math.floor(most / (thickness * shape[1] * shape[2]));
  const planes = Math.max(1, slabs) * thickness;
  const rows = slabs > 0 ? shape[1] : Math.max(1, Math.floor(most / (thickness * width * shape[2]))) * width;
  for (let i = 0; i < shape[0]; i += planes) {
    for (let j = 0; j < shape[1]; j += rows)
      yield { start: [i, j, 0], shape: [Math.min(planes, shape[0] - i), Math.min(rows, shape[1] - j), shape[2]] };
  }
}

/** Takes the boxes of `slabsOf` or of `brickRunsOf` in turn, and so never holds a whole grid. */
export class BrickWriter {
  readonly #brickShape: Shape;
  readonly #brick: Float64Array;
  readonly #writer: ArrayWriter;
  #summary = EMPTY_SUMMARY;

  constructor(
    private readonly shape: Shape,
    sink: ArraySink,
  ) {
    this.#brickShape = vectorOf((axis) => thicknessFor(shape[axis]));
    this.#brick = new Float64Array(countOf(this.#brickShape));
    this.#writer = sink.open('f64', this.#brick.length);
  }

  async append(values: Float64Array): Promise<void> {
    const [, rows, columns] = this.shape;
    const slab = wholeBox([values.length / (rows * columns), rows, columns]);
    this.#summary = summarise(values, this.#summary);
    for (const brick of bricksIn(slab, this.#brickShape)) {
      copyOverlap(values, slab, this.#brick.fill(0), brick);
      await this.#writer.append(this.#brick);
    }
  }

  /** Asks `fill` for the values of each brick of a box, as far as the brick lies inside the grid. */
  async appendFrom(box: Box, fill: (part: Box, target: Float64Array) => void): Promise<void> {
    for (const brick of bricksIn(box, this.#brickShape)) {
      const { start } = brick;
      const part = { start, shape: vectorOf((axis) => Math.min(brick.shape[axis], this.shape[axis] - start[axis])) };
      const count = countOf(part.shape);
      const values = count === this.#brick.length ? this.#brick : new Float64Array(count);
      fill(part, values);
      this.#summary = summarise(values, this.#summary);
      if (values !== this.#brick) copyOverlap(values, part, this.#brick.fill(0), brick);
      await this.#writer.append(this.#brick);
    }
  }

  async close(): Promise<Bricks> {
    return { brickShape: this.#brickShape, source: await this.#writer.close(), summary: this.#summary };
  }
}
