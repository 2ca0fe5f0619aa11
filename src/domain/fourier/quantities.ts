import type { GridQuantity } from '../grid/charge-grid.js';
import { ANGSTROM_PER_BOHR } from '../units.js';

export const FOURIER_QUANTITIES = ['INTENSITY', 'MAGNITUDE', 'REAL', 'IMAGINARY'] as const;
export type FourierQuantity = (typeof FOURIER_QUANTITIES)[number];

export const FOURIER_NORMALISATIONS = ['NONE', 'PEAK', 'ORIGIN'] as const;
export type FourierNormalisation = (typeof FOURIER_NORMALISATIONS)[number];

/** Which real number to make of F. */
export interface FourierReading {
  readonly quantity: FourierQuantity;
  readonly normalisation: FourierNormalisation;
}

export const MEASURES: Readonly<Record<FourierQuantity, (re: number, im: number) => number>> = {
  INTENSITY: (re, im) => re * re + im * im,
  MAGNITUDE: (re, im) => Math.sqrt(re * re + im * im),
  REAL: (re) => re,
  IMAGINARY: (_, im) => im,
};

export function describeReading({ quantity, normalisation }: FourierReading, source: GridQuantity): GridQuantity {
  const ratio = { NONE: 'F', PEAK: 'F / F_max', ORIGIN: 'F / F(0)' }[normalisation];
  const label = { INTENSITY: `|${ratio}|²`, MAGNITUDE: `|${ratio}|`, REAL: `Re ${ratio}`, IMAGINARY: `Im ${ratio}` }[
    quantity
  ];
  const unit = normalisation === 'NONE' ? /^([^/]+)\/bohr³$/.exec(source.unit ?? '')?.[1] : undefined;
  return { label, unit: unit && quantity === 'INTENSITY' ? `${unit.replace(/_(\w+)/, '_{$1}')}²` : unit };
}

export function toPerAngstrom(perBohr: number): number {
  return perBohr / ANGSTROM_PER_BOHR;
}

export function fromPerAngstrom(perAngstrom: number): number {
  return perAngstrom * ANGSTROM_PER_BOHR;
}
