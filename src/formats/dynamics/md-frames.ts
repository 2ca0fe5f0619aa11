import { UserError } from '../../domain/errors.js';
import { matrixAt } from '../../domain/dynamics/frames.js';
import { FARTHEST } from '../../domain/structure/atom-columns.js';
import { Cell } from '../../domain/structure/cell.js';
import type { FixedFormat } from '../text/fortran-number.js';
import { frameLines } from '../text/plain-lines.js';
import type { Scanner } from '../text/scanner.js';
import { faultOf, isStep, warningAt, type Report } from './faults.js';

/** One record of `md.frames`. A lost value of the stress, the velocities or the forces is NaN. */
export interface MdFrame {
  readonly step: number;
  /** In bohr. */
  readonly cell: Cell;
  /** Nine numbers in Ha: the stress times the volume. */
  readonly virial: Float64Array | null;
  /** From 1. Version 1.0.3 wrote them in another order than the positions. */
  readonly species: Uint16Array;
  /** In bohr. */
  readonly positions: Float64Array;
  /** In bohr/fs. */
  readonly velocities: Float64Array | null;
  /** In Ha/bohr. */
  readonly forces: Float64Array | null;
}

/** It need not start its line: a restart appends to whatever a killed job left. */
const HEADER = /frame\s*(\d+)\s*$/;
const CELL = { width: 12, decimals: 6 };
const STRESS = { width: 14, decimals: 6 };
const ATOM_NUMBER = { width: 5, decimals: 0 };
const MAX_SPECIES = 1000;
/** Rows that are not in CONQUEST's own columns are seldom followed by ones that are. */
const RETRY_ROWS = 64;

class FrameParser {
  /** The line of a value that was lost in the frame at hand. */
  lostAt: number | null = null;
  isAtEnd = false;

  constructor(
    private readonly scanner: Scanner,
    private atomCount: number | null,
  ) {}

  read(step: number): MdFrame {
    const { scanner } = this;
    this.lostAt = null;
    this.#advance();
    const cell = this.#section('cell_vectors', () => this.#cell()) ?? scanner.fail('expected "cell_vectors".');
    const virial = this.#section('stress_tensor', () => this.#matrix('a component of the stress', STRESS));
    const { vectors: positions, species } =
      this.#section('positions', () => this.#atoms(this.atomCount, true)) ?? scanner.fail('expected "positions".');
    const [velocities, forces] = ['velocities', 'forces'].map((name) =>
      this.#section(name, () => this.#atoms(species.length, false).vectors),
    );
    if (!this.#isEndOf('frame')) scanner.fail('expected "end frame".');
    this.atomCount = species.length;
    return { step, cell, virial, species, positions, velocities, forces };
  }

  #advance(): void {
    this.isAtEnd = !this.scanner.nextContentLine();
    if (this.isAtEnd) this.scanner.fail('the file ends inside a frame.');
  }

