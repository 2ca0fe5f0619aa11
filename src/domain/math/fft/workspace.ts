import { kernelMaker, memoryOf, type WasmKernel } from '../wasm.js';
import { KERNEL_BYTES } from './generated/kernel.js';

export const COMPLEX_BYTES = 16;
export const FACTOR_BYTES = 32;
const CACHE_LINE_BYTES = 64;

export type Pass = (x: number, y: number, m: number, row: number, roots: number, step: number, radix: number) => void;
type Rearrangement = (x: number, y: number, rows: number, columns: number) => void;

/** What kernel/index.as.ts exports. */
export interface Kernel extends WasmKernel {
  readonly radix2: Pass;
  readonly radix3: Pass;
  readonly radix4: Pass;
  readonly radix5: Pass;
  readonly radix6: Pass;
  readonly radix8: Pass;
  readonly radixOdd: Pass;
  readonly scaleRows: (x: number, y: number, rows: number, columns: number, factors: number) => void;
  readonly transpose: Rearrangement;
  readonly pairRows: Rearrangement;
  readonly splitColumns: Rearrangement;
}

let shared: Kernel | undefined;

/** The kernel and its memory, for one synchronous transform: the next workspace takes the same memory again. */
export class Workspace {
  readonly kernel = (shared ??= kernelMaker<Kernel>(KERNEL_BYTES)());
  #used = 0;
  #doubles = new Float64Array(this.kernel.memory.buffer);

  /** The address of room for that many complex numbers. It may move the memory, which empties earlier views. */
  reserve(count: number): number {
    const address = this.#used;
    this.#used += Math.ceil((count * COMPLEX_BYTES) / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
    if (this.#used > this.#doubles.byteLength) this.#doubles = new Float64Array(memoryOf(this.kernel, this.#used));
    return address;
  }

  /** The address of a copy. */
  store(values: Float64Array): number {
    const address = this.reserve(values.length / 2);
    this.write(address, values);
    return address;
  }

  write(address: number, values: Float64Array): void {
    this.#doubles.set(values, address / 8);
  }

  /** `count` complex numbers, as re, im, re, im… */
  view(address: number, count: number): Float64Array {
    return this.#doubles.subarray(address / 8, address / 8 + 2 * count);
  }
}

/** Two matrices of one size. Each step reads `data`, writes `spare`, and lets them change places. */
export class Buffers {
  data: number;
  spare: number;

  constructor(workspace: Workspace, count: number) {
    this.data = workspace.reserve(count);
    this.spare = workspace.reserve(count);
  }

  swap(): void {
    [this.data, this.spare] = [this.spare, this.data];
  }
}
