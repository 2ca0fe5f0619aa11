import { EV_PER_HARTREE, JOULE_PER_EV } from '../units.js';

// Inside, a frequency is the energy ħω in Ha.

export const FREQUENCY_UNITS = {
  THZ: { symbol: 'THz', factor: 6579.683920711 },
  MEV: { symbol: 'meV', factor: 1000 * EV_PER_HARTREE },
  PER_CM: { symbol: 'cm⁻¹', factor: 219474.6313702 },
} as const;

export type FrequencyUnit = keyof typeof FREQUENCY_UNITS;

export const JOULE_PER_MOLE_PER_HARTREE = EV_PER_HARTREE * JOULE_PER_EV * 6.022140857e23;

const ELECTRON_MASSES_PER_DALTON = 1822.888486;

/** From an eigenvalue of the dynamical matrix, in Ha/(bohr² u). An imaginary frequency is negative. */
export function frequencyOf(eigenvalue: number): number {
  return Math.sign(eigenvalue) * Math.sqrt(Math.abs(eigenvalue) / ELECTRON_MASSES_PER_DALTON);
}

export function fromTerahertz(value: number): number {
  return value / FREQUENCY_UNITS.THZ.factor;
}

export function terahertzText(frequency: number): string {
  return `${(frequency * FREQUENCY_UNITS.THZ.factor).toFixed(2)} THz`;
}
