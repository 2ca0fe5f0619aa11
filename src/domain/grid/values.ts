import { badInput } from '../errors.js';
import { vectorOf } from '../math/vector.js';
import { reportProgress } from '../progress.js';
import { countOf, describeShape, type Shape } from './geometry.js';

/** The points from `start` up to `start + shape`. */
export interface Box {
  readonly start: Shape;
  readonly shape: Shape;
}

/** One real number at each point of a grid, read box by box so that no more is loaded than is needed. NaN is lost. */
export interface GridValues {
  /** The memory that it holds. */
  readonly byteLength: number;
  /**
   * Of a box inside the grid, last index fastest. The result may be shared, and must not be changed. `memory` gives
   * an array of that length to put it in, with any content, in place of a new one.
   */
  read(box: Box, memory?: (length: number) => Float64Array): Promise<Float64Array>;
}

/** No brick is thicker, so a pass in slabs of this many planes fetches none more than twice. */
const SLAB_PLANES = 32;

export function wholeBox(shape: Shape): Box {
  return { start: [0, 0, 0], shape };
}

/** Boxes that cover a grid in order along an axis, each of at most `maxPoints` if one plane is. */
export function* slabsOf(shape: Shape, axis = 0, maxPoints = Infinity): Generator<Box> {
  const fitting = Math.floor((maxPoints * shape[axis]) / countOf(shape));
  const planes = Math.max(1, Math.min(thicknessFor(shape[axis]), fitting));
  for (let first = 0; first < shape[axis]; first += planes) {
    yield {
      start: vectorOf((each) => (each === axis ? first : 0)),
      shape: vectorOf((each) => (each === axis ? Math.min(planes, shape[axis] - first) : shape[each])),
    };
  }
}

/** Each slab along the first axis with its values, which hold only until the next. Fresh memory for each costs more than reading. */
export async function* readSlabs(values: GridValues, shape: Shape): AsyncGenerator<[Box, Float64Array]> {
  let spare: Float64Array | undefined;
  // No later slab is thicker than the first.
  const memory = (length: number): Float64Array => (spare ??= new Float64Array(length)).subarray(0, length);
  for (const slab of slabsOf(shape)) {
    reportProgress('Going through the grid', slab.start[0] / shape[0]);
    yield [slab, await values.read(slab, memory)];
  }
}

/** Cuts an axis into the fewest layers, as nearly equal as they can be. */
export function thicknessFor(count: number): number {
  return Math.ceil(count / Math.ceil(count / SLAB_PLANES));
}

/** Copies the points that two boxes have in common. */
export function copyOverlap(source: Float64Array, from: Box, target: Float64Array, to: Box): void {
  const low = vectorOf((axis) => Math.max(from.start[axis], to.start[axis]));
  const high = vectorOf((axis) => Math.min(from.start[axis] + from.shape[axis], to.start[axis] + to.shape[axis]));
  const rowAt = ({ start, shape }: Box, i: number, j: number): number =>
    ((i - start[0]) * shape[1] + j - start[1]) * shape[2] + low[2] - start[2];
  const length = high[2] - low[2];
  for (let i = low[0]; i < high[0]; i++) {
    for (let j = low[1]; j < high[1]; j++) {
      const read = rowAt(from, i, j);
      const write = rowAt(to, i, j);
      for (let k = 0; k < length; k++) target[write + k] = source[read + k];
    }
  }
}

/** Values in memory, last index fastest. */
export function denseValues(values: Float64Array, shape: Shape): GridValues {
  if (values.length !== countOf(shape))
    throw badInput(`A grid of ${describeShape(shape)} points cannot take ${values.length} values.`);
  const plane = shape[1] * shape[2];
  return {
    byteLength: values.byteLength,
    read(box) {
      if (box.shape[1] * box.shape[2] === plane)
        return Promise.resolve(values.subarray(box.start[0] * plane, (box.start[0] + box.shape[0]) * plane));
      const part = new Float64Array(countOf(box.shape));
      copyOverlap(values, wholeBox(shape), part, box);
      return Promise.resolve(part);
    },
  };
}

/** Values that are worked out from the same box of others, each time that they are read. */
export function derivedValues(
  sources: readonly GridValues[],
  fill: (target: Float64Array, inputs: readonly Float64Array[], box: Box) => void,
): GridValues {
  return {
    byteLength: sources.reduce((sum, { byteLength }) => sum + byteLength, 0),
    async read(box, memory) {
      const inputs: Float64Array[] = [];
      for (const source of sources) inputs.push(await source.read(box));
      const target = memory?.(countOf(box.shape)).fill(0) ?? new Float64Array(countOf(box.shape));
      fill(target, inputs, box);
      return target;
    },
  };
}
