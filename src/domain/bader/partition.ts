// Bader's partition of a grid among its atoms.

import { badInput, UserError } from '../errors.js';
import { NeighbourIndex } from '../geometry/neighbour-index.js';
import type { ChargeGrid } from '../grid/charge-grid.js';
import { requireAtoms } from '../grid/planes.js';
import { requireSamePoints } from '../grid/reshaping.js';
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

/** For each point: 1, which sums to the volume, and then its values. */
function contentsOf(first: Float64Array, second?: Float64Array): Float64Array {
  const contents = new Float64Array((second ? 3 : 2) * first.length);
  for (let at = 0, to = 0; at < first.length; at++) {
    contents[to++] = 1;
    contents[to++] = first[at];
    if (second) contents[to++] = second[at];
  }
  return contents;
}

/**
 * Integrates one or two `grids` over the basins of `reference`. Each basin goes to the atom of the first grid that is nearest to its
 * maximum, or in equal parts to those that tie.
 */
export async function baderPartition(grids: readonly ChargeGrid[], reference = grids[0]): Promise<BaderPartition> {
  if (grids.length < 1 || grids.length > 2) throw badInput("Bader's partition takes one grid or two.");
  const [grid] = grids;
  const structure = requireAtoms(grid.structure);
  const { positions, species, speciesIndices, atomCount } = structure;
  for (const each of new Set([...grids, reference])) {
    requireSamePoints(grid, each);
    await each.requireComplete("Bader's partition");
  }
  const rows = structure.select().filter((row) => !species[speciesIndices[row]].isGhost);
  if (rows.length === 0) throw new UserError('NOT_AVAILABLE', "Bader's partition needs an atom that is not a ghost.");
  const index = new NeighbourIndex(positions, grid.cell, rows);
  const coreRadii = new Float64Array(atomCount);
  for (const row of rows) {
    const neighbour = index.nearest(vectorAt(positions, row), 1, row, CORE.max / CORE.share).at(0);
    coreRadii[row] = neighbour ? Math.max(CORE.min, CORE.share * neighbour.distance) : CORE.max;
  }

  const heights = await reference.values();
  const contents = contentsOf(reference === grid ? heights : await grid.values(), await grids.at(1)?.values());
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
