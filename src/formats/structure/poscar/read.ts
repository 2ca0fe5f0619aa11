import { namingLimit } from '../../../domain/limit-error.js';
import { applyToAll, determinant, matrixOf, type Matrix } from '../../../domain/math/matrix.js';
import { vectorOf, type Vector } from '../../../domain/math/vector.js';
import { Cell } from '../../../domain/structure/cell.js';
import { Structure } from '../../../domain/structure/structure.js';
import { MAX_SPECIES } from '../../conquest/species-block.js';
import type { Diagnostics } from '../../diagnostics.js';
import type { InputFile } from '../../input-file.js';
import { Scanner } from '../../text/scanner.js';
import type { StructureReadOptions } from '../codec.js';
import { BOHR_PER_ANGSTROM, Column, cutShort, endsAmongAtoms, readCellRows } from '../reading.js';
import { speciesOfGroups, type Groups } from './elements.js';
import { readVelocities } from './velocities.js';
import { flagsDifferFromCartesian } from './write.js';

/** Three numbers, and a point among them, which counts do not have. */
const POSITION = /^(?=[^#!]*\.\d)\s*(?:[-+]?\.?\d\S*(?:\s+|$)){3}/;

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

function hasMoreCounts(scanner: Scanner): boolean {
  if (!scanner.nextLine()) return false;
  if (scanner.hasNumber() && !POSITION.test(scanner.text())) return true;
  scanner.unreadLine();
  return false;
}

/** Symbols and counts may each wrap over lines. It ends on the last line of the counts. */
function readGroups(scanner: Scanner, title: string): Groups {
  const names: string[] = [];
  const counts: number[] = [];
  next(scanner, 'the numbers of atoms');
  const { line } = scanner;
  while (!scanner.hasNumber()) {
    if (/^\s*(?:direct|cartesian|selective)/i.test(scanner.text())) {
      scanner.fail('expected the number of atoms of each element before this line.');
    }
    while (hasValue(scanner)) names.push(scanner.word());
    next(scanner, 'the numbers of atoms');
  }
  do {
    while (scanner.hasNumber()) counts.push(scanner.integer('a number of atoms'));
    if (counts.some((count) => count < 0) || !counts.some(Boolean))
      scanner.fail('a number of atoms has to be positive.');
    if (counts.length > MAX_SPECIES)
      scanner.fail(namingLimit('species', `there are more than ${MAX_SPECIES} groups of atoms.`), 'LIMIT_EXCEEDED');
  } while (hasMoreCounts(scanner));
  if (names.length > 0 && names.length !== counts.length) {
    scanner.fail(`the lines above have ${names.length} elements, but ${counts.length} numbers of atoms.`);
  }
  return { title, counts, names: names.length > 0 ? names : null, line };
}

/** Moves to the next row, and tells whether a blank line or a comment came before it. */
function nextMode(scanner: Scanner): boolean {
  const isBlank = !scanner.nextLine() || !hasValue(scanner);
  if (isBlank) next(scanner, 'the positions');
  return isBlank;
}

/** As in VASP, any line that does not start with C or K means Direct. */
function readMode(scanner: Scanner, diagnostics: Diagnostics): { isSelective: boolean; isCartesian: boolean } {
  let isBlank = nextMode(scanner);
  const isSelective = /^\s*s/i.test(scanner.text());
  if (isSelective) isBlank = nextMode(scanner);
  const isMissing = scanner.hasNumber();
  if (isMissing && !isBlank) scanner.fail('expected Direct or Cartesian before the positions.');
  const isCartesian = /^\s*[ck]/i.test(scanner.text());
  if (!/^\s*[cdfk]/i.test(scanner.text())) {
    const message = 'Neither Direct nor Cartesian is given, so the positions are read as direct, as VASP reads them.';
    diagnostics.warning('ASSUMED_FORM', message, scanner);
  }
  if (isMissing) scanner.unreadLine();
  return { isSelective, isCartesian };
}

/** A POSCAR or CONTCAR of any version of VASP. */
export function readPoscar(file: InputFile, diagnostics: Diagnostics, options: StructureReadOptions): Structure {
  const scanner = new Scanner(file);
  if (!scanner.nextLine()) cutShort(scanner, 'the file is empty');
  const title = scanner.text().trim();
  const { cell, factors } = readCell(scanner);
  const groups = readGroups(scanner, title);
  const { isSelective, isCartesian } = readMode(scanner, diagnostics);

  const total = groups.counts.reduce((sum, count) => sum + count);
  const [values, held] = [new Column(), new Column()];
  const rowNames: string[] = [];
  let unread: number | null = null;
  for (let atom = 0; atom < total; atom++) {
    if (!scanner.nextRow()) endsAmongAtoms(scanner, total, atom);
    values.readPosition(scanner);
    if (isSelective)
      for (let axis = 0; axis < 3; axis++) held.push(scanner.logical('T or F for selective dynamics') ? 0 : 1);
    const rest = scanner.hasField() ? scanner.rest() : '';
    if (rest && /^(?:[-+.\d]|[TF]\s+[TF]\s+[TF])/.test(rest)) unread ??= scanner.line;
    if (!groups.names) rowNames.push(/^[#!]?\s*([A-Z]\S*)$/.exec(rest)?.[1] ?? '');
  }
  if (unread !== null) {
    const message = 'Numbers after a position are not read, nor are flags with no line "Selective dynamics" above.';
    diagnostics.warning('COLUMNS_LEFT_OUT', message, { file: file.name, line: unread });
  }
  const numbers = values.finish();
  const fixed = new Uint8Array(held.finish());
  const structure = new Structure({
    cell,
    ...speciesOfGroups(groups, rowNames, file.name, diagnostics, options),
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
