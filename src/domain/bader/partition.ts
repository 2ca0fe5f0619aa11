// Bader's partition of a grid among its atoms.

import { UserError } from '../errors.js';
import { NeighbourIndex } from '../geometry/neighbour-index.js';
import type { ChargeGrid } from '../grid/charge-grid.js';
import { requireAtoms } from '../grid/planes.js';
import { requireSamePoints } from '../grid/reshaping.js';
import { slabsOf } from '../grid/values.js';
import { vectorAt } from '../math/vector.js';
import { fromUnit } from '../units.js';
import { ascend } from './ascent.js';
import { NearestAtoms } from './nearest-atoms.js';
import { partitionNotes } from './notes.js';

/** Each list has a number for each atom. A ghost has no basin. */
export interface BaderPartition {
  /** One list for each grid that was integrated. */
  readonly integrals: readonly Float64Array[];
  readonly volumes: Float64Array;
  readonly notes: readonly string[];
}

/**
 * A maximum is at an atom within this share of the distance to its nearest neighbour, kept between these bounds. A
 * pseudo-density often peaks on a small shell around the nucleus, which does no harm.
 */
const CORE = { share: 0.3, min: fromUnit(0.5, 'ANGSTROM'), max: fromUnit(1, 'ANGSTROM') };

/** For each point: 1, which sums to the volume, and then the value of each grid. */
async function contentsOf(grids: readonly ChargeGrid[]): Promise<Float64Array> {
  const width = grids.length + 1;
  const contents = new Float64Array(width * grids[0].pointCount).fill(1);
  for (const [column, { shape, real }] of grids.entries()) {
    let to = column + 1;
    for (const slab of slabsOf(shape)) {
      const values = await real.read(slab);
      for (let at = 0; at < values.length; at++, to += width) contents[to] = values[at];
    }
  }
  return contents;
}

/**
 * Integrates `grids` over the basins of `reference`. Each basin goes to the atom of the first grid that is nearest to its
 * maximum, or in equal parts to those that tie.
 */
export async function baderPartition(grids: readonly ChargeGrid[], reference = grids[0]): Promise<BaderPartition> {
  const [grid] = grids;
  const structure = requireAtoms(grid.structure);
  const { positions, species, speciesIndices, atomCount } = structure;
  for (const each of new Set([...grids, reference])) {
    requireSamePoints(grid, each);
    await each.requireComplete("Bader's partition");
  }
  const rows = structure.select().filter((row) => !species[speciesIndices[row]].isGhost);
  if (rows.length === 0) throw new UserError('NOT_AVAILABLE', "Bader's partition needs an atom that is no ghost.");
  const index = new NeighbourIndex(positions, grid.cell, rows);
  const coreRadii = new Float64Array(atomCount);
  for (const row of rows) {
    const neighbour = index.nearest(vectorAt(positions, row), 1, row, CORE.max / CORE.share).at(0);
    coreRadii[row] = neighbour ? Math.max(CORE.min, CORE.share * neighbour.distance) : CORE.max;
  }

  const [heights, contents] = [await reference.values(), await contentsOf(grids)];
  const { min, max } = await reference.summary();
  const { voxelVolume } = grid;
  const sums = Array.from({ length: grids.length + 1 }, () => new Float64Array(atomCount));
  const hasMaximum = new Uint8Array(atomCount);
  const offAtom = new Float64Array(atomCount);
  const nearest = new NearestAtoms(grid, index);
  ascend(grid, heights, contents, (point) => {
    const count = nearest.find(point);
    const [first, share] = [point * sums.length, voxelVolume / count];
    for (let at = 0; at < count; at++) {
      const atom = nearest.atoms[at];
      for (let column = 0; column < sums.length; column++) sums[column][atom] += share * contents[first + column];
      if (nearest.distance > coreRadii[atom]) offAtom[atom] += share * Math.abs(contents[first + 1]);
      // A point of a flat region has nothing higher beside it, but draws nothing either.
      else if (contents[first] > 1) hasMaximum[atom] = 1;
    }
  });
  const [volumes, ...integrals] = sums;
  const notes = partitionNotes({ grid, rows, hasMaximum, offAtom, integrals: integrals[0], range: [min!, max!] });
  return { integrals, volumes, notes };
}
