import { UserError } from '../errors.js';
import type { Spin } from '../spectra/spin.js';
import { fromUnit } from '../units.js';
import type { Wavefunctions } from './wavefunctions.js';

/** What was written of one spin. */
export interface Coverage {
  /** For each k-point, its bands. */
  readonly bandsAtKPoints: readonly (readonly number[])[];
  /** Those that are there at every k-point. */
  readonly completeBands: readonly number[];
  /** The highest state under the Fermi level that was not written, and the lowest over it; null where there is none. */
  readonly lackingBelow: number | null;
  readonly lackingAbove: number | null;
}

export function coverageOf(wavefunctions: Wavefunctions, channel: number): Coverage {
  const { eigenvalues, fermiEnergy } = wavefunctions;
  const bandsAtKPoints = Array.from({ length: eigenvalues.kPoints.count }, (): number[] => []);
  const complete = new Set(eigenvalues.channels[channel].indices);
  let lackingBelow: number | null = null;
  let lackingAbove: number | null = null;
  for (const { spin, kPoint, band, energy, row } of wavefunctions.states) {
    if (spin !== channel) continue;
    if (row !== null) {
      bandsAtKPoints[kPoint - 1].push(band);
      continue;
    }
    complete.delete(band);
    if (energy <= fermiEnergy) lackingBelow = Math.max(lackingBelow ?? energy, energy);
    else lackingAbove = Math.min(lackingAbove ?? energy, energy);
  }
  return { bandsAtKPoints, completeBands: [...complete], lackingBelow, lackingAbove };
}

/** The highest written band with a filled state: over all k-points, or else at the first that has any. */
export function usualBand(
  wavefunctions: Wavefunctions,
  spin?: Spin | null,
  kPoint?: number | null,
): { band: number; kPoint: number | null } {
  const channel = spin === 'DOWN' ? wavefunctions.spins.length - 1 : 0;
  const { bandsAtKPoints, completeBands } = coverageOf(wavefunctions, channel);
  const { kPoints, channels } = wavefunctions.eigenvalues;
  if (kPoint != null) kPoints.point(kPoint);
  const k = kPoint ?? (completeBands.length > 0 ? null : bandsAtKPoints.findIndex((each) => each.length > 0) + 1 || 1);
  const bands = k === null ? completeBands : bandsAtKPoints[k - 1];
  if (bands.length === 0) throw new UserError('NOT_AVAILABLE', `No band of that spin was written at k-point ${k}.`);
  const isFilled = (band: number): boolean =>
    channels[channel].energies
      .subarray((band - 1) * kPoints.count, band * kPoints.count)
      .some((energy, at) => energy <= wavefunctions.fermiEnergy && at + 1 === (k ?? at + 1));
  return { band: bands.findLast(isFilled) ?? bands[0], kPoint: k };
}

const USUAL_BIAS = fromUnit(2, 'EV');
const BIAS_STEP = fromUnit(0.05, 'EV');

/** A bias that opens some states, all of them written: −2 V if that does, and else a round one that does. */
export function usualBias({ states, fermiEnergy }: Wavefunctions, fermiOffset = 0): number {
  for (const sign of [-1, 1]) {
    let [written, lacking] = [Infinity, Infinity];
    for (const { energy, row } of states) {
      const depth = sign * (energy - fermiEnergy - fermiOffset);
      if (depth < 0) continue;
      if (row === null) lacking = Math.min(lacking, depth);
      else written = Math.min(written, depth);
    }
    if (written >= lacking) continue;
    const wanted = written < USUAL_BIAS ? USUAL_BIAS : (Math.floor(written / BIAS_STEP) + 10) * BIAS_STEP;
    const size = Math.min(wanted, (Math.ceil(lacking / BIAS_STEP) - 1) * BIAS_STEP);
    return sign * (size > written ? size : (written + lacking) / 2);
  }
  throw new UserError(
    'NOT_AVAILABLE',
    'The states next to the Fermi level were not written, so every bias needs a state that is missing. Move the level with `fermiOffset`.',
  );
}
