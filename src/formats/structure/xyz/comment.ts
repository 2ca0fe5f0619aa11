import { determinant, IDENTITY, matrixOf, type Matrix } from '../../../domain/math/matrix.js';
import { cross, norm, normalise, scale, vectorAt, type Vector } from '../../../domain/math/vector.js';
import { Cell, type Periodicity } from '../../../domain/structure/cell.js';
import type { Stress } from '../../../domain/structure/structure.js';
import { fromUnit } from '../../../domain/units.js';
import type { Diagnostics } from '../../diagnostics.js';
import { parseLogical, parseNumber } from '../../text/fortran-number.js';
import type { Scanner } from '../../text/scanner.js';
import { BOHR_PER_ANGSTROM } from '../reading.js';

/** What the second line of a frame says. That of a plain XYZ file says nothing. */
export interface FrameComment {
  readonly cell: Cell | null;
  /** The value of `Properties`. */
  readonly properties: string | null;
  readonly energy: number | null;
  readonly stress: Stress | null;
  /** The keys that are passed over. */
  readonly unread: readonly string[];
}

export const EXTENDED_COMMENT = /(?:^|\s)"?(?:Lattice"?\s*=|Properties"?\s*=\s*"?\w+:)/i;

const QUOTED = String.raw`"(?:\\.|[^"\\])*"`;
const PAIR = new RegExp(
  String.raw`(${QUOTED}|[^\s=]+)(?:\s*=\s*(${QUOTED}|'[^']*'|\{[^}]*\}|\[(?:\[[^\]]*\]|[^[\]])*\]|\S*))?`,
  'g',
);
/** Nothing but pairs, with an energy among them, as ASE reads it. */
const ONLY_PAIRS = /^(?=(?:.*\s)?energy=)\s*(?:\w+=(?:"[^"]*"|[^\s"]+)(?:\s+|$))+$/;
/** A word for a cell, and then at least three numbers. */
const CELL_IN_WORDS = /(?:lattice|cell|box)[^\s=:]{0,12}[\s=:"'[({\\]{1,9}(?:-?[\d.]{1,30}[\s,x]{1,20}){2}-?\.?\d/i;
const LONGEST_COMMENT = 1 << 16;
const VOIGT = [0, 5, 4, 5, 1, 3, 4, 3, 2];

class Pairs {
  readonly #values = new Map<string, string>();
  readonly #unread = new Map<string, string>();

  constructor(
    text: string,
    readonly scanner: Scanner,
  ) {
    const bare = (word: string): string => word.replace(/^(["'])(.*)\1$/, '$2');
    for (const [, key, value] of text.matchAll(PAIR)) {
      if (value === undefined) continue;
      this.#values.set(bare(key).toLowerCase(), bare(value));
      this.#unread.set(bare(key).toLowerCase(), bare(key));
    }
  }

  get unread(): string[] {
    return [...this.#unread.values()];
  }

  text(key: string): string | null {
    this.#unread.delete(key.toLowerCase());
    return this.#values.get(key.toLowerCase()) ?? null;
  }

  words(key: string): string[] | null {
    const text = this.text(key);
    return text === null ? null : (text.match(/[^\s,[\]{}]+/g) ?? []);
  }

  /** Null for a value that was lost. */
  numbers(key: string, counts: readonly number[]): (number | null)[] | null {
    const words = this.words(key);
    if (!words) return null;
    const isNumeric = words.every(
      (word) => parseNumber(word) !== null || /^[+-]?(?:nan|inf|none|null|\*+)$/i.test(word),
    );
    if (isNumeric && counts.includes(words.length)) return words.map(parseNumber);
    const wanted = counts[0] === 1 ? 'a number' : `${counts.join(' or ')} numbers in quotation marks`;
    return this.scanner.fail(`${key} has to be ${wanted}, not ${JSON.stringify(this.text(key)!.slice(0, 200))}.`);
  }
}

function periodicityOf(pairs: Pairs, byDefault = 'T'): Periodicity {
  const flags = (pairs.words('pbc') ?? [byDefault]).map((word) =>
    /^[01]$/.test(word) ? word === '1' : parseLogical(word),
  );
  if (flags.includes(null) || ![1, 3].includes(flags.length)) pairs.scanner.fail('pbc has to be like "T T F".');
  return [flags[0]!, flags[1] ?? flags[0]!, flags[2] ?? flags[0]!];
}

/** ASE leaves the vector of an open axis zero. It becomes one of 1 Å at right angles to the others, as in XSF. */
export function completed(given: Matrix): Matrix {
  const vectors: [Vector, Vector, Vector] = [...given];
  for (let axis = 0; axis < 3; axis++) {
    if (norm(vectors[axis]) > 0) continue;
    const [next, last] = [vectors[(axis + 1) % 3], vectors[(axis + 2) % 3]];
    const known = norm(next) > 0 ? next : last;
    const normals = [cross(next, last), ...IDENTITY.map((unit) => cross(known, unit))];
    vectors[axis] = normalise(normals.find((normal) => norm(normal) > 0)!);
  }
  return vectors;
}

function cellOf(pairs: Pairs): Cell | null {
  const values = pairs.numbers('Lattice', [9]);
  if (!values || values.every((value) => value === 0)) return null;
  if (values.includes(null)) pairs.scanner.fail('a number of Lattice is lost.');
  const periodic = periodicityOf(pairs);
  const given = matrixOf((row) => vectorAt(values as number[], row));
  const vectors = given.some((row, axis) => periodic[axis] && norm(row) === 0) ? given : completed(given);
  if (!determinant(vectors)) pairs.scanner.fail('the vectors of Lattice lie in one plane, so the cell has no volume.');
  return new Cell(
    matrixOf((row) => scale(vectors[row], BOHR_PER_ANGSTROM)),
    periodic,
  );
}

function stressOf(pairs: Pairs, cell: Cell | null): Stress | null {
  const tensor = (values: (number | null)[], factor: number): Stress =>
    [0, 3, 6].map((start) =>
      [start, start + 1, start + 2].map((at) => {
        const value = values[values.length === 9 ? at : VOIGT[at]] ?? null;
        return value === null ? null : value * factor;
      }),
    );
  const stress = pairs.numbers('stress', [9, 6]) ?? pairs.numbers('stress_diagonal', [3]);
  if (stress) return tensor(stress, fromUnit(1, 'EV_PER_CUBIC_ANGSTROM'));
  const virial = cell && pairs.numbers('virial', [9, 6]);
  return virial && tensor(virial, -fromUnit(1, 'EV') / cell.volume);
}

/** Without the quotation marks that a spreadsheet doubles, a script escapes or a word processor curls. */
function withPlainQuotes(line: string): string {
  const text = line.replace(/[“”]/g, '"').replace(/[‘’]/g, "'");
  const cell = /^\s*"(.*=.*)"[\s,;]*$/.exec(text)?.[1];
  if (cell && !cell.replaceAll('""', '').includes('"')) return cell.replaceAll('""', '"');
  return text.replace(/=\s*(""|''|\\")(?=\s*[^\s"'=]+(?:\s|\1))([^"'=]*?)\1/g, '="$2"');
}

function reportUnreadCell(scanner: Scanner, diagnostics: Diagnostics): void {
  const message = 'The comment line tells of a cell, but not as Lattice="ax ay az bx by bz cx cy cz", so none is read.';
  if (!diagnostics.all.some((each) => each.message === message)) diagnostics.warning('CELL_LEFT_OUT', message, scanner);
}

/** Reads the scanner's current line. */
export function readComment(scanner: Scanner, diagnostics: Diagnostics): FrameComment {
  const isLong = scanner.text().length > LONGEST_COMMENT;
  const text = isLong ? scanner.text() : withPlainQuotes(scanner.text());
  if (!EXTENDED_COMMENT.test(text) && (isLong || !ONLY_PAIRS.test(text))) {
    if (CELL_IN_WORDS.test(text)) reportUnreadCell(scanner, diagnostics);
    return { cell: null, properties: null, energy: null, stress: null, unread: [] };
  }
  if (isLong) scanner.fail(`the comment line is longer than ${LONGEST_COMMENT} characters.`);
  const pairs = new Pairs(text, scanner);
  const cell = cellOf(pairs);
  const isCellTold = (): boolean => pairs.text('Lattice') === null && CELL_IN_WORDS.test(text);
  if (!cell && (periodicityOf(pairs, 'F').includes(true) || isCellTold())) reportUnreadCell(scanner, diagnostics);
  const energy = pairs.numbers('energy', [1]) ?? pairs.numbers('potential_energy', [1]);
  if (energy?.[0] === null) diagnostics.warning('LOST_VALUE', 'The energy is not a number, and is left out.', scanner);
  return {
    cell,
    properties: pairs.text('Properties'),
    energy: fromUnit(energy?.[0] ?? null, 'EV'),
    stress: stressOf(pairs, cell),
    unread: pairs.unread,
  };
}
