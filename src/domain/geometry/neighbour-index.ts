import { UserError } from '../errors.js';
import { limitExceeded } from '../limit-error.js';
import { apply } from '../math/matrix.js';
import { subtract, vectorOf, type Vector } from '../math/vector.js';
import type { Cell } from '../structure/cell.js';
import { BinGrid } from './bin-grid.js';
import { expectedNeighbours } from './search-size.js';

/** Distances in bohr that differ by less than this are equal: they tie, and one at a cutoff is within it. */
export const DISTANCE_TOLERANCE = 1e-9;

/** The most neighbours that one search around one point returns. */
const MAX_NEIGHBOURS = 1_000_000;

const BIN_WIDTH = 6;

/** One periodic image of an atom, seen from a point. */
export interface Hit {
  /** From 0. */
  readonly index: number;
  readonly distance: number;
  readonly vector: Vector;
}

/** Finds the atoms around any point, for any cell and any radius. */
export class NeighbourIndex {
  readonly #grid: BinGrid;
  readonly #cell: Cell | null;

  constructor(positions: Float64Array, cell: Cell | null, members: Int32Array | null = null) {
    this.#grid = new BinGrid(positions, cell, members, BIN_WIDTH);
    this.#cell = cell;
  }

  /** Nearest first, ties by atom. `self` is the atom at `point`, which is no neighbour though its images are. */
  within(point: Vector, radius: number, self = -1): Hit[] {
    // Near the limit, only counting can tell.
    if (expectedNeighbours(this.#grid.atoms.length, this.#cell, radius) > 2 * MAX_NEIGHBOURS) throw tooMany();
    return sortHits(this.#collect(point, radius + DISTANCE_TOLERANCE, self, MAX_NEIGHBOURS));
  }

  /** The `k` nearest within `limit`; fewer where there are no more. */
  nearest(point: Vector, k: number, self = -1, limit = Infinity): Hit[] {
    const { atoms, heights, periodic } = this.#grid;
    if (k > MAX_NEIGHBOURS) throw tooMany();
    if (atoms.length === 0 || k === 0) return [];
    const farthest = periodic[0] ? limit : Math.min(limit, this.#reachOfAll(point));
    const typical = Math.cbrt((k * heights[0] * heights[1] * heights[2]) / atoms.length) * 0.7;
    for (let radius = Math.min(typical, 2 * BIN_WIDTH, farthest); ; radius = Math.min(radius * 1.4, farthest)) {
      const hits = sortHits(this.#collect(point, radius + DISTANCE_TOLERANCE, self, 8 * MAX_NEIGHBOURS));
      // An atom that ties with the k-th has to be inside the radius too, or it could be passed over.
      const settled = hits.length >= k && hits[k - 1].distance < radius - DISTANCE_TOLERANCE;
      if (settled || radius >= farthest) return hits.slice(0, k);
    }
  }

  /** A radius that takes in every atom of a structure with no periodic axis. */
  #reachOfAll(point: Vector): number {
    const grid = this.#grid;
    return Math.hypot(...vectorOf((axis) => (Math.abs(grid.fraction(point, axis)) + 1) * grid.heights[axis]));
  }

  #collect(point: Vector, radius: number, self: number, most: number): Hit[] {
    const grid = this.#grid;
    const { shape, starts, atoms, positions } = grid;
    const [[i0, i1], [j0, j1], [k0, k1]] = [0, 1, 2].map((axis) => this.#binRange(point, radius, axis));
    if (atoms.length === 0) return [];
    if ((i1 - i0 + 1) * (j1 - j0 + 1) * (k1 - k0 + 1) > 64 * most) throw tooMany();
    const hits: Hit[] = [];
    for (let i = i0; i <= i1; i++) {
      const a = Math.floor(i / shape[0]);
      for (let j = j0; j <= j1; j++) {
        const b = Math.floor(j / shape[1]);
        const row = ((i - a * shape[0]) * shape[1] + (j - b * shape[1])) * shape[2];
        for (let c = Math.floor(k0 / shape[2]); c * shape[2] <= k1 && k0 <= k1; c++) {
          const [x, y, z] = subtract(point, apply([a, b, c], grid.vectors));
          const end = starts[row + Math.min(k1 - c * shape[2] + 1, shape[2])];
          for (let slot = starts[row + Math.max(k0 - c * shape[2], 0)]; slot < end; slot++) {
            const dx = positions[3 * slot] - x;
            const dy = positions[3 * slot + 1] - y;
            const dz = positions[3 * slot + 2] - z;
            const distance = Math.sqrt(dx * dx + dy * dy + dz * dz);
            if (distance > radius || (atoms[slot] === self && distance < 1e-6)) continue;
            if (hits.push({ index: atoms[slot], distance, vector: [dx, dy, dz] }) > most) throw tooMany();
          }
        }
      }
    }
    return hits;
  }

  /** The bins that a sphere meets along one axis; numbers outside the grid stand for periodic images. */
  #binRange(point: Vector, radius: number, axis: number): [number, number] {
    const grid = this.#grid;
    const size = grid.shape[axis];
    const centre = grid.fraction(point, axis);
    const reach = (radius + DISTANCE_TOLERANCE) / grid.heights[axis];
    const [low, high] = [Math.floor((centre - reach) * size), Math.floor((centre + reach) * size)];
    return grid.periodic[axis] ? [low, high] : [Math.max(low, 0), Math.min(high, size - 1)];
  }
}

function tooMany(): UserError {
  return limitExceeded(
    'neighbours',
    `That includes more than ${MAX_NEIGHBOURS} neighbours. Ask for a smaller cutoff or k.`,
  );
}

function sortHits(hits: Hit[]): Hit[] {
  hits.sort((a, b) => a.distance - b.distance);
  for (let start = 0, end = 1; start < hits.length; start = end++) {
    while (end < hits.length && hits[end].distance - hits[start].distance <= DISTANCE_TOLERANCE) end++;
    if (end - start === 1) continue;
    const tied = hits.slice(start, end).sort((a, b) => a.index - b.index || compareVectors(a.vector, b.vector));
    for (const [offset, hit] of tied.entries()) hits[start + offset] = hit;
  }
  return hits;
}

function compareVectors(a: Vector, b: Vector): number {
  return subtract(a, b).find((difference) => Math.abs(difference) > 1e-6) ?? 0;
}
