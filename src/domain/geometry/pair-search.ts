import { UserError } from '../errors.js';
import { apply } from '../math/matrix.js';
import { dot, vectorOf, type Vector } from '../math/vector.js';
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
/** Widens what is searched, so that rounding loses no pair. */
const MARGIN = 1 + 1e-8;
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
  readonly #isOrthogonal: boolean;
  readonly #batch: PairBatch;

  constructor(
    private readonly grid: BinGrid,
    private readonly radius: number,
    private readonly take: (batch: PairBatch) => void,
  ) {
    const { shape, heights, periodic, atoms, starts, vectors } = grid;
    this.#reach = vectorOf((axis) => {
      const bins = Math.ceil((radius * shape[axis]) / heights[axis]);
      return periodic[axis] ? bins : Math.min(bins, shape[axis] - 1);
    });
    const stencil = this.#reach.reduce((product, reach) => product * (2 * reach + 1), 0.5);
    const perBin = Math.max(atoms.length / (starts.length - 1), 20 / grid.slices);
    if (stencil * atoms.length * perBin > MAX_CANDIDATES) {
      throw new UserError('LIMIT_EXCEEDED', 'That cutoff takes in too many pairs of atoms. Ask for a smaller one.');
    }
    this.#isOrthogonal = vectors.every((vector, axis) => dot(vector, vectors[(axis + 1) % 3]) === 0);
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

  /** Pairs each atom of a row with the part that its sphere meets of row (i, j), in image `c` along the rows. */
  #pairRows(row: number, i: number, j: number, c: number, isSameRow: boolean): void {
    const { shape, starts, periodic, vectors, heights, positions, atoms, duals, corner } = this.grid;
    const a = Math.floor(i / shape[0]);
    const b = Math.floor(j / shape[1]);
    if ((a !== 0 && !periodic[0]) || (b !== 0 && !periodic[1])) return;
    const size = shape[2] | 0;
    const otherRow = (((i - a * shape[0]) * shape[1] + (j - b * shape[1])) * size) | 0;
    const [shiftX, shiftY, shiftZ] = apply([a, b, c], vectors);
    const [[ux, uy, uz], [vx, vy, vz], [wx, wy, wz]] = duals;
    const [heightU, heightV, heightW] = heights;
    const [middleU, middleV] = [corner[0] + (i + 0.5) / shape[0], corner[1] + (j + 0.5) / shape[1]];
    const [halfU, halfV] = [(0.5 * heightU) / shape[0], (0.5 * heightV) / shape[1]];
    const [startW, binsPerBohr] = [corner[2] + c, size / heightW];
    const limit = this.radius * this.radius;
    const widened = limit * MARGIN;
    const isOrthogonal = this.#isOrthogonal;
    const batch = this.#batch;
    const { first, second, squaredDistances } = batch;
    const capacity = first.length;
    let count = batch.count | 0;
    const reach = this.#reach[2];
    const end = starts[row * size + Math.min(size, Math.max(0, (c + 1) * size + reach))];
    for (let slot = starts[row * size + Math.min(size, Math.max(0, c * size - reach))]; slot < end; slot++) {
      let x = positions[3 * slot];
      let y = positions[3 * slot + 1];
      let z = positions[3 * slot + 2];
      let left = widened;
      if (isOrthogonal) {
        // Twice the distances to the other row, or 0 from inside it.
        const u = Math.abs(x * ux + y * uy + z * uz - middleU) * heightU - halfU;
        const v = Math.abs(x * vx + y * vy + z * vz - middleV) * heightV - halfV;
        const gapU = u + Math.abs(u);
        const gapV = v + Math.abs(v);
        left -= 0.25 * (gapU * gapU + gapV * gapV);
        if (left < 0) continue;
      }
      const centre = (x * wx + y * wy + z * wz - startW) * size;
      const span = Math.sqrt(left) * binsPerBohr;
      const low = centre - span;
      const high = centre + span;
      if (high < 0 || low >= size) continue;
      const otherEnd = starts[otherRow + (high < size ? (high | 0) + 1 : size)];
      const atom = atoms[slot];
      x -= shiftX;
      y -= shiftY;
      z -= shiftZ;
      for (let other = isSameRow ? slot + 1 : starts[otherRow + (low > 0 ? low | 0 : 0)]; other < otherEnd;) {
        const stop = Math.min(otherEnd, other + capacity - count);
        const before = count;
        // Each candidate is written, and kept only by moving on: a branch on the distance would often be mispredicted.
        // `| 0` spares the checks for overflow.
        for (let at = (3 * other) | 0; other < stop; other = (other + 1) | 0, at = (at + 3) | 0) {
          const dx = positions[at] - x;
          const dy = positions[(at + 1) | 0] - y;
          const dz = positions[(at + 2) | 0] - z;
          const squared = dx * dx + dy * dy + dz * dz;
          second[count] = other;
          squaredDistances[count] = squared;
          count = (count + Number(squared <= limit)) | 0;
        }
        for (let pair = before; pair < count; pair++) {
          first[pair] = atom;
          second[pair] = atoms[second[pair]];
        }
        if (2 * count < capacity) continue;
        batch.count = count;
        this.take(batch);
        count = 0;
      }
    }
    batch.count = count;
  }
}
