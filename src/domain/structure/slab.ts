import { UserError } from '../errors.js';
import { apply, transpose, type Matrix } from '../math/matrix.js';
import { add, cross, dot, norm, normalise, scale, vectorAt, type Vector } from '../math/vector.js';
import { fromUnit, toUnit } from '../units.js';
import { Cell } from './cell.js';
import type { Structure } from './structure.js';

export const SLAB_SIDES = ['TOP', 'BOTTOM'] as const;
export type SlabSide = (typeof SLAB_SIDES)[number];

/** A slab in one piece, turned so that one of its sides faces +z. */
export interface Slab {
  /** Periodic along its first two vectors, which lie in the xy plane. */
  readonly cell: Cell;
  readonly positions: Float64Array;
  /** The structure's row for each atom. Ghosts are left out. */
  readonly rows: readonly number[];
  /** Its x, y and z in the structure's own axes. The last points into the vacuum. */
  readonly axes: Matrix;
}

/** More than between the layers of graphite. */
const MIN_VACUUM = fromUnit(4, 'ANGSTROM');

export interface Vacuum {
  readonly axis: number;
  /** Between the nuclei on its two sides, along the normal. */
  readonly width: number;
  /** The fractional coordinate of its middle. */
  readonly middle: number;
}

function vacuumAlong(cell: Cell, fractions: readonly Vector[], axis: number): Vacuum {
  if (!cell.periodic[axis]) return { axis, width: Infinity, middle: 0 };
  const sorted = Float64Array.from(fractions, (each) => each[axis] - Math.floor(each[axis])).sort();
  let [gap, middle] = [0, 0];
  sorted.forEach((value, at) => {
    const width = (sorted[at + 1] ?? sorted[0] + 1) - value;
    if (width > gap) [gap, middle] = [width, value + width / 2];
  });
  return { axis, width: (2 * Math.PI * gap) / norm(cell.reciprocal[axis]), middle };
}

/** The axes along which there is a vacuum, the widest first; of equal ones, the last axis. Ghosts count as vacuum. */
export function vacuaOf({ cell, positions, species, speciesIndices }: Structure): Vacuum[] {
  const rows = [...speciesIndices.keys()].filter((row) => !species[speciesIndices[row]].isGhost);
  if (!cell) return [];
  const fractions = rows.map((row) => cell.toFractional(vectorAt(positions, row)));
  return [2, 1, 0]
    .map((axis) => vacuumAlong(cell, fractions, axis))
    .filter(({ width }) => width >= MIN_VACUUM)
    .sort((a, b) => (Math.abs(a.width - b.width) > 1e-6 ? b.width - a.width : 0));
}

/** The vacuum may lie along any cell vector, and the cell's faces may cut the slab. TOP is the side that this vector points to. */
export function slabOf(structure: Structure, side: SlabSide): Slab {
  const { cell, species, speciesIndices } = structure;
  const rows = [...speciesIndices.keys()].filter((row) => !species[speciesIndices[row]].isGhost);
  if (!cell || cell.periodic.filter(Boolean).length < 2 || rows.length === 0)
    throw new UserError('NOT_AVAILABLE', 'A surface needs atoms in a cell that is periodic along two of its vectors.');
  const fractions = rows.map((row) => cell.toFractional(vectorAt(structure.positions, row)));
  const { axis, width, middle } = [2, 1, 0]
    .map((each) => vacuumAlong(cell, fractions, each))
    .reduce((widest, each) => (each.width > widest.width + 1e-6 ? each : widest));
  if (width < MIN_VACUUM)
    throw new UserError(
      'NOT_AVAILABLE',
      `The structure is not a slab: its widest gap is ${toUnit(width, 'ANGSTROM').toFixed(2)} Å, and a surface needs 4 Å of vacuum.`,
    );

  const [a, b, c] = [1, 2, 0].map((step) => cell.vectors[(axis + step) % 3]);
  const normal = scale(normalise(cell.reciprocal[axis]), side === 'TOP' ? 1 : -1);
  const axes: Matrix = [normalise(a), cross(normal, normalise(a)), normal];
  const rotation = transpose(axes);
  const inPlane = (vector: Vector): Vector => [dot(vector, axes[0]), dot(vector, axes[1]), 0];
  const positions = new Float64Array(3 * rows.length);
  rows.forEach((row, at) => {
    const image = cell.periodic[axis] ? Math.floor(middle - fractions[at][axis]) : 0;
    positions.set(apply(add(vectorAt(structure.positions, row), scale(c, image)), rotation), 3 * at);
  });
  return { cell: new Cell([inPlane(a), inPlane(b), [0, 0, 1]], [true, true, false]), positions, rows, axes };
}
