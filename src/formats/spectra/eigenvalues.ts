import type { InputFile } from '../input-file.js';
import { Scanner } from '../text/scanner.js';
import { isLost } from './blocks.js';

/** `eigenvalues.dat`, in Ha and 1/bohr. */
export interface EigenvaluesFile {
  readonly bandCount: number;
  readonly kPointCount: number;
  /** One for each spin. */
  readonly fermiEnergies: readonly number[];
  /** Cartesian x, y, z of each k-point, to five decimals. */
  readonly kVectors: Float64Array;
  /** As written: they sum to 1 within their rounding. */
  readonly weights: Float64Array;
  /** For each spin, band b at k-point k (both from 0) at `b * kPointCount + k`. */
  readonly energies: readonly Float64Array[];
  /** The line that gives the counts. The Fermi levels are on `fermiLine`. */
  readonly countsLine: number;
  readonly fermiLine: number;
}

const COUNTS = /^\s*#\s*(\d+)\s+eigenvalues\s*(\d+|\*+)\s+kpoints/i;
const SHORTEST_ROW_BYTES = 4;
/** Of a weight with five decimals. */
const WEIGHT_ROUNDING = 5.001e-6;

/** Any lost or missing value fails the file, since a sum over the rest would pass for the whole. */
export function parseEigenvalues(file: InputFile): EigenvaluesFile {
  const scanner: Scanner = new Scanner(file);
  const counts = scanner.nextContentLine() ? COUNTS.exec(scanner.text()) : null;
  if (!counts) scanner.fail('expected a header like "# 72 eigenvalues 4 kpoints". Did CONQUEST write this file?');
  const [bandCount, countsLine] = [Number(counts[1]), scanner.line];
  const kPointCount = counts[2].startsWith('*') ? countKPoints(file, bandCount) : Number(counts[2]);
  if (bandCount === 0 || kPointCount === 0) scanner.fail('the header promises no eigenvalues.');
  if (bandCount * kPointCount * SHORTEST_ROW_BYTES > scanner.remaining) {
    scanner.fail(
      `the header promises ${bandCount} eigenvalues at each of ${kPointCount} k-points, but the file is too short. Was it copied in full?`,
      'TRUNCATED_FILE',
    );
  }
  if (!scanner.nextContentLine() || !scanner.skipPast('Ef:')) scanner.fail('expected the Fermi level, after "# Ef:".');
  const fermiEnergies = [scanner.finite('the Fermi level')];
  if (scanner.hasNumber()) fermiEnergies.push(scanner.finite('the second Fermi level'));
  if (fermiEnergies.some(isLost)) scanner.fail('the Fermi level is out of all range.', 'LOST_VALUE');
  const fermiLine = scanner.line;

  const points = new Float64Array(4 * kPointCount);
  const energies = fermiEnergies.map((_, spin) => readSpin(scanner, spin, bandCount, points));
  if (!scanner.isTerminated && isCutShort(scanner.text()))
    scanner.fail('the file ends inside a number. Was it copied in full?', 'TRUNCATED_FILE');
  if (scanner.nextRow()) scanner.fail('there are more rows than the header promises.', 'RAGGED_BLOCK');

  const kVectors = new Float64Array(3 * kPointCount);
  const weights = new Float64Array(kPointCount);
  for (let k = 0; k < kPointCount; k++) {
    for (let axis = 0; axis < 3; axis++) kVectors[3 * k + axis] = points[4 * k + axis];
    weights[k] = points[4 * k + 3];
  }
  if (!weights.some((weight) => weight > 0)) scanner.fail('no k-point has any weight.');
  return { bandCount, kPointCount, fermiEnergies, kVectors, weights, energies, countsLine, fermiLine };
}

/** For a count that overflowed, as from 10,000 on before version 1.3. The weights show whether all k-points are there. */
function countKPoints(file: InputFile, bandCount: number): number {
  const scanner = new Scanner(file);
  let [count, weights] = [0, 0];
  for (let row = 0; scanner.nextRow(); row++) {
    if (row % (bandCount + 1) > 0) continue;
    const [index, ...point] = scanner.numbers('a number of a k-point');
    if (index === 1 && row > 0) return count;
    count++;
    weights += point[3];
  }
  if (weights < 1 - count * WEIGHT_ROUNDING) {
    const message = `the count of k-points is asterisks, and the weights of the ${count} here sum to less than 1. Was the file copied in full?`;
    scanner.fail(message, 'TRUNCATED_FILE');
  }
  return count;
}

/** A row in CONQUEST's own columns that stops short of their width. */
function isCutShort(row: string): boolean {
  return /^[ \d]{5}\d {2}/.test(row) && row.length < 24;
}

/** The first spin fills `points` with kx, ky, kz and the weight of each k-point; the second has to repeat them. */
function readSpin(scanner: Scanner, spin: number, bandCount: number, points: Float64Array): Float64Array {
  const kPointCount = points.length / 4;
  const energies = new Float64Array(bandCount * kPointCount);
  const where = (k: number): string => `k-point ${k + 1} of ${kPointCount}${spin > 0 ? ' of spin 2' : ''}`;
  const advance = (k: number): void => {
    if (!scanner.nextRow()) scanner.fail(`the file ends at ${where(k)}. Was it copied in full?`, 'TRUNCATED_FILE');
  };
  for (let k = 0; k < kPointCount; k++) {
    advance(k);
    const [index, ...point] = scanner.numbers('a number of a k-point');
    // Before version 1.3 the index has four columns, and overflows.
    if (point.length !== 4 || (index !== k + 1 && !Number.isNaN(index)))
      scanner.fail(`expected ${where(k)} as "index kx ky kz weight".`, 'RAGGED_BLOCK');
    if (point.some(isLost)) scanner.fail(`a number of ${where(k)} is lost.`, 'LOST_VALUE');
    if (point[3] < 0) scanner.fail(`the weight of ${where(k)} is negative.`);
    if (spin === 0) points.set(point, 4 * k);
    else if (point.some((value, at) => value !== points[4 * k + at]))
      scanner.fail(`${where(k)} is not that of spin 1.`);
    for (let band = 0; band < bandCount; band++) {
      advance(k);
      const found = scanner.number('the number of a band');
      const energy = scanner.number('an eigenvalue');
      if (found !== band + 1 || scanner.hasField())
        scanner.fail(`expected eigenvalue ${band + 1} of ${bandCount} at ${where(k)}.`, 'RAGGED_BLOCK');
      if (isLost(energy)) scanner.fail(`eigenvalue ${band + 1} at ${where(k)} is not a number.`, 'LOST_VALUE');
      energies[band * kPointCount + k] = energy;
    }
  }
  return energies;
}
