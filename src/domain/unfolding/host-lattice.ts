// The lattice of the perfect crystal behind a structure with defects or displaced atoms.

import { NeighbourIndex } from '../geometry/neighbour-index.js';
import { add, norm, scale, subtract, vectorAt, vectorOf, type Vector } from '../math/vector.js';
import { Cell } from '../structure/cell.js';
import { refineLattice } from '../structure/operations/fold.js';
import { vacuaOf } from '../structure/slab.js';
import type { Structure } from '../structure/structure.js';

/** The share of atoms that a translation has to take onto their like. Half a cube's edge takes 2/3 of fluorite's. */
const MIN_MATCHED = 0.7;
/** A translation is first tried on samples of atoms, of which it has to take a smaller share onto their like. */
const SAMPLES = [
  { size: 24, share: 0.25 },
  { size: 160, share: 0.58 },
];
/** Translations lead to this many of the nearest atoms, which is over 15 Å in a solid. */
const MAX_STEPS = 1000;
/** Translations start from several atoms, since any one may be at a defect. */
const ANCHORS = 3;

/** Steps of the golden ratio do not fall in with the period in which a supercell lists its atoms. */
function spread(rows: ArrayLike<number>, length: number): number[] {
  if (rows.length <= length) return Array.from(rows);
  return Array.from({ length }, (_, at) => rows[Math.floor(((0.5 + 0.618034 * at) % 1) * rows.length)]);
}

/** The fraction of a lattice vector that a step stands for; null if none of its multiples comes back to the lattice. */
function commensurate(lattice: Cell, step: Vector, maxOrder: number, tolerance: number): Vector | null {
  const fractions = lattice.toFractional(step);
  for (let order = 1; order <= maxOrder; order++) {
    const whole = lattice.toCartesian(vectorOf((axis) => Math.round(order * fractions[axis])));
    if (norm(subtract(scale(step, order), whole)) <= 2 * tolerance) return scale(whole, 1 / order);
  }
  return null;
}

/** The lattice of the translations that take most atoms to within `tolerance` of an atom of their species. */
export function hostLattice(structure: Structure, tolerance: number): Cell {
  const { positions, speciesIndices, atomCount } = structure;
  const cell = new Cell(structure.cell!.vectors);
  const index = new NeighbourIndex(positions, cell);
  const all = [...speciesIndices.keys()];
  const samples = SAMPLES.map(({ size, share }) => ({ rows: spread(all, size), share }));
  /** From where the step takes each atom to the like atom there; nothing for an atom that finds none. */
  const offsetsOf = (rows: readonly number[], step: Vector): Vector[] =>
    rows.flatMap((row) => {
      const hits = index.within(add(vectorAt(positions, row), step), tolerance);
      const like = hits.find((hit) => speciesIndices[hit.index] === speciesIndices[row]);
      return like ? [like.vector] : [];
    });
  const vacuumAxes = vacuaOf(structure).map(({ axis }) => axis);
  const crossesVacuum = (step: Vector): boolean =>
    vacuumAxes.some((axis) => Math.abs(cell.toFractional(step)[axis]) * cell.lengths[axis] > tolerance);

  const commonest = structure.rowsBySpecies().reduce((most, rows) => (rows.length > most.length ? rows : most));
  let lattice = cell;
  for (const anchor of spread(commonest, ANCHORS)) {
    const steps = Array.from(commonest, (row) =>
      cell.minimumImage(subtract(vectorAt(positions, row), vectorAt(positions, anchor))),
    );
    for (const rough of steps.sort((a, b) => norm(a) - norm(b)).slice(0, MAX_STEPS)) {
      if (norm(lattice.minimumImage(rough)) <= 2 * tolerance || crossesVacuum(rough)) continue;
      if (samples.some(({ rows, share }) => offsetsOf(rows, rough).length < share * rows.length)) continue;
      const offsets = offsetsOf(all, rough);
      const mean = add(rough, scale(offsets.reduce(add), 1 / offsets.length));
      const step = commensurate(lattice, mean, Math.ceil(commonest.length / MIN_MATCHED), tolerance);
      if (step && offsetsOf(all, step).length >= MIN_MATCHED * atomCount) lattice = refineLattice(lattice, step);
    }
  }
  return lattice;
}
