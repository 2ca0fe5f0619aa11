import { matrixOf, type Matrix } from '../../domain/math/matrix.js';
import { vectorOf } from '../../domain/math/vector.js';
import type { InputFile } from '../input-file.js';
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

function readAtoms(scanner: Scanner, count: number, forces: Float64Array | null): Float64Array {
  const positions = new Float64Array(3 * count);
  for (let at = 0; at < positions.length; at += 3) {
    advance(scanner).word();
    for (let axis = 0; axis < 3; axis++) positions[at + axis] = scanner.finite('a coordinate', ATOM);
    if (forces) for (let axis = 0; axis < 3; axis++) forces[at + axis] = scanner.number('a force', ATOM);
  }
  return positions;
}

/** The frames of CONQUEST's `trajectory.xsf`, oldest first. It throws on reaching one that is damaged or cut. */
export function* xsfFrames(file: InputFile): Generator<XsfFrame> {
  const scanner = new Scanner(file);
  while (scanner.nextContentLine()) {
    if (!scanner.isTerminated) cutShort(scanner);
    if (['CRYSTAL', 'ANIMSTEPS', '#'].some((word) => scanner.startsWith(word))) continue;
    const step = expectKeyword(scanner, 'PRIMVEC').integer('the step');
    const cell = matrixOf(() => {
      advance(scanner);
      return vectorOf(() => scanner.finite('a component of the cell', CELL));
    });
    expectKeyword(advance(scanner), 'PRIMCOORD');
    yield { step, cell, positions: readAtoms(scanner, readAtomCount(advance(scanner)), null) };
  }
}

/** The frames of CONQUEST's `trajectory.xyz`, oldest first. It throws on reaching one that is damaged or cut. */
export function* xyzFrames(file: InputFile): Generator<XyzFrame> {
  const scanner = new Scanner(file);
  while (scanner.nextContentLine()) {
    const count = readAtomCount(scanner);
    const comment = advance(scanner).text();
    const lattice = /Lattice="([^"]*)"/.exec(comment)?.[1].trim().split(/\s+/).map(parseNumber) ?? [];
    const cell = matrixOf((row) =>
      vectorOf((axis) => lattice[3 * row + axis] ?? scanner.fail('expected a Lattice of nine numbers.')),
    );
    if (!comment.includes('pos:R:3:forces:R:3'))
      scanner.fail('expected positions and forces, as CONQUEST writes them.');
    const energy = parseNumber(/energy=\s*(\S+)/.exec(comment)?.[1] ?? '');
    const forces = new Float64Array(3 * count);
    yield { cell, positions: readAtoms(scanner, count, forces), energy, forces };
  }
}
