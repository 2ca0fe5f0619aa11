import { add, norm, scale, vectorAt, type Vector } from '../math/vector.js';
import { Structure } from '../structure/structure.js';
import { fromUnit } from '../units.js';
import type { SupercellSymmetry } from './supercell-symmetry.js';

/** More than between the layers of graphite. */
const MIN_VACUUM = fromUnit(4, 'ANGSTROM');
/** On all sides at once, which no crystal has. */
const MIN_ROOM = fromUnit(3, 'ANGSTROM');

export interface Gap {
  readonly axis: number;
  /** The fractional coordinate of its middle. */
  readonly middle: number;
}

/** The axes of the supercell along which nothing joins the atoms to their images: all three for a molecule. */
export function vacuumOf({ supercell, lattice }: SupercellSymmetry, isMolecule?: boolean | null): Gap[] {
  const cell = supercell.cell!;
  const fractions = Array.from(supercell.atoms(), ({ fractional }) => fractional!);
  const gaps = [0, 1, 2].map((axis) => {
    const sorted = Float64Array.from(fractions, (each) => each[axis] - Math.floor(each[axis])).sort();
    const widths = sorted.map((value, at) => (sorted[at + 1] ?? sorted[0] + 1) - value);
    const widest = widths.reduce((a, b) => Math.max(a, b));
    const steps = lattice.vectors.map((vector) => cell.toFractional(vector)[axis]);
    const isRepeated = steps.some((step) => Math.abs(step - Math.round(step)) > 1e-4);
    const width = isRepeated ? 0 : (2 * Math.PI * widest) / norm(cell.reciprocal[axis]);
    return { axis, width, middle: sorted[widths.indexOf(widest)] + widest / 2 };
  });
  if (isMolecule ?? gaps.every(({ width }) => width >= MIN_ROOM)) return gaps;
  const wide = gaps.filter(({ width }) => width >= MIN_VACUUM);
  return wide.length < 3 ? wide : [];
}

/** The sites in the primitive cell, with a slab or a molecule in one piece. */
export function primitiveOf(symmetry: SupercellSymmetry, vacuum: readonly Gap[]): Structure {
  const { supercell, lattice, rows } = symmetry;
  const cell = supercell.cell!;
  const wrapped = lattice.wrapAll(Float64Array.from(rows.flatMap((_, site) => symmetry.positionOf(site))));
  const joined = (position: Vector, { axis, middle }: Gap): Vector => {
    const start = middle - Math.round(middle);
    return add(position, scale(cell.vectors[axis], -Math.floor(cell.toFractional(position)[axis] - start)));
  };
  return new Structure({
    cell: lattice,
    species: supercell.species,
    speciesIndices: Uint16Array.from(rows, (row) => supercell.speciesIndices[row]),
    positions: Float64Array.from(rows.flatMap((_, site) => vacuum.reduce(joined, vectorAt(wrapped, site)))),
  });
}
