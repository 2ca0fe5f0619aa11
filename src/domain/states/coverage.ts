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
