import { badInput } from '../errors.js';
import { toUnit } from '../units.js';
import type { Correlation } from './atom-correlations.js';
import { requireTimes } from './clock.js';
import { fitLine } from './statistics.js';

/** Lags in fs, both ends included. */
export interface FitRange {
  readonly min?: number | null;
  readonly max?: number | null;
}

/** MSD = 6·`coefficient`·t + `intercept`, in bohr and fs. */
export interface Diffusion {
  readonly coefficient: number;
  readonly intercept: number;
  /** The first and last lags that were fitted. */
  readonly fitFrom: number;
  readonly fitTo: number;
  /** The slope of log MSD against log t: 1 for diffusion, 2 for free flight, 0 in a solid. Null where the MSD is 0. */
  readonly exponent: number | null;
  readonly notes: readonly string[];
}

const DIFFUSIVE = 0.2;
/** Atoms that move less than this may never have left their neighbours. */
const CAGE_ANGSTROM = 1;

/** The usual range, from a tenth to half of the longest lag, leaves out free flight and the lags with few origins. */
export function diffusionOf(msd: Correlation, range?: FitRange | null): Diffusion {
  const times = requireTimes(msd.times);
  const longest = times.at(-1)!;
  const max = range?.max ?? (range?.min != null && range.min >= longest / 2 ? longest : longest / 2);
  const min = range?.min ?? Math.min(max, longest) / 5;
  const isFitted = (_: number, at: number): boolean => times[at] >= min - 1e-9 && times[at] <= max + 1e-9;
  const [x, y] = [times.filter(isFitted), msd.values.filter(isFitted)];
  if (x.length < 2) {
    throw badInput(
      `A fit needs two lags, and there are ${x.length} from ${min} to ${max} fs. The longest is ${longest} fs.`,
    );
  }
  const { slope, intercept } = fitLine(x, y);
  const [logX, logY] = [x, y].map((values) => values.subarray(x[0] === 0 ? 1 : 0).map(Math.log));
  const power = fitLine(logX, logY).slope;
  const exponent = Number.isFinite(power) ? power : null;
  const notes = [...msd.notes];
  if (exponent !== null && Math.abs(exponent - 1) > DIFFUSIVE) {
    notes.push(
      `Over the fitted range the MSD goes as t^${exponent.toFixed(2)}, not as t, so its slope may not be a diffusion coefficient.`,
    );
  }
  const farthest = toUnit(Math.sqrt(msd.values.reduce((most, value) => Math.max(most, value))), 'ANGSTROM');
  if (farthest < CAGE_ANGSTROM) {
    notes.push(
      `The atoms get only ${farthest.toFixed(2)} Å from where they were (root mean square). Vibration alone does that, so the slope may not be a diffusion coefficient.`,
    );
  }
  return { coefficient: slope / 6, intercept, fitFrom: x[0], fitTo: x.at(-1)!, exponent, notes };
}
