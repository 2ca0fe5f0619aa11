import { UserError } from '../errors.js';
import type { Structure } from '../structure/structure.js';

/** Heights of a slab that lies in the xy-plane. */
export interface Surface {
  /** The z after which the slab repeats. */
  readonly period: number;
  /** Of the highest atom under the vacuum, in [0, period). */
  readonly top: number;
  /** Above `top`, and so perhaps beyond the cell. */
  readonly vacuumMiddle: number;
}

/** The vacuum is the widest range of z with no nucleus in it, wherever the cell's faces cut the slab. */
export function surfaceOf(structure: Structure): Surface {
  const { cell, positions, species, speciesIndices } = structure;
  const [a, b, c] = cell!.vectors;
  const period = c[2];
  if (!(Math.hypot(a[2], b[2]) <= 1e-9 * period))
    throw new UserError('NOT_AVAILABLE', 'Heights need a cell with a and b in the xy-plane and c pointing up.');
  const heights = Float64Array.from(speciesIndices, (_, atom) => positions[3 * atom + 2])
    .filter((_, atom) => !species[speciesIndices[atom]].isGhost)
    .map((z) => z - period * Math.floor(z / period + 1e-9))
    .sort();
  let [top, widest] = [0, 0];
  heights.forEach((z, at) => {
    const gap = (at + 1 < heights.length ? heights[at + 1] : heights[0] + period) - z;
    if (gap > widest) [top, widest] = [z, gap];
  });
  return { period, top, vacuumMiddle: top + widest / 2 };
}
