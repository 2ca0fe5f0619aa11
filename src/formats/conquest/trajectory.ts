import { matrixOf, type Matrix } from '../../domain/math/matrix.js';
import { vectorOf } from '../../domain/math/vector.js';
import { FormatError } from '../format-error.js';
import { readBytes, type InputFile } from '../input-file.js';
import { wideEncodingOf } from '../text/encoding.js';
import { parseNumber } from '../text/fortran-number.js';
import { Scanner } from '../text/scanner.js';

/** In Å. Atoms come in the order of the coordinates file; their names, labels cut to two letters, are left out. */
export interface TrajectoryFrame {
  readonly cell: Matrix;
  readonly positions: Float64Array;
}

export interface XsfFrame extends TrajectoryFrame {
  /** The MD step, or the iteration of a relaxation's ionic loop. */
  readonly step: number;
}

/** In eV and eV/Å from version 1.1 on, and in Ha and Ha/bohr in builds from before November 2021. */
export interface XyzFrame extends TrajectoryFrame {
  /** Cell relaxations write a value that belongs to no step. */
  readonly energy: number | null;
  /** NaN where lost. */
  readonly forces: Float64Array;
}

const SHORTEST_ROW = 'H 0 0 0'.length;
/** More than the row of an atom takes, and than the rest of a frame does. */
const [ATOM_BYTES, FRAME_BYTES] = [110, 1000];
/** A file up to this size is read whole, even for its last frames. */
const SHORT_FILE_BYTES = 1 << 22;
const CELL = { width: 14, decimals: 8 };
const ATOM = { width: 16, decimals: 8 };

function cutShort(scanner: Scanner): never {
  scanner.fail('the file ends inside a frame.', 'TRUNCATED_FILE');
}

function advance(scanner: Scanner): Scanner {
  return scanner.nextContentLine() && scanner.isTerminated ? scanner : cutShort(scanner);
}

function expectKeyword(scanner: Scanner, keyword: string): Scanner {
  if (!scanner.skipPast(keyword)) scanner.fail(`expected ${keyword}, as CONQUEST writes it.`);
  return scanner;
}

function readAtomCount(scanner: Scanner): number {
  const count = scanner.integer('the number of atoms');
  if (count < 1) scanner.fail(`the number of atoms must be at least 1, not ${count}.`);
  return count * SHORTEST_ROW > scanner.remaining ? cutShort(scanner) : count;
}

/** A run of columns in the row of an atom. */
interface Property {
  readonly name: string;
  readonly isReal: boolean;
  readonly width: number;
}

const XSF_PROPERTIES: readonly Property[] = [
  { name: 'species', isReal: false, width: 1 },
  { name: 'pos', isReal: true, width: 3 },
];

/** Up to the last that is read. */
function propertiesOf(comment: string, scanner: Scanner): Property[] {
  const list = /Properties="?(\S*)/i.exec(comment)?.[1] ?? '';
  const properties = [...list.matchAll(/([^:]+):([SRIL]):(\d+)/g)].map(([, name, type, width]) => ({
    name,
    isReal: type === 'R',
    width: Number(width),
  }));
  const places = ['pos', 'forces'].map((wanted) =>
    properties.findIndex(({ name, isReal, width }) => name === wanted && isReal && width === 3),
  );
  if (places.includes(-1)) scanner.fail('expected positions and forces, as CONQUEST writes them.');
  return properties.slice(0, Math.max(...places) + 1);
}

function readAtoms(scanner: Scanner, count: number, properties = XSF_PROPERTIES, forces?: Float64Array): Float64Array {
  const positions = new Float64Array(3 * count);
  for (let at = 0; at < positions.length; at += 3) {
    advance(scanner);
    for (const { name, isReal, width } of properties) {
      for (let column = 0; column < width; column++) {
        if (name === 'pos') positions[at + column] = scanner.finite('a coordinate', ATOM);
        else if (name === 'forces' && forces) forces[at + column] = scanner.number('a force', ATOM);
        else if (isReal) scanner.number(`a value of ${name}`, ATOM);
        else scanner.word();
      }
    }
  }
  return positions;
}

/** The frames of CONQUEST's `trajectory.xsf`, oldest first. It throws on reaching one that is damaged or cut. */
export function* xsfFrames(source: InputFile | Scanner): Generator<XsfFrame> {
  const scanner = source instanceof Scanner ? source : new Scanner(source);
  while (scanner.nextContentLine()) {
    if (!scanner.isTerminated) cutShort(scanner);
    if (['CRYSTAL', 'ANIMSTEPS', '#'].some((word) => scanner.startsWith(word))) continue;
    const step = expectKeyword(scanner, 'PRIMVEC').integer('the step');
    const cell = matrixOf(() => {
      advance(scanner);
      return vectorOf(() => scanner.finite('a component of the cell', CELL));
    });
    expectKeyword(advance(scanner), 'PRIMCOORD');
    yield { step, cell, positions: readAtoms(scanner, readAtomCount(advance(scanner))) };
  }
}

/** The frames of CONQUEST's `trajectory.xyz`, oldest first. It throws on reaching one that is damaged or cut. */
export function* xyzFrames(source: InputFile | Scanner): Generator<XyzFrame> {
  const scanner = source instanceof Scanner ? source : new Scanner(source);
  while (scanner.nextContentLine()) {
    const count = readAtomCount(scanner);
    const comment = advance(scanner).text();
    const lattice = /Lattice="([^"]*)"/.exec(comment)?.[1].trim().split(/\s+/).map(parseNumber) ?? [];
    const cell = matrixOf((row) =>
      vectorOf((axis) => lattice[3 * row + axis] ?? scanner.fail('expected a Lattice of nine numbers.')),
    );
    const properties = propertiesOf(comment, scanner);
    const energy = parseNumber(/\b(?:potential_)?energy=\s*(\S+)/.exec(comment)?.[1] ?? '');
    const forces = new Float64Array(3 * count);
    yield { cell, positions: readAtoms(scanner, count, properties, forces), energy, forces };
  }
}

/** Makes a reader that gives at least the last `count` frames of so many atoms, and passes over the rest of a long file. */
function nearEnd<T>(read: (scanner: Scanner) => Iterable<T>, firstLine: RegExp) {
  return function* (file: InputFile, count: number, atomCount: number): Generator<T> {
    const offset = file.size - Math.max(SHORT_FILE_BYTES, (count + 1) * (FRAME_BYTES + atomCount * ATOM_BYTES));
    if (offset <= 0 || wideEncodingOf(readBytes(file, 0, 4))) return yield* read(new Scanner(file));
    const scanner = new Scanner(file, { offset, line: 1 });
    scanner.nextLine();
    while (scanner.nextLine() && !firstLine.test(scanner.text()));
    scanner.unreadLine();
    try {
      yield* read(scanner);
    } catch (error) {
      // Its line is not known here. The reader of the whole trajectory reports it.
      if (!(error instanceof FormatError) || error.diagnosticCode === 'UNREADABLE_FILE') throw error;
    }
  };
}

export const lastXsfFrames = nearEnd(xsfFrames, /^\s*PRIMVEC/);
export const lastXyzFrames = nearEnd(xyzFrames, /^\s*\d+\s*$/);
