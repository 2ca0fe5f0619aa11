// The inner loop of every density, in WebAssembly SIMD: one state's ψ at the 8 points of a tile.

import { KERNEL_BYTES } from './generated/kernel.js';

export const TILE_POINTS = 8;
/** A tile's real parts, then its imaginary parts. */
export const TILE_VALUES = 2 * TILE_POINTS;

/** What kernel/index.as.ts exports. All arguments are addresses in `memory`. */
export interface Kernel {
  readonly memory: WebAssembly.Memory;
  /** psi = Σⱼ tile j of `table` × the complex number at `coefficients + offsets[j]`, over the i32 offsets. */
  readonly combine: (table: number, offsets: number, offsetsEnd: number, coefficients: number, psi: number) => void;
}

const PAGE_BYTES = 1 << 16;
let compiled: WebAssembly.Module | undefined;

/** With a memory of its own, which is freed with it. */
export function createKernel(bytes: number): Kernel {
  compiled ??= new WebAssembly.Module(KERNEL_BYTES);
  const kernel = new WebAssembly.Instance(compiled).exports as unknown as Kernel;
  kernel.memory.grow(Math.ceil(bytes / PAGE_BYTES));
  return kernel;
}
