import { dot, type Vector } from '../math/vector.js';
import { kernelMaker, memoryOf, type WasmKernel } from '../math/wasm.js';
import type { BinGrid } from './bin-grid.js';
import { KERNEL_BYTES } from './generated/kernel.js';

/** Some of the pairs found. The arrays are reused for the next batch. */
export interface PairBatch {
  readonly count: number;
  /** Atoms, from 0, in no particular order. */
  readonly first: Int32Array;
  readonly second: Int32Array;
  readonly squaredDistances: Float64Array;
}

/** What kernel/index.as.ts exports. */
interface Kernel extends WasmKernel, Record<'AXES' | 'FIRST' | 'SECOND' | 'SQUARED_DISTANCES', { value: number }> {
  readonly begin: (radius: number, isOrthogonal: boolean, atoms: number, positions: number) => void;
  readonly pairPlanes: (plane: number, other: number, i: number, isSamePlane: boolean) => void;
  readonly finish: () => void;
}

/** The kernel's own data lies below this. */
const PLANES = 1 << 16;
/** A kernel whose memory has grown beyond this is not kept for the next search. */
const KEPT_BYTES = 1 << 24;

const makeKernel = kernelMaker<Kernel>(KERNEL_BYTES);

/** Pairs the atoms of a grid two planes of bins at a time, so that only these are copied into the kernel's memory. */
export class PlanePairer {
  static #idle: PlanePairer | null = null;
  readonly #kernel = makeKernel({ 'index.as': { take: (count: number) => this.#take!(count) } });
  #take: ((count: number) => void) | null = null;

  /** `reach` is in bins along each axis. */
  static pairAll(grid: BinGrid, radius: number, reach: Vector, take: (batch: PairBatch) => void): void {
    const pairer = this.#idle ?? new PlanePairer();
    this.#idle = null;
    try {
      pairer.#run(grid, radius, reach, take);
    } finally {
      pairer.#take = null;
      if (pairer.#kernel.memory.buffer.byteLength <= KEPT_BYTES) this.#idle = pairer;
    }
  }

  #run(grid: BinGrid, radius: number, reach: Vector, take: (batch: PairBatch) => void): void {
    const kernel = this.#kernel;
    const { shape, starts, vectors, duals, heights, corner, periodic } = grid;
    const bins = shape[1] * shape[2];
    const atomsIn = (plane: number): number => starts[(plane + 1) * bins] - starts[plane * bins];
    let most = 0;
    for (let plane = 0; plane < shape[0]; plane++) most = Math.max(most, atomsIn(plane));
    const atomsOffset = 4 * (bins + 1);
    const positionsOffset = 8 * Math.ceil((atomsOffset + 4 * most) / 8);
    // The kernel may read one position past the last.
    const planeBytes = positionsOffset + 24 * (most + 1);

    const memory = memoryOf(kernel, PLANES + Math.min(2, shape[0]) * planeBytes);
    const [integers, doubles] = [new Int32Array(memory), new Float64Array(memory)];
    const copyIn = (plane: number, address: number): number => {
      const [from, to] = [starts[plane * bins], starts[(plane + 1) * bins]];
      integers.set(starts.subarray(plane * bins, (plane + 1) * bins + 1), address / 4);
      integers.set(grid.atoms.subarray(from, to), (address + atomsOffset) / 4);
      doubles.set(grid.positions.subarray(3 * from, 3 * to), (address + positionsOffset) / 8);
      return address;
    };
    const first = integers.subarray(kernel.FIRST.value / 4);
    const second = integers.subarray(kernel.SECOND.value / 4);
    const squaredDistances = doubles.subarray(kernel.SQUARED_DISTANCES.value / 8);
    this.#take = (count) => take({ count, first, second, squaredDistances });

    for (let axis = 0, at = kernel.AXES.value / 8; axis < 3; axis++) {
      const fields = [
        ...vectors[axis],
        ...duals[axis],
        heights[axis],
        corner[axis],
        shape[axis],
        reach[axis],
        Number(periodic[axis]),
      ];
      doubles.set(fields, at);
      at += fields.length;
    }
    const isOrthogonal = vectors.every((vector, axis) => dot(vector, vectors[(axis + 1) % 3]) === 0);
    kernel.begin(radius, isOrthogonal, atomsOffset, positionsOffset);
    for (let plane = 0; plane < shape[0]; plane++) {
      if (atomsIn(plane) === 0) continue;
      const here = copyIn(plane, PLANES);
      for (let i = plane; i <= plane + reach[0] && (periodic[0] || i < shape[0]); i++) {
        const other = i % shape[0];
        if (atomsIn(other) > 0)
          kernel.pairPlanes(here, other === plane ? here : copyIn(other, PLANES + planeBytes), i, i === plane);
      }
    }
    kernel.finish();
  }
}
