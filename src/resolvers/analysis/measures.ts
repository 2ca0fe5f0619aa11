import { toUnit, type Unit } from '../../domain/units.js';

/** A unit as users see it. An internal value times `factor` is a value in it. */
export interface Measure {
  readonly symbol: string;
  readonly factor: number;
}

/** A bare symbol, like `fs` or `K`, is a unit that needs no conversion. */
export function measureOf(unit: Measure | string | undefined): Measure {
  return typeof unit === 'object' ? unit : { symbol: unit ?? '', factor: 1 };
}

const measure = (symbol: string, unit: Unit): Measure => ({ symbol, factor: toUnit(1, unit) });

export const ANGSTROM = measure('Å', 'ANGSTROM');
export const CUBIC_ANGSTROM = measure('Å³', 'CUBIC_ANGSTROM');
export const EV = measure('eV', 'EV');
export const EV_PER_ANGSTROM = measure('eV/Å', 'EV_PER_ANGSTROM');
export const DEGREE = measure('°', 'DEGREE');
export const GPA = measure('GPa', 'GPA');
export const COULOMB_PER_SQUARE_METRE = measure('C/m²', 'COULOMB_PER_SQUARE_METRE');
