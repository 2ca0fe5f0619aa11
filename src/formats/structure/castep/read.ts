import { cellFromParameters } from '../../../domain/exchange/cell-parameters.js';
import { momentsOfVectors } from '../../../domain/exchange/moments.js';
import { applyToAll, matrixOf } from '../../../domain/math/matrix.js';
import { scale, vectorAt, type Vector } from '../../../domain/math/vector.js';
import { Cell } from '../../../domain/structure/cell.js';
import { Structure } from '../../../domain/structure/structure.js';
import type { Diagnostics } from '../../diagnostics.js';
import { FormatError } from '../../format-error.js';
import type { InputFile } from '../../input-file.js';
import type { StructureReadOptions } from '../codec.js';
import { BOHR_PER_ANGSTROM, numberOf } from '../reading.js';
import { partialOccupancy, SpeciesList } from '../species-list.js';
import { parseBlocks, type Block, type Row } from './blocks.js';

const BOHR_PER_UNIT: ReadonlyMap<string, number> = new Map([
  ['bohr', 1],
  ['a0', 1],
  ['ang', BOHR_PER_ANGSTROM],
  ['angstrom', BOHR_PER_ANGSTROM],
  ['pm', 0.01 * BOHR_PER_ANGSTROM],
  ['nm', 10 * BOHR_PER_ANGSTROM],
  ['cm', 1e8 * BOHR_PER_ANGSTROM],
  ['m', 1e10 * BOHR_PER_ANGSTROM],
]);

const UNREAD_BLOCK = /^(?:IONICVELOCITIES|SPECIESMASS|NONLINEARCONSTRAINTS|POSITIONS\w+(?:PRODUCT|INTERMEDIATE))$/;

/** A block may open with its unit of length, which is otherwise Å. */
function withUnit({ rows }: Block): { rows: readonly Row[]; factor: number } {
  const [first] = rows;
  if (!first || !/^[a-z]\w*$/i.test(first.text)) return { rows, factor: BOHR_PER_ANGSTROM };
  const factor = BOHR_PER_UNIT.get(first.text.toLowerCase()) ?? first.fail(`"${first.text}" is not a unit of length.`);
  return { rows: rows.slice(1), factor };
}

function readCell(block: Block, isCartesian: boolean): Cell {
  const { rows, factor } = withUnit(block);
  const numbers = rows.flatMap((row) => row.numbers(0, row.words.length, 'a number of the cell'));
  const wanted = isCartesian ? 9 : 6;
  if (numbers.length !== wanted) block.opening.fail(`this block has to hold ${wanted} numbers, not ${numbers.length}.`);
  const lengths = (row: number): Vector => scale(vectorAt(numbers, row), factor);
  return isCartesian ? new Cell(matrixOf(lengths)) : cellFromParameters(lengths(0), vectorAt(numbers, 1));
}

/** One number lies along z. */
function spinOf(row: Row): Vector | null {
  const given = /\s(?:spin|magmom)\s*[=:\s]\s*(.*?)(?:\s[a-z]{3}.*)?$/i.exec(row.text)?.[1];
  if (given === undefined) return null;
  const values = given.replace(/[()]/g, '').trim().split(/\s+/).map(numberOf);
  if (values.includes(null) || ![1, 3].includes(values.length))
    row.fail(`a spin is one number or three, not "${given}".`);
  return values.length === 1 ? [0, 0, values[0]!] : vectorAt(values as number[], 0);
}

/** Only a constraint that holds one atom along one Cartesian axis can be kept. */
function readConstraints(
  block: Block,
  atoms: readonly Row[],
  file: string,
  diagnostics: Diagnostics,
): Uint8Array | null {
  const ofSpecies = new Map<string, number[]>();
  for (const [atom, row] of atoms.entries()) {
    const name = row.firstWord.toLowerCase();
    if (!ofSpecies.has(name)) ofSpecies.set(name, []);
    ofSpecies.get(name)!.push(atom);
  }
  const uses = new Map<string, number>();
  for (const { firstWord } of block.rows) uses.set(firstWord, (uses.get(firstWord) ?? 0) + 1);
  const fixed = new Uint8Array(3 * atoms.length);
  for (const row of block.rows) {
    const [id, name = ''] = row.words;
    const [number, ...direction] = row.numbers(2, 4, "an ion's number and a direction");
    const atom = ofSpecies.get(name.toLowerCase())?.[number - 1] ?? row.fail(`there is no ion ${number} of ${name}.`);
    if (uses.get(id) === 1 && direction.filter(Boolean).length === 1)
      fixed[3 * atom + direction.findIndex(Boolean)] = 1;
    else {
      const message = 'This constraint is left out: it does not hold one atom along x, y or z.';
      diagnostics.warning('CONSTRAINT_LEFT_OUT', message, { file, line: row.line });
    }
  }
  return fixed.includes(1) ? fixed : null;
}

