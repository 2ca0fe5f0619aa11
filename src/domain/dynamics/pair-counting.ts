import { searchPairs } from '../geometry/pair-search.js';
import type { PairBatch } from '../geometry/plane-pairer.js';
import type { Task } from '../shared-work.js';
import { Cell, type CellRecord } from '../structure/cell.js';

export const CENTRE = 1;
export const NEIGHBOUR = 2;
/** Puts a distance that lies on the edge of a bin, as in a perfect lattice, in the upper bin whatever its rounding. */
const EDGE_TOLERANCE = 1e-9;

export interface PairRules {
  readonly cutoff: number;
  readonly bins: number;
  /** Of each atom: `CENTRE`, `NEIGHBOUR`, both or neither. Null where all members are both. */
  readonly roles: Uint8Array | null;
  /** The atoms with a role; null for all. */
  readonly members: Int32Array | null;
}

export interface FrameAtoms {
  readonly positions: Float64Array;
  readonly cell: CellRecord;
}

export interface FrameCounts {
  /** Of the ways from a centre to a neighbour, in each bin of distance. */
  readonly counts: Float64Array;
  readonly volume: number;
}

export const PAIR_COUNTING: Task<PairRules, FrameAtoms, FrameCounts> = {
  name: 'pair counting',
  prepare:
    ({ cutoff, bins, roles, members }) =>
    (frame) => {
      const cell = Cell.fromRecord(frame.cell);
      // The places past the last bin take the pairs at the cutoff itself, and within the search's tolerance of it.
      const counts = new Float64Array(bins + 3);
      searchPairs(frame.positions, cell, members, cutoff, (batch) => {
        if (roles) countByRole(batch, bins / cutoff, counts, roles);
        else countBothWays(batch, bins / cutoff, counts);
      });
      return { counts: counts.subarray(0, bins), volume: cell.volume };
    },
};

function binOf(squaredDistance: number, scale: number): number {
  return (Math.sqrt(squaredDistance) * scale + EDGE_TOLERANCE) | 0;
}

function countBothWays({ count, squaredDistances }: PairBatch, scale: number, counts: Float64Array): void {
  for (let at = 0; at < count; at++) counts[binOf(squaredDistances[at], scale)] += 2;
}

/** A pair counts for each of its two directions that leads from a centre to a neighbour. */
function countByRole(batch: PairBatch, scale: number, counts: Float64Array, roles: Uint8Array): void {
  const { count, first, second, squaredDistances } = batch;
  for (let at = 0; at < count; at++) {
    const one = roles[first[at]];
    const other = roles[second[at]];
    counts[binOf(squaredDistances[at], scale)] += (one & CENTRE & (other >> 1)) + (other & CENTRE & (one >> 1));
  }
}
