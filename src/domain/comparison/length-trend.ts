import { SAME_VOLUME, type ComparedRun } from './compared-run.js';

/** How the edges of a cell follow its volume. */
export interface LengthTrend {
  /** d ln(length) / d ln(volume) of each edge: 1/3 if the shape stays. */
  readonly exponents: readonly number[];
  lengthsAt(volume: number): number[];
}

/** Of a length. With more, the cells are not of one family. */
const MAX_SCATTER = 0.003;

const dot = (a: readonly number[], b: readonly number[]): number => a.reduce((sum, each, at) => sum + each * b[at], 0);
const meanOf = (values: readonly number[]): number => values.reduce((sum, each) => sum + each, 0) / values.length;

/**
 * Least squares of ln(length) on ln(volume), with a square term from four volumes on, as for a c/a that was relaxed at
 * each. Null with under two volumes, or if the lengths scatter about the curve.
 */
export function lengthTrend(runs: readonly ComparedRun[]): LengthTrend | null {
  const cells = runs.flatMap(({ final }) => (final?.volume && final.lengths ? [final] : []));
  const logs = cells.map(({ volume }) => Math.log(volume!));
  const volumeCount = new Set(logs.map((each) => Math.round(each / SAME_VOLUME))).size;
  if (volumeCount < 2) return null;
  // Polynomials that are orthogonal over the points, so that each coefficient is one projection.
  const middle = meanOf(logs);
  const offsets = logs.map((each) => each - middle);
  const squares = offsets.map((each) => each ** 2);
  const [variance, skew] = [meanOf(squares), dot(squares, offsets) / dot(offsets, offsets)];
  const termsAt = (x: number): number[] => [1, x, x * x - skew * x - variance].slice(0, volumeCount < 4 ? 2 : 3);
  const rows = offsets.map(termsAt);
  const columns = rows[0].map((_, term) => rows.map((row) => row[term]));
  const values = [0, 1, 2].map((axis) => cells.map(({ lengths }) => Math.log(lengths![axis])));
  const fits = values.map((own) => columns.map((column) => dot(column, own) / dot(column, column)));
  if (fits.some((fit, axis) => rows.some((row, at) => Math.abs(dot(row, fit) - values[axis][at]) > MAX_SCATTER)))
    return null;
  return {
    exponents: fits.map((fit) => fit[1]),
    lengthsAt: (volume) => fits.map((fit) => Math.exp(dot(termsAt(Math.log(volume) - middle), fit))),
  };
}
