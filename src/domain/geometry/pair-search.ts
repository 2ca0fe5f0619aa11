import { UserError } from '../errors.js';
import { apply } from '../math/matrix.js';
import { vectorOf, type Vector } from '../math/vector.js';
import type { Cell } from '../structure/cell.js';
import { BinGrid } from './bin-grid.js';
import { DISTANCE_TOLERANCE } from './neighbour-index.js';

/** Some of the pairs found. The arrays are reused for the next batch. */
export interface PairBatch {
  count: number;
  /** Atoms, from 0, in no particular order. */
  readonly first: Int32Array;
  readonly second: Int32Array;
  readonly squaredDistances: Float64Array;
}

/** The most distances that one search may have to compute. */
const MAX_CANDIDATES = 2e10;
const BATCH_SIZE = 4096;

/**
 * Hands `take` every pair within `cutoff` bohr once, periodic images included: an atom pairs with its own images too.
 * `members` restricts the search to those atoms.
 */
export function searchPairs(
  positions: Float64Array,
  cell: Cell | null,
  members: Int32Array | null,
  cutoff: number,
  take: (batch: PairBatch) => void,
): void {
  const radius = cutoff + DISTANCE_TOLERANCE;
  new PairSearch(new BinGrid(positions, cell, members, radius * (1 + 1e-9)), radius, take).run();
}

class PairSearch {
  readonly #reach: Vector;
  readonly #batch: PairBatch;

  constructor(
    private readonly grid: BinGrid,
    private readonly radius: number,
    private readonly take: (batch: PairBatch) => void,
  ) {
    const { shape, heights, periodic, atoms, starts } = grid;
    this.#reach = vectorOf((axis) => {
      const bins = Math.ceil((radius * shape[axis]) / heights[axis]);
      return periodic[axis] ? bins : Math.min(bins, shape[axis] - 1);
    });
    const stencil = this.#reach.reduce((product, reach) => product * (2 * reach + 1), 0.5);
    if (stencil * atoms.length * Math.max(atoms.length / (starts.length - 1), 20) > MAX_CANDIDATES) {
      throw new UserError('LIMIT_EXCEEDED', 'That cutoff takes in too many pairs of atoms. Ask for a smaller one.');
    }
    const size = Math.min(BATCH_SIZE, 4 * atoms.length + 1);
    this.#batch = {
      count: 0,
      first: new Int32Array(size),
      second: new Int32Array(size),
      squaredDistances: new Float64Array(size),
    };
  }

  /** Pairs each row of bins with itself and with half of the rows around it; the other half come to it in turn. */
  run(): void {
    const { shape, periodic } = this.grid;
    const [reachI, reachJ] = this.#reach;
    for (let i = 0; i < shape[0]; i++) {
      for (let j = 0; j < shape[1]; j++) {
        for (let di = 0; di <= reachI; di++) {
          for (let dj = di === 0 ? 0 : -reachJ; dj <= reachJ; dj++) {
            const a = Math.floor((i + di) / shape[0]);
            const b = Math.floor((j + dj) / shape[1]);
            if ((a !== 0 && !periodic[0]) || (b !== 0 && !periodic[1])) continue;
            const other = (i + di - a * shape[0]) * shape[1] + (j + dj - b * shape[1]);
            this.#pairRows(i * shape[1] + j, other, a, b, di === 0 && dj === 0);
          }
        }
      }
    }
    if (this.#batch.count > 0) this.take(this.#batch);
  }

  #pairRows(row: number, other: number, a: number, b: number, isSameRow: boolean): void {
    const { shape, starts, periodic, vectors } = this.grid;
    const size = shape[2];
    const reach = this.#reach[2];
    const images = periodic[2] ? Math.ceil(reach / size) : 0;
    if (starts[row * size] === starts[(row + 1) * size]) return;
    for (let c = isSameRow ? 0 : -images; c <= images; c++) {
      const shift = apply([a, b, c], vectors);
      const last = Math.min(size - 1, (c + 1) * size - 1 + reach);
      for (let k = Math.max(0, c * size - reach); k <= last; k++) {
        const start = starts[row * size + k];
        const end = starts[row * size + k + 1];
        if (start === end) continue;
        const otherStart = isSameRow && c === 0 ? -1 : starts[other * size + Math.max(0, k - reach - c * size)];
        const otherEnd = starts[other * size + Math.min(size, k + reach - c * size + 1)];
        this.#pairSlots(start, end, otherStart, otherEnd, shift);
      }
    }
  }

  /** With `otherStart` −1, each slot is paired with those after it. */
  #pairSlots(start: number, end: number, otherStart: number, otherEnd: number, shift: Vector): void {
    const { positions, atoms } = this.grid;
    const batch = this.#batch;
    const { first, second, squaredDistances } = batch;
    const limit = this.radius * this.radius;
    let count = batch.count;
    for (let slot = start; slot < end; slot++) {
      const x = positions[3 * slot] - shift[0];
      const y = positions[3 * slot + 1] - shift[1];
      const z = positions[3 * slot + 2] - shift[2];
      for (let other = otherStart < 0 ? slot + 1 : otherStart; other < otherEnd; other++) {
        const dx = positions[3 * other] - x;
        const dy = positions[3 * other + 1] - y;
        const dz = positions[3 * other + 2] - z;
        const squared = dx * dx + dy * dy + dz * dz;
        if (squared > limit) continue;
        first[count] = atoms[slot];
        second[count] = atoms[other];
        squaredDistances[count] = squared;
        if (++count < first.length) continue;
        batch.count = count;
        this.take(batch);
        count = 0;
      }
    }
    batch.count = count;
  }
}
