import { UserError } from '../errors.js';
import { apply } from '../math/matrix.js';
import { dot, vectorOf, type Vector } from '../math/vector.js';
import type { Cell } from '../structure/cell.js';
import { BinGrid } from './bin-grid.js';
import { DISTANCE_TOLERANCE } from './neighbour-index.js';
import { MARGIN, pairAtoms, type Meeting, type PairBatch, type Rows } from './pair-atoms.js';

/** The most distances that one search may have to compute. */
const MAX_CANDIDATES = 2e10;
const BATCH_SIZE = 4096;
/** Thin bins along the rows let each atom's search end close to its sphere. */
const SLICES = 8;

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
  new PairSearch(new BinGrid(positions, cell, members, radius * MARGIN, SLICES), radius, take).run();
}

class PairSearch {
  /** In bins, along each axis. */
  readonly #reach: Vector;
  readonly #rows: Rows;
  readonly #batch: PairBatch;

  constructor(
    private readonly grid: BinGrid,
    radius: number,
    private readonly take: (batch: PairBatch) => void,
  ) {
    const { shape, heights, periodic, positions, atoms, starts, vectors, duals } = grid;
    this.#reach = vectorOf((axis) => {
      const bins = Math.ceil((radius * shape[axis]) / heights[axis]);
      return periodic[axis] ? bins : Math.min(bins, shape[axis] - 1);
    });
    const stencil = this.#reach.reduce((product, reach) => product * (2 * reach + 1), 0.5);
    const perBin = Math.max(atoms.length / (starts.length - 1), 20 / grid.slices);
    if (stencil * atoms.length * perBin > MAX_CANDIDATES) {
      throw new UserError('LIMIT_EXCEEDED', 'That cutoff takes in too many pairs of atoms. Ask for a smaller one.');
    }
    this.#rows = {
      positions,
      atoms,
      starts,
      radius,
      duals: Float64Array.from(duals.flat()),
      heights: Float64Array.from(heights),
      shape: Int32Array.from(shape),
      isOrthogonal: vectors.every((vector, axis) => dot(vector, vectors[(axis + 1) % 3]) === 0),
    };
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
    const { shape, periodic, starts } = this.grid;
    const [reachI, reachJ, reachK] = this.#reach;
    const images = periodic[2] ? Math.ceil(reachK / shape[2]) : 0;
    for (let i = 0; i < shape[0]; i++) {
      for (let j = 0; j < shape[1]; j++) {
        const row = i * shape[1] + j;
        if (starts[row * shape[2]] === starts[(row + 1) * shape[2]]) continue;
        for (let di = 0; di <= reachI; di++) {
          for (let dj = di === 0 ? 0 : -reachJ; dj <= reachJ; dj++) {
            for (let c = di === 0 && dj === 0 ? 0 : -images; c <= images; c++) {
              this.#pairRows(row, i + di, j + dj, c, di === 0 && dj === 0 && c === 0);
            }
          }
        }
      }
    }
    if (this.#batch.count > 0) this.take(this.#batch);
  }

  /** Pairs a row with row (i, j), in image `c` along the rows. */
  #pairRows(row: number, i: number, j: number, c: number, isSameRow: boolean): void {
    const { shape, starts, periodic, vectors, corner } = this.grid;
    const a = Math.floor(i / shape[0]);
    const b = Math.floor(j / shape[1]);
    if ((a !== 0 && !periodic[0]) || (b !== 0 && !periodic[1])) return;
    const size = shape[2];
    const reach = this.#reach[2];
    const shift = apply([a, b, c], vectors);
    const meeting: Meeting = {
      start: starts[row * size + Math.min(size, Math.max(0, c * size - reach))],
      end: starts[row * size + Math.min(size, Math.max(0, (c + 1) * size + reach))],
      otherRow: ((i - a * shape[0]) * shape[1] + (j - b * shape[1])) * size,
      isSameRow,
      shiftX: shift[0],
      shiftY: shift[1],
      shiftZ: shift[2],
      middleU: corner[0] + (i + 0.5) / shape[0],
      middleV: corner[1] + (j + 0.5) / shape[1],
      startW: corner[2] + c,
    };
    pairAtoms(this.#rows, meeting, this.#batch, this.take);
  }
}
