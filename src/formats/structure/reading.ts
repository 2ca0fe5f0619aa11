import { matrixOf, type Matrix } from '../../domain/math/matrix.js';
import { vectorOf, type Vector } from '../../domain/math/vector.js';
import { FARTHEST } from '../../domain/structure/atom-columns.js';
import { fromUnit } from '../../domain/units.js';
import type { Diagnostics, Place } from '../diagnostics.js';
import { parseNumber, type FixedFormat } from '../text/fortran-number.js';
import type { Scanner } from '../text/scanner.js';

export const BOHR_PER_ANGSTROM = fromUnit(1, 'ANGSTROM');
export const COORDINATES = ['the x coordinate', 'the y coordinate', 'the z coordinate'];

export const THREE_NUMBERS = /^\s*(?:[-+]?\.?\d[^\s,]*(?:[\s,]+|$)){3}/;
/** A name and three numbers. */
export const ATOM_ROW = /^\s*\w[^\s,]*(?:[\s,]+[-+]?\.?\d[^\s,]*){3}/;

/** As `parseNumber`, with a short cut for the plain decimals that fill large files. */
export function numberOf(word: string): number | null {
  return /^-?\d{1,20}\.\d*$/.test(word) ? Number(word) : parseNumber(word);
}

export function cutShort(scanner: Scanner, fact: string): never {
  scanner.fail(`${fact}. Was it copied in full?`, 'TRUNCATED_FILE');
}

export function endsAmongAtoms(scanner: Scanner, promised: number, found: number): never {
  cutShort(scanner, `the header promises ${promised} atoms, but the file ends after ${found}`);
}

/** What is left of a file, from the scanner's line on. */
export interface Rest extends Place {
  readonly start: string;
  /** Whether some line has three numbers, and so may be an atom. */
  readonly hasRows: boolean;
}

export function skipRest(scanner: Scanner): Rest {
  const { file, line } = scanner;
  const start = scanner.text().trim().slice(0, 40);
  let hasRows = false;
  do hasRows = ATOM_ROW.test(scanner.text()) || THREE_NUMBERS.test(scanner.text());
  while (!hasRows && scanner.nextLine());
  return { file, line, start, hasRows };
}

export function reportRest(rest: Rest, diagnostics: Diagnostics, after: string): void {
  const message = `The text after ${after} is not read. It starts with ${JSON.stringify(rest.start)}.`;
  diagnostics[rest.hasRows ? 'warning' : 'info']('TEXT_LEFT_OUT', message, rest);
}

export function readAtomCount(scanner: Scanner): number {
  const count = scanner.integer('the number of atoms');
  if (count < 1) scanner.fail(`the number of atoms must be at least 1, not ${count}.`);
  return count;
}

export function readVector(scanner: Scanner, what: string, format?: FixedFormat): Vector {
  return vectorOf(() => {
    const value = scanner.finite(what, format);
    return Math.abs(value) <= FARTHEST ? value : scanner.fail(`${what} cannot be ${value}. Is the file damaged?`);
  });
}

/** The three rows after the current line, as they stand. */
export function readCellRows(scanner: Scanner, format?: FixedFormat): Matrix {
  return matrixOf((row) => {
    if (!scanner.nextRow()) cutShort(scanner, 'the file ends inside the cell vectors');
    const vector = readVector(scanner, `a component of cell vector ${'abc'[row]}`, format);
    if (scanner.hasNumber()) scanner.fail('expected a cell vector, but the line has more than three numbers.');
    return vector;
  });
}

/** A list of numbers that grows as rows are read, so that no header's claim decides how much memory is taken. */
export class Column {
  #values = new Float64Array(48);
  length = 0;

  push(value: number): void {
    if (this.length === this.#values.length) {
      const wider = new Float64Array(2 * this.length);
      wider.set(this.#values);
      this.#values = wider;
    }
    this.#values[this.length++] = value;
  }

  /** The next three numbers of the line, times `factor`. */
  readPosition(scanner: Scanner, factor = 1): void {
    for (let axis = 0; axis < 3; axis++) this.push(factor * scanner.finite(COORDINATES[axis]));
  }

  finish(): Float64Array {
    return this.#values.slice(0, this.length);
  }
}
