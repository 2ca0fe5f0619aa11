import { UserError } from '../errors.js';
import { toUnit } from '../units.js';
import type { BandGap } from './band-gap.js';

export const ENERGY_ZEROS = ['FERMI', 'VBM', 'ABSOLUTE'] as const;
export type EnergyZero = (typeof ENERGY_ZEROS)[number];

/** In Ha. Version 1.0 prints its Fermi level to 10⁻⁵ Ha. */
const SAME_LEVEL = 1e-5;

export interface EnergyReference {
  readonly zero: EnergyZero;
  /** The absolute energy that counts as 0. */
  readonly energy: number;
  /** For an axis, like `E − E_F`. */
  readonly label: string;
}

export function haveSameLevels(a: readonly number[], b: readonly number[]): boolean {
  return a.length === b.length && a.every((level, spin) => Math.abs(level - b[spin]) <= SAME_LEVEL);
}

/** Whether the spins have Fermi levels of their own, as when the moment is fixed. */
export function hasTwoLevels([up, down = up]: readonly number[]): boolean {
  return Math.abs(up - down) > SAME_LEVEL;
}

/** One zero for both spins: of two Fermi levels, the higher. */
export function referenceOf(zero: EnergyZero, fermiEnergies: readonly number[], gap: BandGap | null): EnergyReference {
  if (zero === 'ABSOLUTE') return { zero, energy: 0, label: 'Absolute E' };
  if (zero === 'FERMI') {
    const energy = Math.max(...fermiEnergies);
    const symbol = !hasTwoLevels(fermiEnergies) ? 'E_F' : energy === fermiEnergies[0] ? 'E_{F↑}' : 'E_{F↓}';
    return { zero, energy, label: `E − ${symbol}` };
  }
  if (gap?.valence) return { zero, energy: gap.valence.energy, label: 'E − E_VBM' };
  const reason = gap ? 'a band crosses the Fermi level' : 'the bands around the Fermi level are not stored';
  throw new UserError('NOT_AVAILABLE', `There is no valence band maximum: ${reason}. Take FERMI as the zero.`);
}

/** An energy for a message. */
export function inEv(energy: number): string {
  return `${Number(toUnit(energy, 'EV').toFixed(4))} eV`;
}

/** An absolute range as a user would ask for it, rounded inwards. */
export function describeRange([low, high]: readonly [number, number], { energy, zero }: EnergyReference): string {
  const [min, max] = [low, high].map((end) => 1000 * toUnit(end - energy, 'EV'));
  return `${Math.ceil(min) / 1000} to ${Math.floor(max) / 1000} eV (zero: ${zero})`;
}

export function fermiNotes(fermiEnergies: readonly number[]): string[] {
  if (!hasTwoLevels(fermiEnergies)) return [];
  const [up, down] = fermiEnergies.map(inEv);
  return [`The spins have Fermi levels of their own, ${up} (up) and ${down} (down). FERMI is the higher, for both.`];
}