  #isEndOf(name: string): boolean {
    return this.scanner.startsWith('end') && this.scanner.rest().split(/\s+/)[1] === name;
  }

  /** Null if another section comes here. `read` starts on the section's first row, and ends on the line after its last. */
  #section<T>(name: string, read: () => T): T | null {
    if (!this.scanner.startsWith(name)) return null;
    this.#advance();
    const content = read();
    if (!this.#isEndOf(name)) this.scanner.fail(`expected "end ${name}".`);
    this.#advance();
    return content;
  }

  #refuseMore(): void {
    if (this.scanner.hasField()) this.scanner.fail('the row has more than its three components.');
  }

  #matrix(what: string, format: FixedFormat): Float64Array {
    const matrix = new Float64Array(9);
    for (let row = 0; row < 3; row++) {
      const values = this.scanner.row(3, what, format);
      if (values.some(Number.isNaN)) this.lostAt ??= this.scanner.line;
      matrix.set(values, 3 * row);
      this.#refuseMore();
      this.#advance();
    }
    return matrix;
  }

  #cell(): Cell {
    const vectors = matrixAt(this.#matrix('a component of the cell', CELL), 0);
    try {
      return new Cell(vectors);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      return this.scanner.fail(error.message);
    }
  }

  #atoms(expected: number | null, arePositions: boolean): { vectors: Float64Array; species: Uint16Array } {
    const { scanner } = this;
    let vectors = new Float64Array(3 * (expected ?? 64));
    let species = new Uint16Array(arePositions ? vectors.length / 3 : 0);
    let count = 0;
    let retryAt = 0;
    for (; count !== expected && !scanner.startsWith('end'); count++) {
      if (3 * count === vectors.length) {
        const [shortVectors, shortSpecies] = [vectors, species];
        (vectors = new Float64Array(6 * count)).set(shortVectors);
        (species = new Uint16Array(2 * count)).set(shortSpecies);
      }
      // Past 99,999 the number overflows, and is NaN.
      const number = scanner.number("an atom's number", ATOM_NUMBER);
      if (number !== count + 1 && !Number.isNaN(number)) scanner.fail(`expected atom ${count + 1}, not ${number}.`);
      const kind = scanner.number('a species');
      if (!(kind >= 1 && kind <= MAX_SPECIES && Number.isInteger(kind)))
        scanner.fail('expected the number of a species.');
      if (arePositions) species[count] = kind;
      for (let at = 3 * count; at < 3 * count + 3; at++) {
        const value = scanner.number('a component');
        vectors[at] = Math.abs(value) <= FARTHEST ? value : this.#lose(arePositions);
      }
      this.#refuseMore();
      if (count >= retryAt) {
        const last = scanner.takePlainLines(frameLines(vectors, arePositions ? species : null), count + 1) - 1;
        if (last === count) retryAt = count + RETRY_ROWS;
        count = last;
      }
      this.#advance();
    }
    if (count === 0 || count < (expected ?? 0))
      scanner.fail(`expected ${expected ?? 'some'} atoms, but found ${count}.`);
    return { vectors: vectors.subarray(0, 3 * count), species: species.subarray(0, count) };
  }

  #lose(isPosition: boolean): number {
    if (isPosition) this.scanner.fail('a position is lost: it is asterisks, NaN or out of all range.');
    this.lostAt ??= this.scanner.line;
    return NaN;
  }
}

/**
 * The whole frames of `md.frames` from the scanner's place on. One that is cut or damaged is reported and passed over.
 * All have as many atoms as `atomCount`, or as the first.
 */
export function* mdFrames(scanner: Scanner, report: Report, atomCount: number | null = null): Generator<MdFrame> {
  const parser = new FrameParser(scanner, atomCount);
  let isSeeking = false;
  while (scanner.nextContentLine()) {
    const step = Number(HEADER.exec(scanner.text())?.[1]);
    if (!isStep(step) && (isSeeking || scanner.startsWith('#'))) continue;
    let frame: MdFrame;
    try {
      frame = isStep(step) ? parser.read(step) : scanner.fail('expected "frame" and its step.');
    } catch (error) {
      const fault = faultOf(error, 'The frame is left out.');
      const isRestart = isStep(step) && HEADER.test(scanner.text());
      const isCut = isRestart || parser.isAtEnd || !scanner.isTerminated;
      const which = isStep(step) && (isRestart || parser.isAtEnd) ? `The frame of step ${step}` : 'The last frame';
      report(isCut ? warningAt(scanner, 'TRUNCATED_FILE', `${which} is cut short, and is left out.`) : fault);
      if (isRestart) scanner.unreadLine();
      isSeeking = true;
      continue;
    }
    isSeeking = false;
    if (parser.lostAt !== null) {
      const message = `A value of step ${step} is asterisks, NaN or out of all range, and is stored as missing.`;
      report({ ...warningAt(scanner, 'LOST_VALUE', message), line: parser.lostAt });
    }
    yield frame;
  }
}
