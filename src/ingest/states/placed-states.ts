import type { BandSet } from '../../domain/spectra/band-set.js';
import type { InputFile } from '../../formats/input-file.js';
import { CoefficientReader, type StateHeader } from '../../formats/states/coefficients.js';

/** What the files of one spin have to fit. */
export interface Expected {
  readonly eigenvalues: BandSet;
  readonly spin: number;
  readonly orbitalOffsets: Int32Array;
  /** `Diag.KProcGroups`. */
  readonly kGroups: number;
  /** Before version 1.2 each start of CONQUEST adds its states to the files that are there. */
  readonly mayRepeat: boolean;
}

export interface PlacedState {
  /** From 1. */
  readonly kPoint: number;
  readonly band: number;
  /** Overwritten by the next state. */
  readonly coefficients: Float64Array;
}

/** In Ha. eigenvalues.dat has ten decimals. */
const ENERGY_TOLERANCE = 1e-9;

function countBlocks(files: readonly InputFile[], offsets: Int32Array): number {
  const reader = new CoefficientReader(files, offsets);
  let count = 0;
  for (; reader.nextBlock(); count++) while (reader.nextState());
  return count;
}

/**
 * The k-point of the first block; below 1 where the files start with those of earlier runs. With k-points in groups,
 * CONQUEST rewinds the files for the first k-point of every group, and so loses all of those but the last.
 */
export function firstKPointOf(files: readonly InputFile[], expected: Expected): number {
  const { eigenvalues, orbitalOffsets, kGroups, mayRepeat } = expected;
  if (kGroups === 1 && !mayRepeat) return 1;
  const first = eigenvalues.kPoints.count - countBlocks(files, orbitalOffsets) + 1;
  return first === kGroups || (mayRepeat && first < 1) ? first : 1;
}

/** The files do not name their k-points, so each state's energy is held against the eigenvalue of its place. */
export function* placedStates(files: readonly InputFile[], first: number, expected: Expected): Generator<PlacedState> {
  const { count } = expected.eigenvalues.kPoints;
  const { energies } = expected.eigenvalues.channels[expected.spin];
  const reader: CoefficientReader = new CoefficientReader(files, expected.orbitalOffsets);
  const check = (kPoint: number, { band, energy }: StateHeader): void => {
    const listed = band >= 1 ? energies.at((band - 1) * count + kPoint - 1) : undefined;
    if (listed === undefined) reader.fail(`there is no band ${band}: the run has ${energies.length / count}.`);
    if (Math.abs(energy - listed) <= ENERGY_TOLERANCE) return;
    const reason = `band ${band} at k-point ${kPoint} has ${energy} Ha, but ${listed} Ha in eigenvalues.dat, so these states are not stored. Are they left from another run or geometry?`;
    reader.fail(reason, 'STALE_FILE');
  };

  let kPoint = first;
  for (; reader.nextBlock(); kPoint++) {
    if (kPoint > count) reader.fail(`it goes on after the ${count} k-points of eigenvalues.dat.`, 'STALE_FILE');
    for (let header = reader.nextState(); header; header = reader.nextState()) {
      if (kPoint < 1) continue;
      check(kPoint, header);
      yield { kPoint, band: header.band, coefficients: reader.coefficients };
    }
  }
  if (kPoint <= count)
    reader.fail(`the file ends before k-point ${kPoint} of ${count}. Was it copied in full?`, 'TRUNCATED_FILE');
}
