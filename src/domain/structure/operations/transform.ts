import { badInput } from '../../errors.js';
import { determinant, matrixOf, multiply, type Matrix } from '../../math/matrix.js';
import { vectorOf, type Vector } from '../../math/vector.js';
import { fromUnit } from '../../units.js';
import { Cell } from '../cell.js';
import { greatestCommonDivisor } from '../formula.js';
import type { Structure } from '../structure.js';
import { requireMatrix } from './checks.js';
import { fold, refineLattice } from './fold.js';
import { NO_TOTALS, requireRoom, USUAL_MAX_ATOMS } from './rows.js';
import { copyAtoms, requireCell } from './supercell.js';

/** How far an atom may lie from where a symmetry puts it, unless the caller says. */
export const USUAL_TOLERANCE = fromUnit(0.001, 'ANGSTROM');

export interface TransformOptions {
  /** In bohr. */
  readonly tolerance?: number;
  readonly maxAtoms?: number;
}

/** Products of three entries stay exact in a double. */
const LARGEST_ENTRY = 10_000;
const LARGEST_DENOMINATOR = 1000;

export function transform(
  structure: Structure,
  rows: readonly (readonly number[])[],
  { tolerance = USUAL_TOLERANCE, maxAtoms = USUAL_MAX_ATOMS }: TransformOptions,
): Structure {
  const cell = requireCell(structure, 'A transformation');
  const given = requireMatrix(rows, '`matrix`');
  const matrix = matrixOf((row) => vectorOf((column) => exactFraction(given[row][column])));
  const ratio = Math.abs(determinant(matrix));
  if (ratio < 1e-12) throw badInput('`matrix` has no inverse: its rows lie in one plane.');
  requireOpenAxesKept(cell, matrix);
  const atomCount = ratio * structure.atomCount;
  requireRoom(Math.round(Math.max(atomCount, ratio)), maxAtoms);
  if (Math.abs(atomCount - Math.round(atomCount)) > 1e-6) {
    throw badInput(
      `The structure is not periodic in that cell, which would hold ${Number(atomCount.toPrecision(6))} atoms.`,
    );
  }

  const target = new Cell(multiply(matrix, cell.vectors), cell.periodic);
  const lattice = target.vectors.reduce(refineLattice, cell);
  const unit = lattice === cell ? structure : fold(structure, lattice, tolerance);
  const atoms = copyAtoms(unit, lattice, residueBox(multiply(target.vectors, lattice.inverse)), 'TILE');
  return unit.with({ ...atoms, ...NO_TOTALS, cell: target, positions: target.wrapAll(atoms.positions) });
}

/** 0.333 is taken for a third, but 1.001 is not taken for 1. */
function exactFraction(value: number): number {
  if (Math.abs(value) > LARGEST_ENTRY) throw badInput(`An entry of \`matrix\` can be at most ${LARGEST_ENTRY}.`);
  for (let denominator = 1; denominator <= LARGEST_DENOMINATOR; denominator++) {
    const fraction = Math.round(value * denominator) / denominator;
    const slack = Number.isInteger(fraction) ? 1e-6 : Math.max(1e-7, 0.004 / denominator ** 2);
    if (Math.abs(value - fraction) <= slack) return fraction + 0;
  }
  throw badInput(
    `The structure is not periodic in that cell: ${value} is not a simple fraction. To deform it, use strain.`,
  );
}

function requireOpenAxesKept({ periodic }: Cell, matrix: Matrix): void {
  for (const axis of [0, 1, 2].filter((each) => !periodic[each])) {
    const isKept = [0, 1, 2].every((other) =>
      [matrix[axis][other], matrix[other][axis]].every((value) => value === Number(other === axis)),
    );
    if (!isKept)
      throw badInput(`The structure is not periodic along ${'abc'[axis]}, so \`matrix\` has to keep that axis.`);
  }
}

/** The diagonal of an integer matrix's Hermite form: a box that holds each lattice point of the large cell once. */
function residueBox(nearlyWhole: Matrix): Vector {
  const matrix = matrixOf((row) => vectorOf((column) => Math.round(nearlyWhole[row][column])));
  const divisorOf = (values: number[]): number => values.map(Math.abs).reduce(greatestCommonDivisor);
  const first = divisorOf(matrix.map((row) => row[0]));
  const second = divisorOf(
    matrix.map((row, at) => row[0] * matrix[(at + 1) % 3][1] - row[1] * matrix[(at + 1) % 3][0]),
  );
  return [first, second / first, Math.abs(determinant(matrix)) / second];
}