/** Of the blocks and keywords that are not read, names those that tell of the atoms. The rest set up a calculation. */
function reportUnread(
  blocks: Map<string, Block>,
  loose: readonly Row[],
  atoms: readonly Row[],
  file: string,
  diagnostics: Diagnostics,
): void {
  const warn = (code: string, message: string, row?: Row): void =>
    row && diagnostics.warning(code, message, { file, line: row.line });
  for (const [name, { opening }] of blocks) {
    if (UNREAD_BLOCK.test(name)) warn('TEXT_LEFT_OUT', `The block ${opening.words[1]} is not read.`, opening);
  }
  const stray = loose.find(({ text }) => /^[a-z]{1,2}(?::\S+)?(?:\s+[-+]?\.?\d\S*){3}/i.test(text));
  warn('TEXT_LEFT_OUT', 'Atoms outside the block of positions are not read.', stray);
  const holdsAll = loose.find(({ text }) => /^fix_?all_?ions[\s:=]*(?:t|$)/i.test(text));
  warn('CONSTRAINT_LEFT_OUT', 'FIX_ALL_IONS is left out: it marks no atom as fixed.', holdsAll);
  const wide = atoms.find(({ words }) => words.length > 4 && !/^(?:spin|magmom|label)/i.test(words[4]));
  warn('COLUMNS_LEFT_OUT', 'After a position, only SPIN is read.', wide);
}

export function readCastepCell(file: InputFile, diagnostics: Diagnostics, options: StructureReadOptions): Structure {
  const { blocks, loose } = parseBlocks(file);
  const either = (first: string, second: string): { block: Block; isFirst: boolean } => {
    const [one, other] = [first, second].map((name) => blocks.get(name.replace('_', '')));
    if (one && other) {
      const message = `${first} and ${second} are both given, and only ${first} is read.`;
      diagnostics.warning('TEXT_LEFT_OUT', message, { file: file.name, line: other.opening.line });
    }
    const block = one ?? other;
    if (!block) throw new FormatError(file.name, null, `there is no ${first} or ${second} block.`);
    return { block, isFirst: block === one };
  };
  const lattice = either('LATTICE_CART', 'LATTICE_ABC');
  const cell = readCell(lattice.block, lattice.isFirst);
  const { block, isFirst: isCartesian } = either('POSITIONS_ABS', 'POSITIONS_FRAC');
  const { rows, factor } = withUnit(block);
  if (rows.length === 0) block.opening.fail('this block has no atoms.');

  const place = { file: file.name, line: 0 };
  const names = new SpeciesList(place, diagnostics, options.species);
  const values = new Float64Array(3 * rows.length);
  let spins: Float64Array | undefined;
  for (const [atom, row] of rows.entries()) {
    const share = /\smixture\W+\d+[\s,]+([\d.]+)/i.exec(row.text)?.[1];
    if (share) row.fail(partialOccupancy('this atom', share), 'PARTIAL_OCCUPANCY');
    const name = row.firstWord;
    place.line = row.line;
    names.add(name, name.includes(':') ? { label: name.replace(':', '_') } : undefined);
    values.set(row.numbers(1, 3, 'a coordinate'), 3 * atom);
    const spin = spinOf(row);
    if (spin) (spins ??= new Float64Array(values.length)).set(spin, 3 * atom);
  }
  reportUnread(blocks, loose, rows, file.name, diagnostics);
  const constraints = blocks.get('IONICCONSTRAINTS');
  return new Structure({
    cell,
    ...names.finish(),
    positions: isCartesian ? values.map((value) => value * factor) : applyToAll(values, cell.vectors),
    fixed: constraints && readConstraints(constraints, rows, file.name, diagnostics),
    ...(spins && momentsOfVectors(spins)),
  });
}
