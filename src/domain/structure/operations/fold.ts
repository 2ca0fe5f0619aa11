import { badInput } from '../../errors.js';
import { matrixOf } from '../../math/matrix.js';
import { vectorOf, type Vector } from '../../math/vector.js';
import { PROPERTY_WIDTHS } from '../atom-columns.js';
import { Cell } from '../cell.js';
import type { Structure } from '../structure.js';
import { NO_TOTALS, takeRows, type Rows } from './rows.js';
import { MOMENT_TOLERANCE, SiteTable } from './site-table.js';

/** How far the copies of an atom may disagree, in internal units, before the merged atom has no value. */
const AGREEMENT = {
  forces: 1e-4,
  velocities: 1e-6,
  electrons: 0.01,
  moments: MOMENT_TOLERANCE,
  momentVectors: MOMENT_TOLERANCE,
} as const;

/** The lattice that a cell's vectors and a rational combination of them span together, by Euclid's algorithm. */
export function refineLattice(cell: Cell, translation: Vector): Cell {
  const fractions = cell.toFractional(translation);
  const rest = vectorOf((axis) => fractions[axis] - Math.round(fractions[axis]));
  const sizes = rest.map(Math.abs);
  const axis = sizes.indexOf(Math.max(...sizes));
  if (sizes[axis] < 1e-6) return cell;
  const vectors = matrixOf((row) => (row === axis ? cell.toCartesian(rest) : cell.vectors[row]));
  return refineLattice(new Cell(vectors, cell.periodic), cell.vectors[axis]);
}

/** The structure in a smaller cell whose lattice contains its own. Of the copies of an atom, the first stays. */
export function fold(structure: Structure, lattice: Cell, tolerance: number): Structure {
  const { atomCount, positions } = structure;
  const copies = Math.round(structure.cell!.volume / lattice.volume);
  const sites = new SiteTable(structure, lattice, tolerance);
  const siteOf = new Int32Array(atomCount);
  const firsts: number[] = [];
  const counts: number[] = [];
  for (let row = 0; row < atomCount; row++) {
    const first = sites.find(positions[3 * row], positions[3 * row + 1], positions[3 * row + 2], row);
    if (first < 0) {
      sites.add(row);
      firsts.push(row);
      counts.push(0);
    }
    siteOf[row] = first < 0 ? firsts.length - 1 : siteOf[first];
    counts[siteOf[row]]++;
  }
  const odd = counts.findIndex((count) => count !== copies);
  if (odd >= 0) {
    const { number, species } = structure.atom(firsts[odd] + 1);
    throw badInput(
      `The structure is not periodic in that cell: it needs ${copies} copies of atom ${number} (${species.label}), ` +
        `alike in species and moment, and has ${counts[odd]}. If they are only slightly displaced, raise \`tolerance\`.`,
    );
  }
  const rows = takeRows(structure, Int32Array.from(firsts));
  reconcile(structure, rows, siteOf);
  return structure.with({ ...rows, ...NO_TOTALS, cell: lattice });
}

/** A merged atom is fixed wherever a copy was, and has no value where its copies disagree. */
function reconcile(structure: Structure, merged: Rows, siteOf: Int32Array): void {
  for (let at = 0; structure.fixed && at < structure.fixed.length; at++) {
    merged.fixed![3 * siteOf[Math.floor(at / 3)] + (at % 3)] |= structure.fixed[at];
  }
  for (const name of Object.keys(AGREEMENT) as (keyof typeof AGREEMENT)[]) {
    const [all, kept, width] = [structure[name], merged[name], PROPERTY_WIDTHS[name]];
    for (let at = 0; all && kept && at < all.length; at++) {
      const start = width * siteOf[Math.floor(at / width)];
      if (!(Math.abs(all[at] - kept[start + (at % width)]) <= AGREEMENT[name])) kept.fill(NaN, start, start + width);
    }
  }
}
