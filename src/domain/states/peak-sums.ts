import { kernelMaker, memoryOf, type WasmKernel } from '../math/wasm.js';
import { KERNEL_BYTES } from './generated/kernel.js';

interface Kernel extends WasmKernel {
  readonly addPeaks: (...addressesAndCounts: number[]) => void;
}

/** The points that the kernel takes together. */
const TILE = 16;
/** Peaks that are added to a curve together, as a product of two matrices. */
const GROUP = 32;
/** Addresses in the kernel, after its own data. */
const OFFSETS = 1 << 12;
const PEAKS = OFFSETS + 4 * GROUP;

const makeKernel = kernelMaker<Kernel>(KERNEL_BYTES);

/** Many curves on one grid that are sums of the same peaks, each with its own weights. Peaks in rising order are fastest. */
export class PeakSums {
  readonly #kernel = makeKernel();
  /** For each tile, the values of each peak of the group. */
  readonly #peaks: Float64Array;
  /** For each peak of the group, its weight in each curve. */
  readonly #weights: Float64Array;
  readonly #sums: Float64Array;
  readonly #stride: number;
  #held = 0;
  #low = Infinity;
  #high = 0;

  constructor(
    private readonly curveCount: number,
    private readonly pointCount: number,
  ) {
    // An odd number of tiles keeps the curves from competing for the same lines of the processor's cache.
    this.#stride = TILE * (Math.ceil(pointCount / TILE) | 1);
    const lengths = [GROUP * this.#stride, GROUP * curveCount, curveCount * this.#stride];
    const memory = memoryOf(this.#kernel, PEAKS + 8 * (lengths[0] + lengths[1] + lengths[2]));
    new Uint32Array(memory, OFFSETS, GROUP).set(Array.from({ length: GROUP }, (_, at) => 8 * at * curveCount));
    this.#peaks = new Float64Array(memory, PEAKS, lengths[0]);
    this.#weights = new Float64Array(memory, PEAKS + 8 * lengths[0], lengths[1]);
    this.#sums = new Float64Array(memory, PEAKS + 8 * (lengths[0] + lengths[1]), lengths[2]);
  }

  /** Adds a peak that is 0 outside the points `[first, end)`. The caller fills in the result: its weight in each curve. */
  add(first: number, end: number, valueAt: (point: number) => number): Float64Array {
    // A group is worth having only while its peaks overlap.
    const width = Math.max(this.#high, end) - Math.min(this.#low, first);
    if (this.#held === GROUP || width > 2 * (end - first) + TILE) this.#flush();
    const place = this.#held++;
    for (let point = first; point < end; point++)
      this.#peaks[GROUP * (point - (point % TILE)) + TILE * place + (point % TILE)] = valueAt(point);
    this.#low = Math.min(this.#low, first);
    this.#high = Math.max(this.#high, end);
    return this.#weights.subarray(place * this.curveCount, (place + 1) * this.curveCount).fill(0);
  }

  curve(index: number): Float64Array {
    this.#flush();
    return this.#sums.subarray(index * this.#stride, index * this.#stride + this.pointCount);
  }

  #flush(): void {
    const [weights, sums] = [this.#weights.byteOffset, this.#sums.byteOffset];
    for (let point = this.#low - (this.#low % TILE); point < this.#high; point += TILE) {
      const table = PEAKS + 8 * GROUP * point;
      this.#kernel.addPeaks(table, OFFSETS, this.#held, weights, this.curveCount, sums + 8 * point, 8 * this.#stride);
      this.#peaks.fill(0, GROUP * point, GROUP * point + TILE * this.#held);
    }
    [this.#held, this.#low, this.#high] = [0, Infinity, 0];
  }
}
