/** The cubic spline through values at 0, step, 2·step …, with the slope at each end that of the last two values. */
export class UniformSpline {
  /** Where the table ends. The spline is 0 from there on. */
  readonly end: number;
  readonly #perStep: number;
  /** For each interval, the four coefficients of a polynomial in the fraction of a step. */
  readonly #pieces: Float64Array;

  constructor(step: number, values: Float64Array) {
    const intervals = values.length - 1;
    this.end = step * intervals;
    this.#perStep = 1 / step;
    this.#pieces = new Float64Array(4 * intervals);
    const slopes = slopesOf(values);
    for (let at = 0; at < intervals; at++) {
      const rise = values[at + 1] - values[at];
      const [left, right] = [slopes[at], slopes[at + 1]];
      this.#pieces.set([values[at], left, 3 * rise - 2 * left - right, left + right - 2 * rise], 4 * at);
    }
  }

  /** `x` may not be negative. */
  at(x: number): number {
    const pieces = this.#pieces;
    const steps = x * this.#perStep;
    const interval = Math.floor(steps);
    const first = 4 * interval;
    if (first >= pieces.length) return 0;
    const t = steps - interval;
    return pieces[first] + t * (pieces[first + 1] + t * (pieces[first + 2] + t * pieces[first + 3]));
  }
}

/** For each step. A continuous curvature asks for s₋ + 4s + s₊ = 3(y₊ − y₋), which is solved by elimination. */
function slopesOf(values: Float64Array): Float64Array {
  const last = values.length - 1;
  const slopes = new Float64Array(values.length);
  const factors = new Float64Array(values.length);
  if (last < 1) return slopes;
  slopes[0] = values[1] - values[0];
  slopes[last] = values[last] - values[last - 1];
  for (let at = 1; at < last; at++) {
    factors[at] = 1 / (4 - factors[at - 1]);
    slopes[at] = (3 * (values[at + 1] - values[at - 1]) - slopes[at - 1]) * factors[at];
  }
  for (let at = last - 1; at > 0; at--) slopes[at] -= factors[at] * slopes[at + 1];
  return slopes;
}
