import { applyToAll, determinant, matrixOf, type Matrix } from '../../../domain/math/matrix.js';
import { vectorOf, type Vector } from '../../../domain/math/vector.js';
import { Cell } from '../../../domain/structure/cell.js';
import { Structure } from '../../../domain/structure/structure.js';
import { MOST_SPECIES } from '../../conquest/species-block.js';
import type { Diagnostics } from '../../diagnostics.js';
import type { InputFile } from '../../input-file.js';
import { Scanner } from '../../text/scanner.js';
import type { StructureReadOptions } from '../codec.js';
import { BOHR_PER_ANGSTROM, Column, cutShort, endsAmongAtoms, readCellRows } from '../reading.js';
import { elementNamed } from '../species-list.js';
import { speciesOfGroups, type Groups } from './elements.js';
import { flagsDifferFromCartesian } from './write.js';

const THREE_NUMBERS = /^\s*(?:[-+]?\d*\.\d\S*(?:\s+|$)){3}/;
const LATTICE_VELOCITY_ROWS = 7;

function next(scanner: Scanner, what: string): void {
  if (!scanner.nextRow()) cutShort(scanner, `the file ends before ${what}`);
}

function hasValue(scanner: Scanner): boolean {
  return scanner.hasField() && !scanner.startsWith('#') && !scanner.startsWith('!');
}

/** The cell in bohr, and the factors for Cartesian x, y and z. One negative scale is the cell's volume. */
function readCell(scanner: Scanner): { cell: Cell; factors: Vector } {
  next(scanner, 'the scale');
  const scales = [scanner.finite('the scale')];
  while (scanner.hasNumber()) scales.push(scanner.finite('the scale'));
  if (scales.length === 1 ? scales[0] === 0 : scales.length !== 3 || scales.some((scale) => scale <= 0)) {
    scanner.fail('the scale has to be one number that is not 0, or three positive ones.');
  }
  const rows: Matrix = readCellRows(scanner);
  if (determinant(rows) === 0) scanner.fail('the cell has no volume: its vectors lie in one plane.');
  if (scales[0] < 0) scales[0] = Math.cbrt(-scales[0] / Math.abs(determinant(rows)));
  const factors = vectorOf((axis) => (scales[axis] ?? scales[0]) * BOHR_PER_ANGSTROM);
  return { cell: new Cell(matrixOf((row) => vectorOf((axis) => rows[row][axis] * factors[axis]))), factors };
}

/** Symbols and counts may each wrap over lines. It ends on the line after them. */
function readGroups(scanner: Scanner, title: string): Groups {
  const names: string[] = [];
  const counts: number[] = [];
  next(scanner, 'the numbers of atoms');
  const { line } = scanner;
  while (!scanner.hasNumber()) {
    if (THREE_NUMBERS.test(scanner.text()) || /^\s*(?:direct|cartesian|selective)/i.test(scanner.text())) {
      scanner.fail('expected the number of atoms of each element before this line.');
    }
    while (hasValue(scanner)) names.push(scanner.word());
    next(scanner, 'the numbers of atoms');
  }
  while (scanner.hasNumber()) {
    if (counts.length > 0 && THREE_NUMBERS.test(scanner.text()))
      scanner.fail('expected Direct or Cartesian before the positions.');
    while (scanner.hasNumber()) counts.push(scanner.integer('a number of atoms'));
    if (counts.some((count) => count < 0) || !counts.some(Boolean))
      scanner.fail('a number of atoms has to be positive.');
    if (counts.length > MOST_SPECIES) scanner.fail(`there are more than ${MOST_SPECIES} groups of atoms.`);
    next(scanner, 'the positions');
  }
  if (names.length > 0 && names.length !== counts.length) {
    scanner.fail(`the lines above have ${names.length} elements, but ${counts.length} numbers of atoms.`);
  }
  return { title, counts, names: names.length > 0 ? names : null, line };
}

/** In bohr/fs; null where none follow the positions, or all are zero. */
function readVelocities(scanner: Scanner, count: number, diagnostics: Diagnostics): Float64Array | null {
  if (!scanner.nextLine()) return null;
  if (THREE_NUMBERS.test(scanner.text()))
    scanner.fail(`more positions follow the ${count} atoms of the header. Correct its counts.`);
  if (/^\s*l/i.test(scanner.text())) for (let row = 0; row <= LATTICE_VELOCITY_ROWS; row++) scanner.nextLine();
  const isCartesian = /^\s*(?:[ck]|$)/i.test(scanner.text());
  const velocities = new Column();
  while (velocities.length < 3 * count && scanner.nextContentLine() && THREE_NUMBERS.test(scanner.text())) {
    velocities.readPosition(scanner, BOHR_PER_ANGSTROM);
  }
  const values = velocities.finish();
  if (!values.some(Boolean)) return null;
  if (isCartesian && values.length === 3 * count) return values;
  const why = isCartesian
    ? `there are ${values.length / 3} for ${count} atoms`
    : 'direct ones need the time step, which is not in the file';
  diagnostics.warning('VELOCITIES_LEFT_OUT', `The velocities are left out: ${why}.`, scanner);
  return null;
}

/** A POSCAR or CONTCAR of any version of VASP. */
export function readPoscar(file: InputFile, diagnostics: Diagnostics, options: StructureReadOptions): Structure {
  const scanner = new Scanner(file);
  if (!scanner.nextLine()) cutShort(scanner, 'the file is empty');
  const title = scanner.text().trim();
  const { cell, factors } = readCell(scanner);
  const groups = readGroups(scanner, title);
  const isSelective = /^\s*s/i.test(scanner.text());
  if (isSelective) next(scanner, 'the positions');
  if (!/^\s*[cdfk]/i.test(scanner.text())) scanner.fail('expected Direct or Cartesian before the positions.');
  const isCartesian = /^\s*[ck]/i.test(scanner.text());

  const total = groups.counts.reduce((sum, count) => sum + count);
  const [values, held] = [new Column(), new Column()];
  const rowNames = groups.counts.map((count) => {
    let name = '';
    for (let atom = 0; atom < count; atom++) {
      if (!scanner.nextRow()) endsAmongAtoms(scanner, total, values.length / 3);
      values.readPosition(scanner);
      if (isSelective)
        for (let axis = 0; axis < 3; axis++) held.push(scanner.logical('T or F for selective dynamics') ? 0 : 1);
      if (atom === 0 && !groups.names) name = /^[#!]?\s*([A-Z]\S*)$/.exec(scanner.rest())?.[1] ?? '';
    }
    return name;
  });
  const isNamed = (name: string): boolean => elementNamed(name).element !== null && !elementNamed(name).isGuess;
  const names = groups.names ?? (rowNames.every(isNamed) ? rowNames : null);
  const numbers = values.finish();
  const fixed = new Uint8Array(held.finish());
  const structure = new Structure({
    cell,
    ...speciesOfGroups({ ...groups, names }, file.name, diagnostics, options.species),
    positions: isCartesian ? numbers.map((value, at) => value * factors[at % 3]) : applyToAll(numbers, cell.vectors),
    fixed: fixed.includes(1) ? fixed : null,
    velocities: readVelocities(scanner, total, diagnostics),
  });
  if (flagsDifferFromCartesian(structure)) {
    const message =
      "VASP's flags hold along a, b and c. They are kept as flags for x, y and z, which in this cell is another constraint.";
    diagnostics.warning('CONSTRAINT_AXES', message, { file: file.name });
  }
  return structure;
}
