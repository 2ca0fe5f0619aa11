import { badInput } from '../../domain/errors.js';
import { applyToAll, matrixOf, type Matrix } from '../../domain/math/matrix.js';
import { vectorOf } from '../../domain/math/vector.js';
import { Cell } from '../../domain/structure/cell.js';
import { fromUnit, type LengthUnit } from '../../domain/units.js';
import type { Diagnostics } from '../diagnostics.js';
import { FormatError } from '../format-error.js';
import type { InputFile } from '../input-file.js';
import { cutShort } from '../structure/reading.js';
import type { AtomRows } from '../text/plain-lines.js';
import { Scanner } from '../text/scanner.js';
import { COMMENT_MARKS, readAtomRows } from './atom-rows.js';

/** The numbers of a coordinates file as they stand. Nothing in the file gives their unit or form. */
export interface CoordinatesFile extends Readonly<AtomRows> {
  readonly cell: Matrix;
}

export interface CoordinateForm {
  readonly unit: LengthUnit;
  readonly fractional: boolean;
}

/** Atoms in bohr, not yet joined to a species table. */
export interface Geometry {
  readonly cell: Cell;
  readonly positions: Float64Array;
  readonly speciesIndices: Uint16Array;
  readonly fixed: Uint8Array | null;
}

/** In bohr: 5 mm. Anything larger is a damaged number, and wrapping it would give a plausible position. */
const FARTHEST = 1e8;

/** Starts on the first cell row. */
function readHeader(scanner: Scanner): { cell: Matrix; count: number } {
  const cell = matrixOf((row) => {
    const vector = vectorOf(() => scanner.finite(`a component of cell vector ${'abc'[row]}`));
    if (scanner.hasNumber()) scanner.fail('expected a cell vector, but the line has more than three numbers.');
    if (!scanner.nextRow(COMMENT_MARKS)) cutShort(scanner, 'the file ends before the number of atoms');
    return vector;
  });
  const count = scanner.integer('the number of atoms');
  if (scanner.hasNumber()) scanner.fail('expected the number of atoms alone on this line.');
  if (count < 1) scanner.fail(`the number of atoms must be at least 1, not ${count}.`);
  return { cell, count };
}

function readFrame(scanner: Scanner): CoordinatesFile {
  const { cell, count } = readHeader(scanner);
  return { cell, ...readAtomRows(scanner, count) };
}

/** An input's coordinates, `coord_next.dat` or `md.position`. */
export function parseCoordinates(file: InputFile, diagnostics: Diagnostics): CoordinatesFile {
  const scanner = new Scanner(file);
  if (!scanner.nextRow(COMMENT_MARKS)) cutShort(scanner, 'the file is empty');
  const frame = readFrame(scanner);
  if (scanner.nextRow(COMMENT_MARKS) && scanner.hasNumber()) {
    const message = `More rows follow the ${frame.speciesIndices.length} atoms of the header. CONQUEST ignores them, so they are left out.`;
    diagnostics.warning('EXTRA_ROWS', message, scanner);
  }
  return frame;
}

/** The frames of `UpdatedAtoms.dat`, oldest first. It throws on reaching a frame that is damaged or cut. */
export function* coordinateFrames(file: InputFile): Generator<CoordinatesFile> {
  const scanner = new Scanner(file);
  while (scanner.nextRow(COMMENT_MARKS)) yield readFrame(scanner);
}

/** Whether the file opens as a coordinates file does, up to its first atom. */
export function looksLikeCoordinates(file: InputFile): boolean {
  try {
    const scanner = new Scanner(file);
    if (!scanner.nextRow(COMMENT_MARKS)) return false;
    readHeader(scanner);
    scanner.nextRow(COMMENT_MARKS);
    scanner.row(4);
    scanner.logical();
    return true;
  } catch (error) {
    if (error instanceof FormatError) return false;
    throw error;
  }
}

/** The unit that a value of `General.DistanceUnits` gives an input's coordinates. */
export function distanceUnitNamed(value: string | null): LengthUnit {
  return /^a(?!0)/i.test(value ?? '') ? 'ANGSTROM' : 'BOHR';
}

/** For files with no input to tell. Cartesian coordinates all this small would put every atom in one corner. */
export function seemsFractional({ values }: CoordinatesFile): boolean {
  return values.every((value) => Math.abs(value) <= 2);
}

/** Moves the atoms into the cell, as CONQUEST does. */
export function wrapInto(cell: Cell, positions: Float64Array): Float64Array {
  if (cell.lengths.some((length) => length > FARTHEST))
    throw badInput(`A cell vector is longer than ${FARTHEST} bohr.`);
  const far = positions.findIndex((value) => !(Math.abs(value) <= FARTHEST));
  if (far >= 0) throw badInput(`Atom ${Math.floor(far / 3) + 1} lies more than ${FARTHEST} bohr from the origin.`);
  return cell.wrapAll(positions);
}

/** In bohr, with the atoms in the cell. */
export function geometryFromCoordinates(file: CoordinatesFile, { unit, fractional }: CoordinateForm): Geometry {
  const cell = new Cell(matrixOf((row) => vectorOf((axis) => fromUnit(file.cell[row][axis], unit))));
  const positions = fractional
    ? applyToAll(file.values, cell.vectors)
    : file.values.map((value) => fromUnit(value, unit));
  return { cell, positions: wrapInto(cell, positions), speciesIndices: file.speciesIndices, fixed: file.fixed };
}
