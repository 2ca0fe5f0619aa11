import { UserError } from '../../domain/errors.js';
import { namingLimit } from '../../domain/limit-error.js';
import { countOf, describeShape, type Shape } from '../../domain/grid/geometry.js';
import { matrixOf, type Matrix } from '../../domain/math/matrix.js';
import { scale, vectorOf, type Vector } from '../../domain/math/vector.js';
import { Cell } from '../../domain/structure/cell.js';
import { Structure } from '../../domain/structure/structure.js';
import type { Diagnostics } from '../diagnostics.js';
import type { InputFile } from '../input-file.js';
import { BOHR_PER_ANGSTROM, Column, cutShort, readVector } from '../structure/reading.js';
import { SpeciesList } from '../structure/species-list.js';
import { Scanner } from '../text/scanner.js';
import { ValueReader } from './value-reader.js';

/** A cube file, read up to its values. Lengths are in bohr. */
export interface CubeFile {
  readonly comments: readonly string[];
  readonly shape: Shape;
  readonly cell: Cell;
  readonly origin: Vector;
  readonly structure: Structure | null;
  /** The number of each orbital, or of each value at a point. Their values interleave. */
  readonly series: readonly number[];
  readonly values: ValueReader;
}

const MAX_SERIES = 2000;
/** PostProcessCQ's columns. The count overflows from 100,000 atoms on, and lengths fuse from 10,000 bohr on. */
const COUNT = { width: 5, decimals: 0 };
const LENGTH = { width: 12, decimals: 6 };
const ATOM_LINE = /^\s*(?:[+-]?\d+(?:\.0*)?|[a-z]{1,2})(?=[\s,])/i;

function nextHeaderLine(scanner: Scanner, what: string): void {
  if (!scanner.nextContentLine()) cutShort(scanner, `the file ends before ${what}`);
}

/** The cell of a grid, with a fault reported at the scanner's line. */
export function cellAt(scanner: Scanner, vectors: Matrix): Cell {
  try {
    return new Cell(vectors);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return scanner.fail("the grid's three axes enclose no volume.");
  }
}

/** With no `count`, the atoms end where the values start. */
function readAtoms(scanner: Scanner, count: number | null, names: SpeciesList, unit: number): Float64Array {
  const positions = new Column();
  for (let atom = 0; atom !== count; atom++) {
    nextHeaderLine(scanner, count === null ? "the grid's values" : `atom ${atom + 1} of ${count}`);
    const name = ATOM_LINE.test(scanner.text()) ? scanner.word() : null;
    if (name === null && count === null && atom > 0) {
      scanner.unreadLine();
      break;
    }
    const numbers = scanner.numbers("an atom's charge or coordinate", LENGTH);
    if (name === null || numbers.length < 3 || numbers.length > 4) {
      scanner.fail(
        `the header promises ${count ?? '100,000 or more'} atoms, but after ${atom} comes a line that is no atom's (number, charge, x, y, z). If the grid's values start here, correct the count on line 3.`,
      );
    }
    if (numbers.slice(-3).some(Number.isNaN)) scanner.fail("an atom's coordinate is lost.");
    names.add(name.replace(/\.0*$/, ''));
    for (const coordinate of numbers.slice(-3)) positions.push(unit * coordinate);
  }
  return positions.finish();
}

function requireSeriesCount(scanner: Scanner, count: number): number {
  const rule = `a cube can hold from 1 to ${MAX_SERIES} grids, not ${count}.`;
  if (count < 1) scanner.fail(rule);
  if (count > MAX_SERIES) scanner.fail(namingLimit('cubeGrids', rule), 'LIMIT_EXCEEDED');
  return count;
}

function readOrbitalNumbers(scanner: Scanner): number[] {
  const what = 'the list of orbitals that a negative count of atoms promises';
  nextHeaderLine(scanner, what);
  return Array.from({ length: requireSeriesCount(scanner, scanner.integer(what)) }, () => {
    if (!scanner.hasField()) nextHeaderLine(scanner, what);
    return scanner.integer("an orbital's number");
  });
}

export function parseCube(file: InputFile, diagnostics: Diagnostics, species?: ReadonlyMap<number, string>): CubeFile {
  const scanner = new Scanner(file);
  const comments = [0, 1].map(() => (scanner.nextLine() ? scanner.text().trim() : ''));
  nextHeaderLine(scanner, 'the count of atoms');
  const atomCount = scanner.startsWith('*')
    ? scanner.number('asterisks', COUNT)
    : scanner.integer('the count of atoms');
  const origin = readVector(scanner, 'a coordinate of the origin');
  const perPoint = scanner.hasNumber() ? scanner.integer('the count of values at each point') || 1 : 1;
  requireSeriesCount(scanner, perPoint);
  const axes = ['first', 'second', 'third'].map((which) => {
    nextHeaderLine(scanner, `the ${which} axis`);
    const count = scanner.integer(`the count of points along the ${which} axis`);
    if (count === 0) scanner.fail(`the ${which} axis has no points.`);
    return { count, step: readVector(scanner, `a component of the step along the ${which} axis`) };
  });
  // One negative count is enough to put the whole header in Å.
  const unit = axes.some(({ count }) => count < 0) ? BOHR_PER_ANGSTROM : 1;
  const shape = vectorOf((axis) => Math.abs(axes[axis].count));
  const cell = cellAt(
    scanner,
    matrixOf((axis) => scale(axes[axis].step, unit * shape[axis])),
  );

  const names = new SpeciesList(scanner, diagnostics, species);
  const positions = readAtoms(scanner, Number.isNaN(atomCount) ? null : Math.abs(atomCount), names, unit);
  const structure = atomCount === 0 ? null : new Structure({ cell, ...names.finish(), positions });
  const series = atomCount < 0 ? readOrbitalNumbers(scanner) : Array.from({ length: perPoint }, (_, at) => at + 1);
  const count = series.length * countOf(shape);
  const points = describeShape(series.length > 1 ? [...shape, series.length] : shape);
  const values = new ValueReader(scanner, count, `the header promises ${points} = ${count} values`);
  return { comments, shape, cell, origin: scale(origin, unit), structure, series, values };
}

/** The values of one series, from those of all. */
export function seriesOf(interleaved: Float64Array, series: number, count: number): Float64Array {
  if (count === 1) return interleaved;
  const values = new Float64Array(interleaved.length / count);
  for (let at = 0; at < values.length; at++) values[at] = interleaved[at * count + series];
  return values;
}

/** One for each series. */
export function seriesNames(stem: string, { series }: CubeFile): string[] {
  return series.length === 1 ? [stem] : series.map((number) => `${stem}-${number}`);
}
