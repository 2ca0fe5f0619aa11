import { UserError } from '../errors.js';
import { toUnit } from '../units.js';
import type { BandGap } from './band-gap.js';

export const ENERGY_ZEROS = ['FERMI', 'VBM', 'ABSOLUTE'] as const;
export type EnergyZero = (typeof ENERGY_ZEROS)[number];

/** In Ha. Version 1.0 prints its Fermi level to 10⁻⁵ Ha. */
const SAME_LEVEL = 1e-5;

export interface EnergyReference {
  readonly asked: EnergyZero;
  /** As asked, but FERMI for the VBM of a metal. */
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

/** One zero for both spins: of two Fermi levels, the higher. A metal is filled up to that, so it stands for its VBM. */
export function referenceOf(asked: EnergyZero, fermiEnergies: readonly number[], gap: BandGap | null): EnergyReference {
  if (asked === 'ABSOLUTE') return { asked, zero: asked, energy: 0, label: 'Absolute E' };
  if (asked === 'VBM' && !gap)
    throw new UserError(
      'NOT_AVAILABLE',
      'The valence band maximum is not known: the bands around the Fermi level are not stored, or are those of an excited state (DeltaSCF). Use FERMI as the zero.',
    );
  if (asked === 'VBM' && gap?.valence) return { asked, zero: asked, energy: gap.valence.energy, label: 'E − E_VBM' };
  const energy = Math.max(...fermiEnergies);
  const symbol = !hasTwoLevels(fermiEnergies) ? 'E_F' : energy === fermiEnergies[0] ? 'E_{F↑}' : 'E_{F↓}';
  return { asked, zero: 'FERMI', energy, label: `E − ${symbol}` };
}

export function zeroNotes({ asked, zero }: EnergyReference): string[] {
  return asked === zero ? [] : ['A band is partly filled, so there is no VBM, and the zero is the Fermi level.'];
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
