import { badInput } from '../errors.js';
import { fastLength, fft } from '../math/fft/index.js';
import type { Correlation } from './atom-correlations.js';
import { requireTimes } from './clock.js';
import { TERAHERTZ } from './units.js';

/** What the correlation is multiplied by, so that it ends smoothly. */
export type Taper = 'HANN' | 'NONE';

export interface VibrationalSpectrum {
  /** In 1/fs, evenly spaced from 0 to half the rate of the frames. */
  readonly frequencies: Float64Array;
  /** In fs. The spectral density at each frequency. The area under the curve is 1. */
  readonly values: Float64Array;
  /** The reciprocal of the longest lag: peaks nearer than this merge. */
  readonly resolution: number;
  readonly notes: readonly string[];
}

/** Frequencies for each lag, which only draws the same curve more smoothly. */
const OVERSAMPLING = 4;
/** A share of the weight in the top fifth of the range past which some more must have lain beyond it. */
const SUSPECT_SHARE = 0.02;

/** The cosine transform of a velocity autocorrelation: 4·∫ C(t)/C(0)·cos(2πft) dt. */
export function spectrumOf(vacf: Correlation, taper: Taper = 'HANN'): VibrationalSpectrum {
  const times = requireTimes(vacf.times);
  const last = times.length - 1;
  if (last < 2) throw badInput('A spectrum needs at least three lags. Choose a longer window or `maxLag`.');
  if (times.some((time, at) => Math.abs(time - at * times[1]) > 1e-6 * times[1])) {
    throw badInput('A spectrum needs evenly spaced lags. Choose a window with one time step and one output frequency.');
  }
  if (!(vacf.values[0] > 0)) throw badInput('The chosen atoms do not move, so they have no spectrum.');
  const half = fastLength(OVERSAMPLING * last);
  const [re, im] = [new Float64Array(2 * half), new Float64Array(2 * half)];
  for (let lag = 0; lag <= last; lag++) {
    const weight = taper === 'HANN' ? Math.cos((Math.PI * lag) / (2 * last)) ** 2 : 1;
    re[lag] = ((lag === 0 || lag === last ? 0.5 : 1) * weight * vacf.values[lag]) / vacf.values[0];
  }
  fft(re, im);
  const values = re.subarray(0, half + 1).map((value) => 4 * times[1] * value);
  const frequencies = values.map((_, at) => at / (2 * half * times[1]));
  const notes = [...vacf.notes];
  if (frequencies[1] * values.subarray(Math.ceil(0.8 * half)).reduce((sum, value) => sum + value) > SUSPECT_SHARE) {
    const highest = Number((frequencies[half] * TERAHERTZ).toPrecision(3));
    notes.push(
      `The spectrum reaches ${highest} THz, the most that frames ${times[1]} fs apart can show. Faster vibrations appear at false, lower frequencies.`,
    );
  }
  return { frequencies, values, resolution: 1 / times[last], notes };
}
