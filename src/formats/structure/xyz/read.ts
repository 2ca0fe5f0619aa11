import { momentsOfVectors } from '../../../domain/exchange/moments.js';
import { Structure, type StructureData } from '../../../domain/structure/structure.js';
import { fromUnit } from '../../../domain/units.js';
import type { Diagnostics } from '../../diagnostics.js';
import type { InputFile } from '../../input-file.js';
import { Scanner } from '../../text/scanner.js';
import type { StructureReadOptions } from '../codec.js';
import { BOHR_PER_ANGSTROM, Column, endsAmongAtoms, readAtomCount } from '../reading.js';
import { SpeciesList } from '../species-list.js';
import { readComment } from './comment.js';
import { parseProperties, PLAIN_PROPERTIES, type Property, type Role } from './properties.js';
import { ASE_VELOCITY } from './units.js';

interface Field extends Property {
  readonly values: Column;
  /** As errors call it. */
  readonly what: string;
}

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
  for (const field of fields) {
    const { role, width, values, what } = field;
    if (role === 'name') name = scanner.word('the element');
    else if (role === 'positions') values.readPosition(scanner, BOHR_PER_ANGSTROM);
    else if (role === 'label') label = scanner.word(what);
    else if (role === 'mass') mass = scanner.finite(what);
    else if (role === 'moves') readMoves(scanner, field);
    else if (role === null) for (let at = 0; at < width; at++) skipValue(scanner, what);
    else for (let at = 0; at < width; at++) values.push(scanner.number(what));
  }
  if (mass !== undefined && mass <= 0) scanner.fail(`a mass has to be positive, not ${mass}.`);
  names.add(name, label === undefined && mass === undefined ? undefined : { label, mass });
}

function columnsOf(fields: readonly Field[], names: SpeciesList): Omit<StructureData, 'cell'> {
  const column = (wanted: Role): Float64Array | undefined =>
    fields.find(({ role }) => role === wanted)?.values.finish();
  const { species, speciesIndices } = names.finish();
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

/** The frames of a plain or extended XYZ file, in Å and eV. */
export function* xyzFrames(
  file: InputFile,
  diagnostics: Diagnostics,
  options: StructureReadOptions = {},
): Generator<Structure> {
  const scanner = new Scanner(file);
  const passedOver = new Set<string>();
  for (let before = 0; scanner.nextContentLine();) {
    if (before > 0 && !/^[\s,]*\d+[\s,]*$/.test(scanner.text())) {
      scanner.fail(
        `expected the end of the file or the next frame's number of atoms, after the ${before} atoms that the header promises.`,
      );
    }
    const count = (before = readAtomCount(scanner));
    if (!scanner.nextLine()) endsAmongAtoms(scanner, count, 0);
    const { properties, ...facts } = readComment(scanner, diagnostics);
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
      if (properties) scanner.fail('the line has more columns than Properties lists.');
      passedOver.add('those after the positions');
    }
    for (const { name, role } of fields) if (!role) passedOver.add(name);
    const structure = new Structure({ ...facts, ...columnsOf(fields, names) });
    const { forces, moments, momentVectors, velocities, electrons } = structure;
    if ([forces, moments, momentVectors, velocities, electrons].some((values) => values?.includes(NaN))) {
      diagnostics.warning(
        'LOST_VALUE',
        'Some atoms of the frame that ends here have values that are not numbers, which are left out.',
        scanner,
      );
    }
    yield structure;
  }
  if (passedOver.size > 0) {
    diagnostics.info('COLUMNS_LEFT_OUT', `Some columns are not read: ${[...passedOver].join(', ')}.`, {
      file: file.name,
    });
  }
}
