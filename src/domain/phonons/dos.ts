import { badInput } from '../errors.js';
import { instabilityNotes, vibrationsOf, type MeshModes } from './mesh.js';
import { FREQUENCY_UNITS, fromTerahertz, type FrequencyUnit } from './units.js';

/** In `unit`, and in states per unit and primitive cell. */
export interface PhononDos {
  readonly unit: FrequencyUnit;
  readonly mesh: readonly number[];
  readonly smearing: number;
  readonly frequencies: Float64Array;
  readonly total: Float64Array;
  readonly projections: readonly { readonly species: string; readonly values: Float64Array }[];
  readonly notes: readonly string[];
}

/** In standard deviations. */
const REACH = 5;
const STEPS_PER_SIGMA = 4;
const MAX_STEPS = 100_000;

/** Each mode is a Gaussian. `given` is its standard deviation in `unit`: 1% of the highest frequency if left out. */
export function phononDos(modes: MeshModes, unit: FrequencyUnit, given?: number | null): PhononDos {
  const { factor } = FREQUENCY_UNITS[unit];
  const { mesh, weights, shares } = modes;
  const centres = modes.frequencies.map((frequency) => frequency * factor);
  const [low, high] = [Math.min, Math.max].map((pick) => centres.reduce((a, b) => pick(a, b), 0));
  const smearing = given ?? Number((Math.max(high, -low, fromTerahertz(1) * factor) / 100).toPrecision(2));
  const step = smearing / STEPS_PER_SIGMA;
  const reach = REACH * STEPS_PER_SIGMA;
  const first = Math.round(low / step) - reach;
  const length = Math.round(high / step) + reach - first + 1;
  if (length > MAX_STEPS) throw badInput('`smearing` is too small for this range of frequencies.');
  const frequencies = Float64Array.from({ length }, (_, at) => (first + at) * step);
  const total = new Float64Array(length);
  const projections = shares.map(({ label }) => ({ species: label, values: new Float64Array(length) }));
  for (const [mode, centre] of centres.entries()) {
    const middle = Math.round(centre / step) - first;
    const height = weights[mode] / (smearing * Math.sqrt(2 * Math.PI));
    for (let at = middle - reach; at <= middle + reach; at++) {
      const value = height * Math.exp(-(((frequencies[at] - centre) / smearing) ** 2) / 2);
      total[at] += value;
      for (let each = 0; each < shares.length; each++)
        projections[each].values[at] += value * shares[each].values[mode];
    }
  }
  return { unit, mesh, smearing, frequencies, total, projections, notes: instabilityNotes(vibrationsOf(modes)) };
}
