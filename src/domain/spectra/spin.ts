import { badInput } from '../errors.js';

export type Spin = 'TOTAL' | 'UP' | 'DOWN' | 'DIFFERENCE';

/** One curve for each spin. Without spin polarisation the only one holds both. */
export type SpinCurves = readonly Float64Array[];

/** The channels that a spin takes in. Without spin polarisation that is the only one. */
export function channelsOf<T>(channels: readonly T[], spin: Spin): readonly T[] {
  if (spin === 'DIFFERENCE') throw badInput('Here the spin can be TOTAL, UP or DOWN, but not DIFFERENCE.');
  return spin === 'TOTAL' || channels.length === 1 ? channels : [channels[spin === 'UP' ? 0 : 1]];
}

export function curveOf([first, second]: SpinCurves, spin: Spin): Float64Array {
  if (!second) return spin === 'TOTAL' ? first : first.map((value) => (spin === 'DIFFERENCE' ? 0 : value / 2));
  if (spin === 'UP' || spin === 'DOWN') return spin === 'UP' ? first : second;
  return first.map((value, at) => (spin === 'TOTAL' ? value + second[at] : value - second[at]));
}
