import { determinant, matrixOf } from '../../math/matrix.js';
import { add, dot, norm, scale, subtract, vectorAt, vectorOf, type Vector } from '../../math/vector.js';
import { Cell } from '../cell.js';
import type { Structure } from '../structure.js';
import { fold, refineLattice } from './fold.js';
import { LARGEST_TOLERANCE, SiteTable } from './site-table.js';
import { requireCell } from './supercell.js';

/** The smallest cell that repeats to give the structure, on its shortest vectors and in the same Cartesian frame. */
export function primitive(structure: Structure, tolerance: number): Structure {
  const cell = requireCell(structure, 'A primitive cell');
  const isSymmetry = translationTest(structure, cell, tolerance);
  const { counts } = structure.composition;
  const fewest = Math.min(...counts.filter((count) => count > 0));
  if (structure.atomCount === 0) return structure;
  const [anchor, ...others] = structure.select({ species: [counts.indexOf(fewest) + 1] });
  const origin = vectorAt(structure.positions, anchor);
  const orders = divisorsOf(fewest).filter((order) => counts.every((count) => count % order === 0));

  let lattice = cell;
  for (const row of others) {
    const step = exactStep(lattice, subtract(vectorAt(structure.positions, row), origin), orders, tolerance);
    if (step && isSymmetry(step)) lattice = refineLattice(lattice, step);
  }
  if (lattice === cell) return structure;
  // Each step holds within the tolerance, but two copies can be several steps apart.
  return fold(structure, tidy(lattice), Math.min(4 * tolerance, LARGEST_TOLERANCE)).wrapped();
}

function divisorsOf(count: number): number[] {
  const divisors: number[] = [];
  for (let divisor = 1; divisor <= count; divisor++) if (count % divisor === 0) divisors.push(divisor);
  return divisors;
}

/** The simplest fraction of a lattice vector near a step; null if there is none, or if that is a whole vector. */
function exactStep(lattice: Cell, step: Vector, orders: readonly number[], tolerance: number): Vector | null {
  const fractions = lattice.toFractional(step);
  for (const order of orders) {
    const exact = lattice.toCartesian(
      vectorOf((axis) => (lattice.periodic[axis] ? Math.round(fractions[axis] * order) / order : 0)),
    );
    if (norm(subtract(exact, step)) <= tolerance) return order === 1 ? null : exact;
  }
  return null;
}

function translationTest(structure: Structure, cell: Cell, tolerance: number): (step: Vector) => boolean {
  const { atomCount, positions } = structure;
  const sites = new SiteTable(structure, cell, tolerance);
  for (let row = 0; row < atomCount; row++) sites.add(row);
  // What spoilt one step, such as a vacancy, spoils most others; trying it first keeps the search linear.
  const flaws: { row: number; gap: Vector }[] = [];
  const isAt = ([x, y, z]: Vector, like: number): boolean => sites.find(x, y, z, like) >= 0;
  return (step) => {
    const isSpoilt = flaws.some(
      ({ row, gap }) => isAt(subtract(gap, step), row) || !isAt(add(vectorAt(positions, row), step), row),
    );
    if (isSpoilt) return false;
    for (let row = 0; row < atomCount; row++) {
      const target = add(vectorAt(positions, row), step);
      if (isAt(target, row)) continue;
      flaws.unshift({ row, gap: target });
      flaws.length = Math.min(flaws.length, 8);
      return false;
    }
    return true;
  };
}

/** Short vectors, right-handed, and with acute angles where there is a choice: 60° each for fcc. */
function tidy(lattice: Cell): Cell {
  const shortest = [...lattice.reducedBasis];
  const vectors = matrixOf((axis) => (lattice.periodic[axis] ? shortest.shift()! : lattice.vectors[axis]));
  const [a] = vectors;
  let [, b, c] = vectors;
  if (lattice.periodic.every(Boolean)) {
    if (dot(a, b) < -1e-9) b = scale(b, -1);
    const steps = [-1, 0, 1].flatMap((i) => [-1, 0, 1].map((j) => add(vectors[2], add(scale(a, i), scale(b, j)))));
    const acuteness = (vector: Vector): number => Math.min(dot(vector, a), dot(vector, b));
    c = steps
      .filter((vector) => norm(vector) <= norm(vectors[2]) * (1 + 1e-9))
      .flatMap((vector) => [vector, scale(vector, -1)])
      .reduce((best, vector) => (acuteness(vector) > acuteness(best) + 1e-9 ? vector : best));
  }
  const basis = [a, b, c] as const;
  // Turning an even number of vectors round would keep the hand.
  const turned = lattice.periodic.every(Boolean) ? [0, 1, 2] : [lattice.periodic.indexOf(true)];
  const sign = Math.sign(determinant(basis));
  return new Cell(
    matrixOf((axis) => scale(basis[axis], turned.includes(axis) ? sign : 1)),
    lattice.periodic,
  );
}
