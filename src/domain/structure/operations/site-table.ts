import { badInput, requirePositive } from '../../errors.js';
import type { Cell } from '../cell.js';
import type { Structure } from '../structure.js';

/** Atoms whose moments differ by more than this, in μB, are not copies of each other. */
export const MOMENT_TOLERANCE = 0.1;

/** In bohr. Past this, a site could take in its own neighbours. */
export const LARGEST_TOLERANCE = 1;
const BIN_WIDTH = 3;

/** Finds, in constant time, the atom that stands at a point of a periodic lattice and is like a given one. */
export class SiteTable {
  readonly #heads: Int32Array;
  readonly #next: Int32Array;
  readonly #bins: number[];
  readonly #reach: number[];
  readonly #low = new Float64Array(3);
  readonly #high = new Float64Array(3);

  /** It starts empty. `lattice` may be finer than the structure's own cell. */
  constructor(
    private readonly structure: Structure,
    private readonly lattice: Cell,
    private readonly tolerance: number,
  ) {
    if (requirePositive(tolerance, '`tolerance`') > LARGEST_TOLERANCE) {
      throw badInput('`tolerance` can be at most 1 bohr (0.529 Å).');
    }
    const heights = [0, 1, 2].map((axis) => 1 / Math.hypot(...lattice.inverse.map((row) => row[axis])));
    this.#bins = heights.map((height) => Math.max(1, Math.floor(height / BIN_WIDTH)));
    this.#reach = heights.map((height) => Math.min(0.5, tolerance / height));
    this.#heads = new Int32Array(2 ** Math.ceil(Math.log2(structure.atomCount + 1))).fill(-1);
    this.#next = new Int32Array(structure.atomCount);
  }

  add(row: number): void {
    const { positions } = this.structure;
    this.#locate(positions[3 * row], positions[3 * row + 1], positions[3 * row + 2], 0);
    const slot = this.#slot(this.#low[0], this.#low[1], this.#low[2]);
    this.#next[row] = this.#heads[slot];
    this.#heads[slot] = row;
  }

  /** The row of an added atom at that point with the species and moment of the atom in row `like`; -1 for none. */
  find(x: number, y: number, z: number, like: number): number {
    this.#locate(x, y, z, 1);
    const [low, high] = [this.#low, this.#high];
    for (let i = low[0]; i <= high[0]; i++) {
      for (let j = low[1]; j <= high[1]; j++) {
        for (let k = low[2]; k <= high[2]; k++) {
          for (let row = this.#heads[this.#slot(i, j, k)]; row >= 0; row = this.#next[row]) {
            if (this.#isAlike(row, like) && this.#isAt(row, x, y, z)) return row;
          }
        }
      }
    }
    return -1;
  }

  #locate(x: number, y: number, z: number, reaches: number): void {
    const { inverse } = this.lattice;
    for (let axis = 0; axis < 3; axis++) {
      const fraction = x * inverse[0][axis] + y * inverse[1][axis] + z * inverse[2][axis];
      this.#low[axis] = Math.floor((fraction - reaches * this.#reach[axis]) * this.#bins[axis]);
      this.#high[axis] = Math.floor((fraction + reaches * this.#reach[axis]) * this.#bins[axis]);
    }
  }

  #slot(i: number, j: number, k: number): number {
    const bins = this.#bins;
    const wrapped = (modulo(i, bins[0]) * bins[1] + modulo(j, bins[1])) * bins[2] + modulo(k, bins[2]);
    const mixed = Math.imul(wrapped, 0x9e3779b1);
    return (mixed ^ (mixed >>> 15)) & (this.#heads.length - 1);
  }

  #isAlike(a: number, b: number): boolean {
    const { speciesIndices, moments, momentVectors } = this.structure;
    if (speciesIndices[a] !== speciesIndices[b]) return false;
    if (moments && Math.abs(moments[a] - moments[b]) > MOMENT_TOLERANCE) return false;
    for (let axis = 0; momentVectors && axis < 3; axis++) {
      if (Math.abs(momentVectors[3 * a + axis] - momentVectors[3 * b + axis]) > MOMENT_TOLERANCE) return false;
    }
    return true;
  }

  #isAt(row: number, x: number, y: number, z: number): boolean {
    const { positions } = this.structure;
    const { inverse, vectors, periodic } = this.lattice;
    let dx = x - positions[3 * row];
    let dy = y - positions[3 * row + 1];
    let dz = z - positions[3 * row + 2];
    for (let axis = 0; axis < 3; axis++) {
      if (!periodic[axis]) continue;
      const steps = Math.round(dx * inverse[0][axis] + dy * inverse[1][axis] + dz * inverse[2][axis]);
      dx -= steps * vectors[axis][0];
      dy -= steps * vectors[axis][1];
      dz -= steps * vectors[axis][2];
    }
    return dx * dx + dy * dy + dz * dz <= this.tolerance ** 2;
  }
}

function modulo(value: number, size: number): number {
  return value - size * Math.floor(value / size);
}
