import { momentsOfVectors } from '../../../domain/exchange/moments.js';
import { matrixOf } from '../../../domain/math/matrix.js';
import { scale, type Vector } from '../../../domain/math/vector.js';
import { Cell } from '../../../domain/structure/cell.js';
import { Structure, type StructureData } from '../../../domain/structure/structure.js';
import { fromUnit } from '../../../domain/units.js';
import type { Diagnostics } from '../../diagnostics.js';
import { FormatError } from '../../format-error.js';
import type { InputFile } from '../../input-file.js';
import { Scanner } from '../../text/scanner.js';
import type { StructureReadOptions } from '../codec.js';
import {
  BOHR_PER_ANGSTROM,
  Column,
  endsAmongAtoms,
  readAtomCount,
  readVector,
  reportRest,
  skipRest,
} from '../reading.js';
import { SpeciesList } from '../species-list.js';
import { completed, readComment } from './comment.js';
import { parseProperties, PLAIN_PROPERTIES, type Property, type Role } from './properties.js';
import { ASE_VELOCITY } from './units.js';

interface Field extends Property {
  readonly values: Column;
  /** As errors call it. */
  readonly what: string;
}

const COUNT = /^[\s,]*\d+[\s,]*$/;
/** A whole number where x should be, and so perhaps a column before the position. */
const WHOLE_X = /^\s*\S+\s+\d+\s/;

function skipValue(scanner: Scanner, what: string): void {
  let word = scanner.word(what);
  if (!word.startsWith('"')) return;
  for (word = word.slice(1); !word.endsWith('"');) word = scanner.word('a closing quotation mark');
}

function readMoves(scanner: Scanner, { width, values, what }: Field): void {
  let isFree = true;
  for (let axis = 0; axis < 3; axis++) {
    if (axis < width) isFree = scanner.hasNumber() ? scanner.integer(what) !== 0 : scanner.logical(what);
    values.push(isFree ? 0 : 1);
  }
}

function readRow(scanner: Scanner, fields: readonly Field[], names: SpeciesList): void {
  let name = '';
  let label: string | undefined;
  let mass: number | undefined;
  let atomicNumber: number | undefined;
  for (const field of fields) {
    const { role, width, values, what } = field;
    if (role === 'name') name = scanner.word('the element');
    else if (role === 'positions') values.readPosition(scanner, BOHR_PER_ANGSTROM);
    else if (role === 'label') label = scanner.word(what);
    else if (role === 'number') atomicNumber = scanner.integer(what);
    else if (role === 'mass') mass = scanner.finite(what);
    else if (role === 'moves') readMoves(scanner, field);
    else if (role === null) for (let at = 0; at < width; at++) skipValue(scanner, what);
    else for (let at = 0; at < width; at++) values.push(scanner.number(what));
  }
  if (mass !== undefined && mass <= 0) scanner.fail(`a mass has to be positive, not ${mass}.`);
  names.add(name, (label ?? mass ?? atomicNumber) === undefined ? undefined : { label, mass, atomicNumber });
}

function columnsOf(
  fields: readonly Field[],
  names: SpeciesList,
  { cutLabels }: StructureReadOptions,
): Omit<StructureData, 'cell'> {
  const column = (wanted: Role): Float64Array | undefined =>
    fields.find(({ role }) => role === wanted)?.values.finish();
  const { species, speciesIndices } = names.finish({ cutLabels });
  const [moves, moments] = [column('moves'), column('moments')];
  const massAt = (at: number): number => species[speciesIndices[Math.floor(at / 3)]].mass ?? NaN;
  return {
    species,
    speciesIndices,
    positions: column('positions')!,
    fixed: moves?.includes(1) ? new Uint8Array(moves) : null,
    forces: column('forces')?.map((value) => fromUnit(value, 'EV_PER_ANGSTROM')),
    velocities: column('momenta')?.map((value, at) => value / (massAt(at) * ASE_VELOCITY)),
    electrons: column('electrons'),
    ...(moments && moments.length > names.atomCount ? momentsOfVectors(moments) : { moments }),
  };
}

