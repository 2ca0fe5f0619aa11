import type { InputFile } from '../input-file.js';
import { openRecords, type Records } from './records.js';

export interface CoefficientFileName {
  /** From 1. */
  readonly process: number;
  /** 1 or 2; null without spin polarisation. */
  readonly spin: number | null;
  /** Whether it holds S·c rather than c. */
  readonly isOverlap: boolean;
}

export function parseCoefficientFileName(name: string): CoefficientFileName | null {
  const match = /^Process(Sij)?(\d{7})WF([12])?\.dat$/.exec(name);
  return match && { process: Number(match[2]), spin: match[3] ? Number(match[3]) : null, isOverlap: !!match[1] };
}

export function coefficientFileName({ process, spin, isOverlap }: CoefficientFileName): string {
  return `Process${isOverlap ? 'Sij' : ''}${String(process).padStart(7, '0')}WF${spin ?? ''}.dat`;
}

export interface StateHeader {
  readonly band: number;
  /** In Ha. */
  readonly energy: number;
}

/** How many coefficients each atom has in the first state of each process's file, by atom number. */
export function countCoefficients(files: readonly InputFile[]): Map<number, number> {
  const counts = new Map<number, number>();
  const skipped = new Float64Array(2);
  for (const file of files) {
    const records = openRecords(file);
    let atomCount = 0;
    while (records.peek() === 'integer') atomCount = records.integer("the process's count of atoms");
    if (records.peek() !== 'band') continue;
    records.band();
    for (let at = 0; at < atomCount; at++) {
      const atom = records.integer('the number of an atom');
      let count = 0;
      for (; records.peek() === 'other'; count++) records.coefficients(skipped, 0, 2);
      counts.set(atom, count);
    }
  }
  return counts;
}

/**
 * Reads the files of all processes side by side, since each holds some atoms of every state. A file is a block for
 * each k-point, and a block any number of states.
 */
export class CoefficientReader {
  /** Of the current state, in order of atom number: real and imaginary parts in turn. */
  readonly coefficients: Float64Array;
  readonly #files: readonly { readonly name: string; readonly records: Records; atomCount: number }[];
  /** The last state that each atom was met in. */
  readonly #seenIn: Int32Array;
  #stateCount = 0;

  /** Atom i (from 0) owns the orbitals from `offsets[i]` up to `offsets[i + 1]`. */
  constructor(
    files: readonly InputFile[],
    private readonly offsets: Int32Array,
  ) {
    this.#files = files.map((file) => ({ name: file.name, records: openRecords(file), atomCount: 0 }));
    this.#seenIn = new Int32Array(offsets.length - 1);
    this.coefficients = new Float64Array(2 * offsets.at(-1)!);
  }

  /** Moves to the next block, once the states of this one are read; false at the end. */
  nextBlock(): boolean {
    if (this.#files.every(({ records }) => records.peek() === 'end')) return false;
    for (const file of this.#files) file.atomCount = file.records.integer("the process's count of atoms");
    const found = this.#files.reduce((sum, { atomCount }) => sum + atomCount, 0);
    const wanted = this.#seenIn.length;
    if (found === wanted) return true;
    const fact = `${this.#files.length === 1 ? 'it holds' : `the ${this.#files.length} processes' files hold`} ${found} atoms, but the structure has ${wanted}`;
    return found < wanted
      ? this.fail(`${fact}. Is the file of a later process missing?`, 'MISSING_FILE')
      : this.fail(`${fact}. Are they left from another run?`, 'STALE_FILE');
  }

  /** Reads the next state of the block into `coefficients`; null at the block's end. */
  nextState(): StateHeader | null {
    if (!this.#files.some(({ records }) => records.peek() === 'band')) return null;
    this.#stateCount++;
    let first: StateHeader | null = null;
    for (const { records, atomCount } of this.#files) {
      const header = records.band();
      first ??= header;
      if (header.band !== first.band || Math.abs(header.energy - first.energy) > 1e-9) {
        const reason = `band ${header.band} at ${header.energy} Ha stands where ${this.#files[0].name} has band ${first.band} at ${first.energy} Ha. Is one left from another run?`;
        records.fail(reason, 'STALE_FILE');
      }
      for (let count = 0; count < atomCount; count++) this.#readAtom(records);
    }
    return first;
  }

  /** At the current place of the first file. */
  fail(reason: string, diagnosticCode?: string): never {
    return this.#files[0].records.fail(reason, diagnosticCode);
  }

  #readAtom(records: Records): void {
    const atom = records.integer('the number of an atom');
    if (atom < 1 || atom > this.#seenIn.length)
      records.fail(`there is no atom ${atom}: the structure has ${this.#seenIn.length}.`);
    if (this.#seenIn[atom - 1] === this.#stateCount) records.fail(`atom ${atom} comes twice in one state.`);
    this.#seenIn[atom - 1] = this.#stateCount;
    records.coefficients(this.coefficients, 2 * this.offsets[atom - 1], 2 * this.offsets[atom]);
  }
}
