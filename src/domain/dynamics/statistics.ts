import { badInput } from '../errors.js';

/** Summed as differences from the first value, which keeps the digits of a large, nearly constant energy. */
export function meanOf(values: Float64Array): number {
  return values[0] + values.reduce((sum, value) => sum + (value - values[0]), 0) / values.length;
}

/** Of the population. */
export function varianceOf(values: Float64Array): number {
  const mean = meanOf(values);
  return values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length;
}

/** The standard error of the mean of two or more independent values. */
export function errorOfMean(values: Float64Array): number {
  return Math.sqrt(varianceOf(values) / (values.length - 1));
}

export interface Line {
  readonly slope: number;
  readonly intercept: number;
}

/** By least squares, through two or more points of different x. */
export function fitLine(x: Float64Array, y: Float64Array): Line {
  const [meanX, meanY] = [meanOf(x), meanOf(y)];
  const covariance = x.reduce((sum, value, at) => sum + (value - meanX) * (y[at] - meanY), 0) / x.length;
  const slope = covariance / varianceOf(x);
  return { slope, intercept: meanY - slope * meanX };
}

/** variance(values from d) / (n − d), for each d in the first half. */
export function mserCurve(values: Float64Array): Float64Array {
  const curve = new Float64Array(Math.max(1, values.length >> 1));
  let [mean, squares] = [0, 0];
  for (let at = values.length - 1, count = 1; at >= 0; at--, count++) {
    const change = values[at] - mean;
    mean += change / count;
    squares += change * (values[at] - mean);
    if (at < curve.length) curve[at] = squares / count ** 2;
  }
  return curve;
}

/** The error of the mean from the means of equal blocks. What does not fill a block is left out at the start. */
export function blockError(values: Float64Array, blocks: number): number {
  if (!(blocks >= 2 && blocks <= values.length)) {
    throw badInput(`\`blocks\` must be at least 2, and at most the number of values, ${values.length}.`);
  }
  const size = Math.floor(values.length / blocks);
  const start = values.length - size * blocks;
  const means = new Float64Array(blocks);
  for (let at = start; at < values.length; at++) means[Math.floor((at - start) / size)] += values[at] - values[0];
  return errorOfMean(means) / size;
}

export interface BlockedError {
  readonly error: number;
  /** Whether the blocks could be made longer than the values stay correlated. If not, the error is too small. */
  readonly isConverged: boolean;
}

const FEWEST_BLOCKS = 4;

/**
 * Halves the number of blocks until their length B has B³ > 2n·(error with B / error with 1)⁴, which balances the
 * bias of short blocks against the noise of few. Null for too few values.
 */
export function blockedError(values: Float64Array): BlockedError | null {
  const errors: number[] = [];
  for (let blocks = values.length; blocks >= FEWEST_BLOCKS; blocks >>= 1) {
    const error = blockError(values, blocks);
    errors.push(error);
    const isLongEnough = Math.floor(values.length / blocks) ** 3 > 2 * values.length * (error / errors[0]) ** 4;
    if (isLongEnough || errors[0] === 0) return { error, isConverged: true };
  }
  return errors.length > 0 ? { error: Math.max(...errors), isConverged: false } : null;
}

/** The places of at most `points` values: both ends, and the lowest and highest of each of equal runs between. */
export function peakPlaces(values: ArrayLike<number>, points: number): number[] {
  if (!(points >= 4)) throw badInput('`points` must be at least 4.');
  const { length } = values;
  if (length <= points) return Array.from(values, (_, at) => at);
  const runs = Math.floor(points / 2) - 1;
  const edge = (run: number): number => 1 + Math.floor((run * (length - 2)) / runs);
  const places = [0];
  for (let run = 0; run < runs; run++) {
    let [low, high] = [edge(run), edge(run)];
    for (let at = low, end = edge(run + 1); at < end; at++) {
      if (values[at] < values[low]) low = at;
      if (values[at] > values[high]) high = at;
    }
    places.push(...new Set([Math.min(low, high), Math.max(low, high)]));
  }
  return [...places, length - 1];
}
