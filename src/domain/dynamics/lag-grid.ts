import { badInput, requirePositive } from '../errors.js';
import { limitExceeded } from '../limit-error.js';
import { fastLength, fft, inverseFft } from '../math/fft/index.js';
import { requireTimes, type Clock } from './clock.js';

/** How many times finer than the mean spacing of the records a grid may be, unless it is short anyway. */
const FINEST = 32;
const SHORT = 1 << 16;
const LONGEST = 1 << 24;

function greatestDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestDivisor(b, a % b);
}

/**
 * The coarsest even grid in time on which all of some records lie. Where they are unevenly spaced, slots between them
 * stay empty, so that each lag is an average over just the pairs of records that are that far apart.
 */
export class LagGrid {
  /** The slot of each record. */
  readonly slots: Float64Array;
  /** In fs; null where the time step is not known. */
  readonly spacing: number | null;
  /** In slots. */
  readonly longestLag: number;
  readonly notes: readonly string[];

  /** `maxLag` is in fs. */
  constructor(steps: Int32Array, clock: Clock, maxLag?: number | null) {
    const ticks = Float64Array.from(steps, (step) => clock.ticksBetween(steps[0], step));
    const unit = ticks.reduce((divisor, tick) => greatestDivisor(tick, divisor), 0) || 1;
    this.slots = ticks.map((tick) => tick / unit);
    const span = this.slots.at(-1)!;
    const ends = clock.timesOf(Int32Array.of(steps[0], steps.at(-1)!));
    this.spacing = ends && (ends[1] - ends[0]) / (span || 1);
    const wanted = maxLag == null ? span : requirePositive(maxLag, '`maxLag`') / requireTimes(this.spacing);
    this.longestLag = Math.min(span, Math.floor(wanted + 1e-9));
    const uneven = 'The records are unevenly spaced in time. Each lag averages the pairs that are just that far apart.';
    this.notes = span === steps.length - 1 ? clock.notes : [uneven, ...clock.notes];
  }

  timesOf(lags: Float64Array): Float64Array | null {
    const { spacing } = this;
    return spacing === null ? null : lags.map((lag) => lag * spacing);
  }
}

/** Sums over all pairs of records at each lag of a grid, by FFT. Each series has a value for each record. */
export class PairSums {
  /** Those that some pair of records has, in slots. */
  readonly lags: Float64Array;
  /** The pairs at each of them. */
  readonly counts: Float64Array;
  readonly #re: Float64Array;
  readonly #im: Float64Array;
  readonly #power: Float64Array;
  readonly #slots: Int32Array;
  #isHalfFull = false;

  constructor({ slots, longestLag }: LagGrid) {
    const length = slots.at(-1)! + 1;
    if (length > Math.max(SHORT, FINEST * slots.length)) {
      throw badInput(
        'The records are too unevenly spaced in time to be correlated. Choose a window with one time step and one output frequency.',
      );
    }
    if (length > LONGEST) {
      throw limitExceeded(
        'correlationRecords',
        `A correlation may span ${LONGEST} records. Give a window or a stride.`,
      );
    }
    const size = fastLength(length + longestLag);
    [this.#re, this.#im, this.#power] = [new Float64Array(size), new Float64Array(size), new Float64Array(size)];
    this.#slots = Int32Array.from(slots);
    const ones = slots.map(() => 1);
    const counts = this.#cross(ones, ones).subarray(0, longestLag + 1);
    this.lags = counts.map((_, lag) => lag).filter((lag) => counts[lag] > 0.5);
    this.counts = this.lags.map((lag) => Math.round(counts[lag]));
  }

  /** The mean of (a(0)·b(t) + b(0)·a(t)) / 2 at each lag. */
  meanProducts(a: Float64Array, b: Float64Array): Float64Array {
    return this.#means(this.#cross(a, b));
  }

  /** Adds a series to `summedProducts`. Two real series share one complex transform. */
  add(values: Float64Array): void {
    this.#spread(values, this.#isHalfFull ? this.#im : this.#re);
    if (this.#isHalfFull) this.#addPower();
    else this.#isHalfFull = true;
  }

  /** The mean of x(0)·x(t) at each lag, summed over the series that were added. */
  summedProducts(): Float64Array {
    if (this.#isHalfFull) {
      this.#im.fill(0);
      this.#addPower();
    }
    return this.#means(this.#invert(this.#power.slice()));
  }

  #addPower(): void {
    const [re, im, power] = [this.#re, this.#im, this.#power];
    fft(re, im);
    for (let at = 0; at < power.length; at++) power[at] += re[at] * re[at] + im[at] * im[at];
    this.#isHalfFull = false;
  }

  #cross(a: Float64Array, b: Float64Array): Float64Array {
    const transform = (values: Float64Array): Float64Array[] => {
      const [re, im] = [new Float64Array(this.#re.length), new Float64Array(this.#re.length)];
      this.#spread(values, re);
      fft(re, im);
      return [re, im];
    };
    const [reA, imA] = transform(a);
    const [reB, imB] = a === b ? [reA, imA] : transform(b);
    return this.#invert(reA.map((value, at) => value * reB[at] + imA[at] * imB[at]));
  }

  #invert(spectrum: Float64Array): Float64Array {
    inverseFft(spectrum, new Float64Array(spectrum.length));
    return spectrum;
  }

  #means(sums: Float64Array): Float64Array {
    return this.lags.map((lag, at) => sums[lag] / this.counts[at]);
  }

  #spread(values: Float64Array, target: Float64Array): void {
    const slots = this.#slots;
    target.fill(0);
    for (let at = 0; at < slots.length; at++) target[slots[at]] = values[at];
  }
}
