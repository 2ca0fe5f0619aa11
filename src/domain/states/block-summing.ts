// The inner loops of every density, on WebAssembly SIMD. kernel/index.as.ts describes the layout of its tables.

import { dot, vectorAt } from '../math/vector.js';
import { kernelMaker, memoryOf, type WasmKernel } from '../math/wasm.js';
import type { Task } from '../shared-work.js';
import { BLOCK_POINTS, blockAt, type PointMesh } from './blocks.js';
import { KERNEL_BYTES } from './generated/kernel.js';
import { OrbitalTable, type PlacedBasis } from './orbital-table.js';

/** Sums of factor × |ψ|² to work out on a mesh. */
export interface Summing {
  readonly basis: PlacedBasis;
  readonly mesh: PointMesh;
  readonly kVectors: Float64Array;
  readonly sumCount: number;
  /** In order of k-point, which counts from 0 here. `sum` is the one that a term belongs to. */
  readonly terms: readonly { readonly kPoint: number; readonly factor: number; readonly sum: number }[];
  /** Of each term in turn, with real and imaginary parts in turn. */
  readonly coefficients: Float64Array;
}

export interface BlockSums {
  /** The places of its points in the mesh. */
  readonly indices: readonly number[];
  /** `BLOCK_POINTS` for each sum. */
  readonly values: Float64Array;
}

/** What kernel/index.as.ts exports. */
interface Kernel extends WasmKernel {
  readonly addOrbital: (row: number, partBytes: number, values: number, cos: number, sin: number) => void;
  readonly addDensity: (
    table: number,
    offsets: number,
    rows: number,
    state: number,
    factor: number,
    sums: number,
  ) => void;
}

const TILE_BYTES = 128;
const TILES = (8 * BLOCK_POINTS) / TILE_BYTES;
const COEFFICIENT_BYTES = 24;
/** The kernel's own data lies below this. */
const SUMS = 1 << 12;

const makeKernel = kernelMaker<Kernel>(KERNEL_BYTES);

/** A part is the numbers of some blocks of the mesh. Those that no orbital reaches give nothing. */
export const BLOCK_SUMMING: Task<Summing, readonly number[], BlockSums[]> = {
  name: 'block summing',
  prepare(summing) {
    const summer = new BlockSummer(summing);
    return (blocks) => blocks.flatMap((block) => summer.sumsOn(block) ?? []);
  },
};

/** It has a kernel of its own, whose memory is freed with it. */
class BlockSummer {
  readonly #kernel = makeKernel();
  readonly #table: OrbitalTable;
  readonly #states: number;
  readonly #stateBytes: number;
  /** From here on lies what belongs to one block. */
  readonly #offsets: number;

  constructor(private readonly summing: Summing) {
    const { basis, sumCount, terms, coefficients } = summing;
    const count = coefficients.length / 2;
    this.#table = new OrbitalTable(basis);
    this.#states = SUMS + 8 * BLOCK_POINTS * sumCount;
    this.#stateBytes = (COEFFICIENT_BYTES * count) / terms.length;
    this.#offsets = this.#states + COEFFICIENT_BYTES * count;
    const parts = new Float64Array(memoryOf(this.#kernel, this.#offsets), this.#states);
    for (let at = 0; at < count; at++) {
      parts[3 * at] = coefficients[2 * at];
      parts[3 * at + 1] = coefficients[2 * at + 1];
      parts[3 * at + 2] = coefficients[2 * at] + coefficients[2 * at + 1];
    }
  }

  sumsOn(number: number): BlockSums | null {
    const { mesh, terms, sumCount } = this.summing;
    const block = blockAt(mesh, number);
    this.#table.moveTo(block);
    const { orbitals, values } = this.#table;
    const rows = orbitals.length;
    if (rows === 0) return null;

    const offsets = this.#offsets;
    const blochSums = TILE_BYTES * Math.ceil((offsets + 4 * rows) / TILE_BYTES);
    const tileBytes = 3 * rows * TILE_BYTES;
    const orbitalValues = blochSums + TILES * tileBytes;
    const memory = memoryOf(this.#kernel, orbitalValues + values.byteLength);
    new Int32Array(memory, offsets).set(orbitals.map((orbital) => COEFFICIENT_BYTES * orbital));
    new Float64Array(memory, orbitalValues).set(values);
    const table = new Float64Array(memory, blochSums, (TILES * tileBytes) / 8);
    const sums = new Float64Array(memory, SUMS, BLOCK_POINTS * sumCount).fill(0);

    const { addDensity } = this.#kernel;
    const [states, stateBytes] = [this.#states, this.#stateBytes];
    for (let first = 0, end = 0; first < terms.length; first = end) {
      while (end < terms.length && terms[end].kPoint === terms[first].kPoint) end++;
      table.fill(0);
      this.#addBlochSums(terms[first].kPoint, blochSums, orbitalValues);
      for (let tile = 0; tile * TILE_BYTES < 8 * block.indices.length; tile++) {
        for (let at = first; at < end; at++) {
          const { factor, sum } = terms[at];
          const target = SUMS + (sum * TILES + tile) * TILE_BYTES;
          addDensity(blochSums + tile * tileBytes, offsets, rows, states + at * stateBytes, factor, target);
        }
      }
    }
    return { indices: block.indices, values: sums.slice() };
  }

  /**
   * Σ exp(ik·R) φ(r − R) over the images of each orbital. R is the image's whole position, so it makes no difference
   * which image of an atom the structure holds.
   */
  #addBlochSums(kPoint: number, table: number, values: number): void {
    const { addOrbital } = this.#kernel;
    const k = vectorAt(this.summing.kVectors, kPoint);
    const partBytes = this.#table.orbitals.length * TILE_BYTES;
    for (const { position, firstRow, orbitalCount, start } of this.#table.contributions) {
      const phase = dot(k, position);
      const cos = Math.cos(phase);
      const sin = Math.sin(phase);
      for (let row = firstRow, from = values + 8 * start; row < firstRow + orbitalCount; row++) {
        for (let tile = 0; tile < TILES; tile++, from += TILE_BYTES)
          addOrbital(table + 3 * tile * partBytes + row * TILE_BYTES, partBytes, from, cos, sin);
      }
    }
  }
}
