import type { Clock } from './clock.js';
import { blockedError, blockError, fitLine, meanOf, mserCurve, peakPlaces, varianceOf } from './statistics.js';

/** Values against MD steps. */
export interface Curve {
  readonly steps: Int32Array;
  /** In fs; null where the time step is not known. */
  readonly times: Float64Array | null;
  readonly values: Float64Array;
}

export interface SeriesSummary {
  readonly mean: number;
  readonly standardDeviation: number;
  readonly min: number;
  readonly max: number;
  readonly standardError: number | null;
  readonly equilibrationStep: number;
  /** The slope of the least-squares line, for each fs. */
  readonly drift: number | null;
  readonly notes: readonly string[];
}

/** One quantity along a trajectory: at least one value, and none missing. */
export class Series implements Curve {
  constructor(
    readonly steps: Int32Array,
    readonly times: Float64Array | null,
    readonly values: Float64Array,
    readonly notes: readonly string[] = [],
  ) {}

  /** Leaves out the steps whose value is NaN; null if that is all of them. */
  static of(steps: Int32Array, values: Float64Array, clock: Clock): Series | null {
    const kept = steps.filter((_, at) => !Number.isNaN(values[at]));
    if (kept.length === 0) return null;
    const lacking = steps.length - kept.length;
    const notes = lacking > 0 ? [`${lacking} of the ${steps.length} steps have no value, and are left out.`] : [];
    const known = values.filter((value) => !Number.isNaN(value));
    return new Series(kept, clock.timesOf(kept), known, [...notes, ...clock.notes]);
  }

  get mean(): number {
    return meanOf(this.values);
  }

  /** The MSER statistic for each step of the first half at which the series might be taken to start. */
  get mser(): Curve {
    const values = mserCurve(this.values);
    return { steps: this.steps.slice(0, values.length), times: this.times?.slice(0, values.length) ?? null, values };
  }

  get summary(): SeriesSummary {
    const { steps, times, values } = this;
    const curve = mserCurve(values);
    const best = curve.reduce((least, value, at) => (value < curve[least] ? at : least), 0);
    const blocked = blockedError(values);
    const notes = [...this.notes];
    if (blocked && !blocked.isConverged) {
      notes.push('The series is short compared with its correlation time, so its error is a lower bound.');
    }
    if (best > 0 && best === curve.length - 1) {
      notes.push('MSER is still falling at the middle of the series, which may not have equilibrated.');
    }
    return {
      mean: this.mean,
      standardDeviation: Math.sqrt(varianceOf(values)),
      min: values.reduce((least, value) => Math.min(least, value)),
      max: values.reduce((most, value) => Math.max(most, value)),
      standardError: blocked?.error ?? null,
      equilibrationStep: steps[best],
      drift: times && values.length > 1 ? fitLine(times, values).slope : null,
      notes,
    };
  }

  /** The error of the mean from that many equal blocks. */
  blockError(blocks: number): number {
    return blockError(this.values, blocks);
  }

  /** At most `points` of the values, among them both ends and every peak that a plot of that width could show. */
  thinned(points: number): Curve {
    const { steps, times, values } = this;
    const places = peakPlaces(values, points);
    return {
      steps: Int32Array.from(places, (at) => steps[at]),
      times: times && Float64Array.from(places, (at) => times[at]),
      values: Float64Array.from(places, (at) => values[at]),
    };
  }
}
