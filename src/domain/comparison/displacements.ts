import { badInput } from '../errors.js';
import { applyToAll, multiply } from '../math/matrix.js';
import { add, norm, scale, subtract, vectorAt, vectorOf, type Vector } from '../math/vector.js';
import type { Cell } from '../structure/cell.js';
import type { Structure } from '../structure/structure.js';
import { warning, type ComparisonWarning } from './warning.js';

export interface AtomDisplacement {
  readonly number: number;
  /** In the second structure. */
  readonly element: string | null;
  readonly vector: Vector;
  readonly distance: number;
}

/** Cell vectors nearer than this, in bohr, differ only by the digits that they were written with. */
const SAME_CELL = 1e-4;
/** A move beyond this fraction of the shortest lattice vector is as likely to be a wrong pairing. */
const DOUBTFUL_MOVE = 0.25;

/** How each atom moves from one structure to another, in bohr. Atoms are paired by number. */
export class Displacements {
  /** x, y, z of every atom: the shortest of its periodic images. */
  readonly vectors: Float64Array;
  readonly distances: Float64Array;
  /** The mean displacement. With `removeDrift` it has been taken out of the others. */
  readonly drift: Vector;
  readonly rmsd: number;
  readonly max: number;
  readonly warnings: readonly ComparisonWarning[];
  readonly #to: Structure;

  /** Where the cells differ, the first structure is strained into the second's, so a pure strain moves no atom. */
  constructor(from: Structure, to: Structure, { removeDrift = false } = {}) {
    const warnings = [...pairingWarnings(from, to), ...cellWarnings(from.cell, to.cell)];
    const cell = to.cell ?? from.cell;
    const start =
      from.cell && to.cell && !isSameCell(from.cell, to.cell, 0)
        ? applyToAll(from.positions, multiply(from.cell.inverse, to.cell.vectors))
        : from.positions;
    const vectors = to.positions.map((value, at) => value - start[at]);
    const rough = removeDrift && cell ? circularMean(vectors, cell) : ([0, 0, 0] as const);
    shift(vectors, rough, cell);
    const rest = meanOf(vectors);
    if (removeDrift) shift(vectors, rest, cell);

    this.#to = to;
    this.vectors = vectors;
    this.drift = add(rough, rest);
    this.distances = new Float64Array(to.atomCount).map((_, row) => norm(vectorAt(vectors, row)));
    this.rmsd = Math.sqrt(this.distances.reduce((sum, distance) => sum + distance ** 2, 0) / to.atomCount);
    this.max = this.distances.reduce((most, distance) => Math.max(most, distance), 0);
    if (cell && this.max > DOUBTFUL_MOVE * Math.min(...cell.reducedBasis.map(norm))) {
      const message = `Atom ${this.distances.indexOf(this.max) + 1} moves by more than a quarter of the cell. Are the atoms in the same order, and the origins the same?`;
      warnings.push(warning('LARGE_DISPLACEMENT', message));
    }
    this.warnings = warnings;
  }

  /** Counted from 1. */
  atom(number: number): AtomDisplacement {
    const { element } = this.#to.atom(number);
    return { number, element, vector: vectorAt(this.vectors, number - 1), distance: this.distances[number - 1] };
  }

  /** The atoms that move furthest, ties by number. */
  largest(count: number): AtomDisplacement[] {
    const { distances } = this;
    const least = distances.toSorted()[Math.max(0, distances.length - count)];
    const rows: number[] = [];
    for (const [row, distance] of distances.entries()) if (distance >= least) rows.push(row);
    return rows
      .sort((a, b) => distances[b] - distances[a])
      .slice(0, count)
      .map((row) => this.atom(row + 1));
  }
}

function pairingWarnings(from: Structure, to: Structure): ComparisonWarning[] {
  if (from.atomCount !== to.atomCount || to.atomCount === 0) {
    throw badInput(
      `Displacements pair atoms by number, but the structures have ${from.atomCount} and ${to.atomCount} atoms.`,
    );
  }
  const symbolAt = ({ species, speciesIndices }: Structure, row: number): string => species[speciesIndices[row]].symbol;
  const row = to.speciesIndices.findIndex((_, at) => symbolAt(from, at) !== symbolAt(to, at));
  if (row < 0) return [];
  const fact = `Atom ${row + 1} is ${symbolAt(from, row)} in the first structure and ${symbolAt(to, row)} in the second`;
  if (from.formula === to.formula) throw badInput(`${fact}. Put the atoms in the same order.`);
  return [warning('DIFFERENT_ELEMENTS', `${fact}. Atoms are still paired by number.`)];
}

function isSameCell(a: Cell, b: Cell, tolerance: number): boolean {
  return a.vectors.every((vector, axis) => norm(subtract(vector, b.vectors[axis])) <= tolerance);
}

function cellWarnings(from: Cell | null, to: Cell | null): ComparisonWarning[] {
  if (!from || !to || isSameCell(from, to, SAME_CELL)) return [];
  const message = 'The cells differ. These are the changes of fractional position, measured in the second cell.';
  return [warning('DIFFERENT_CELL', message)];
}

function shift(vectors: Float64Array, by: Vector, cell: Cell | null): void {
  for (let row = 0; 3 * row < vectors.length; row++) {
    const vector = subtract(vectorAt(vectors, row), by);
    vectors.set(cell?.minimumImage(vector) ?? vector, 3 * row);
  }
}

function meanOf(vectors: Float64Array): Vector {
  const sums = [0, 0, 0];
  for (let at = 0; at < vectors.length; at++) sums[at % 3] += vectors[at];
  return scale(vectorAt(sums, 0), 3 / vectors.length);
}

/** A mean that no periodic image changes. A plain one fails for a shift of about half the cell. */
function circularMean(vectors: Float64Array, cell: Cell): Vector {
  const turns = applyToAll(vectors, cell.inverse);
  const [sines, cosines] = [Math.sin, Math.cos].map((wave) => meanOf(turns.map((turn) => wave(2 * Math.PI * turn))));
  const plain = meanOf(turns);
  return cell.toCartesian(
    vectorOf((axis) => (cell.periodic[axis] ? Math.atan2(sines[axis], cosines[axis]) / (2 * Math.PI) : plain[axis])),
  );
}
