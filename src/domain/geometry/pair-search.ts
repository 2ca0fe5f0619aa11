import { limitExceeded } from '../limit-error.js';
import { vectorOf } from '../math/vector.js';
import type { Cell } from '../structure/cell.js';
import { BinGrid } from './bin-grid.js';
import { DISTANCE_TOLERANCE } from './neighbour-index.js';
import { PlanePairer, type PairBatch } from './plane-pairer.js';

/** The most distances that one search may have to compute. */
const MAX_CANDIDATES = 2e10;
/** Widens the bins, so that rounding loses no pair. */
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
  const grid = new BinGrid(positions, cell, members, radius * MARGIN, SLICES);
  const { shape, heights, periodic, atoms, starts } = grid;
  const reach = vectorOf((axis) => {
    const bins = Math.ceil((radius * shape[axis]) / heights[axis]);
    return periodic[axis] ? bins : Math.min(bins, shape[axis] - 1);
  });
  const stencil = reach.reduce((product, bins) => product * (2 * bins + 1), 0.5);
  const perBin = Math.max(atoms.length / (starts.length - 1), 20 / grid.slices);
  if (stencil * atoms.length * perBin > MAX_CANDIDATES)
    throw limitExceeded('atomPairs', 'That cutoff includes too many pairs of atoms. Ask for a smaller one.');
  PlanePairer.pairAll(grid, radius, reach, take);
}