/** The rows `VEC1` to `VEC3` that may follow the atoms, one for each periodic axis. */
function readVectorRows(scanner: Scanner): Cell | null {
  const vectors: Vector[] = [];
  while (vectors.length < 3 && scanner.nextLine()) {
    if (!scanner.startsWith('VEC')) {
      scanner.unreadLine();
      break;
    }
    const wanted = `VEC${vectors.length + 1}`;
    if (scanner.word() !== wanted) scanner.fail(`expected ${wanted}.`);
    vectors.push(readVector(scanner, `a component of ${wanted}`));
  }
  if (vectors.length === 0) return null;
  if (vectors.some((vector) => !vector.some(Boolean))) scanner.fail('a cell vector has no length.');
  const whole = completed(matrixOf((row) => vectors[row] ?? [0, 0, 0]));
  return new Cell(
    matrixOf((row) => scale(whole[row], BOHR_PER_ANGSTROM)),
    [true, vectors.length > 1, vectors.length > 2],
  );
}

/**
 * Moves to the first line of the frame after one that had `count` atoms and ended on line `end`. Other text ends the
 * frames. With no blank line before it, and atoms in it, it is damage.
 */
function nextFrame(scanner: Scanner, count: number, end: number, diagnostics: Diagnostics): boolean {
  if (!scanner.nextContentLine()) return false;
  if (count === 0 || COUNT.test(scanner.text())) return true;
  const rest = skipRest(scanner);
  const atoms = `the ${count} atoms that the header promises`;
  if (rest.hasRows && rest.line === end + 1) {
    const reason = `expected the end of the file or the next frame's number of atoms, after ${atoms}.`;
    throw new FormatError(scanner.file, rest.line, reason);
  }
  reportRest(rest, diagnostics, atoms);
  return false;
}

/** The frames of a plain or extended XYZ file, in Å and eV. */
export function* xyzFrames(
  file: InputFile,
  diagnostics: Diagnostics,
  options: StructureReadOptions = {},
): Generator<Structure> {
  const scanner = new Scanner(file);
  const passedOver = new Set<string>();
  const keys = new Set<string>();
  let surplus: number | null = null;
  for (let count = 0, end = 0; nextFrame(scanner, count, end, diagnostics);) {
    count = readAtomCount(scanner);
    if (!scanner.nextLine()) endsAmongAtoms(scanner, count, 0);
    const { properties, unread, ...facts } = readComment(scanner, diagnostics);
    for (const key of unread) if (keys.size < 40) keys.add(key.slice(0, 40));
    const fields = parseProperties(properties ?? PLAIN_PROPERTIES, scanner).map((property) => ({
      ...property,
      values: new Column(),
      what: `a value of ${property.name}`,
    }));
    const names = new SpeciesList(scanner, diagnostics, options.species);
    for (let atom = 0; atom < count; atom++) {
      if (!scanner.nextContentLine()) endsAmongAtoms(scanner, count, atom);
      readRow(scanner, fields, names);
      if (!scanner.hasField() || scanner.startsWith('#')) continue;
      if (!properties) passedOver.add('those after the positions');
      else if (scanner.hasNumber() && WHOLE_X.test(scanner.text()))
        scanner.fail('the line has more columns than Properties lists.');
      else surplus ??= scanner.line;
    }
    for (const { name, role } of fields) if (!role) passedOver.add(name);
    end = scanner.line;
    const cell = facts.cell ?? readVectorRows(scanner);
    if (!facts.cell) end += cell?.periodic.filter(Boolean).length ?? 0;
    const structure = new Structure({ ...facts, cell, ...columnsOf(fields, names, options) });
    const { forces, moments, momentVectors, velocities, electrons } = structure;
    if ([forces, moments, momentVectors, velocities, electrons].some((values) => values?.includes(NaN))) {
      diagnostics.warning(
        'LOST_VALUE',
        'Some atoms of the frame that ends here have values that are not numbers, which are left out.',
        { file: file.name, line: end },
      );
    }
    yield structure;
  }
  if (surplus !== null) {
    const message = 'The line has more columns than Properties lists. The last ones are not read.';
    diagnostics.warning('COLUMNS_LEFT_OUT', message, { file: file.name, line: surplus });
  }
  if (keys.size > 0) {
    const message = `Some keys of the comment line are not read: ${[...keys].join(', ')}.`;
    diagnostics.info('KEYS_LEFT_OUT', message, { file: file.name });
  }
  if (passedOver.size > 0) {
    diagnostics.info('COLUMNS_LEFT_OUT', `Some columns are not read: ${[...passedOver].join(', ')}.`, {
      file: file.name,
    });
  }
}
