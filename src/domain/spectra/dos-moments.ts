import { badInput } from '../errors.js';
import { cumulative, resample } from './curves.js';
import type { DosSet } from './dos-set.js';
import { describeRange } from './energy-zero.js';
import { channelsOf, type Spin, type SpinCurves } from './spin.js';

/** Energies are measured from the zero of the DOS. The three ratios are null where the range holds no states. */
export interface DosMoments {
  readonly min: number;
  readonly max: number;
  readonly states: number;
  /** The states under the Fermi level of their own spin. */
  readonly electrons: number;
  readonly filling: number | null;
  readonly centre: number | null;
  /** The root of the second moment about the centre. */
  readonly width: number | null;
}

/** Under this, the rounding of a file's last digit decides the ratios. */
const FEWEST_STATES = 1e-4;

/** Of the total or of a projection, over as much of a range as the DOS covers. */
export function momentsOf(
  dos: DosSet,
  curves: SpinCurves,
  spin: Spin = 'TOTAL',
  within: { readonly min?: number | null; readonly max?: number | null } = {},
): DosMoments {
  const { energies, grid, reference, fermiEnergies } = dos;
  const [min, max] = [
    Math.max(within.min ?? -Infinity, energies[0]),
    Math.min(within.max ?? Infinity, energies.at(-1)!),
  ];
  if (!(min < max))
    throw badInput(`That range is empty: the DOS covers ${describeRange([grid[0], grid.at(-1)!], reference)}.`);
  const share = curves.length === 1 && spin !== 'TOTAL' ? 0.5 : 1;
  const channels = channelsOf(
    curves.map((curve, at) => ({ curve, level: fermiEnergies[at] - reference.energy })),
    spin,
  );
  const integral = (weigh: (energy: number) => number, isFilled = false): number =>
    channels.reduce((sum, { curve, level }) => {
      const top = isFilled ? Math.min(max, level) : max;
      if (top <= min) return sum;
      const points = Float64Array.from([min, ...energies.filter((energy) => energy > min && energy < top), top]);
      const values = resample(energies, curve, points).map((value, at) => value * weigh(points[at]));
      return sum + share * cumulative(points, values).at(-1)!;
    }, 0);

  const counts = { min, max, states: integral(() => 1), electrons: integral(() => 1, true) };
  const { states, electrons } = counts;
  if (Number.isNaN(states)) throw dos.unknownPart(curves);
  if (states < FEWEST_STATES) return { ...counts, filling: null, centre: null, width: null };
  const centre = integral((energy) => energy) / states;
  const variance = integral((energy) => (energy - centre) ** 2) / states;
  return { ...counts, filling: electrons / states, centre, width: variance >= 0 ? Math.sqrt(variance) : null };
}
