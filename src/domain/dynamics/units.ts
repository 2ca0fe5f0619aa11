// The compound units of dynamics: how many of each make one internal unit.

import { ANGSTROM_PER_BOHR, EV_PER_HARTREE, JOULE_PER_EV, KILOGRAM_PER_DALTON } from '../units.js';

/** In Ha/K (CODATA 2014). */
export const BOLTZMANN = 1.38064852e-23 / JOULE_PER_EV / EV_PER_HARTREE;

/** The acceleration in bohr/fs² that 1 Ha/bohr gives 1 u. */
export const ACCELERATION = (EV_PER_HARTREE * JOULE_PER_EV * 1e-10) / (KILOGRAM_PER_DALTON * ANGSTROM_PER_BOHR ** 2);

export const FS_PER_PS = 1000;

/** For bohr², and with it bohr²/fs and bohr²/fs². */
export const SQUARE_ANGSTROM = ANGSTROM_PER_BOHR ** 2;
/** For bohr²/fs. */
export const SQUARE_CENTIMETRE_PER_SECOND = SQUARE_ANGSTROM * 0.1;
/** For 1/fs. */
export const TERAHERTZ = 1000;
/** For 1/fs. */
export const PER_CENTIMETRE = 1e15 / 2.99792458e10;
/** For Ha·bohr/fs. */
export const EV_ANGSTROM_PER_FS = EV_PER_HARTREE * ANGSTROM_PER_BOHR;
/** For Ha/(fs·bohr·K). */
export const WATT_PER_METRE_KELVIN = (EV_PER_HARTREE * JOULE_PER_EV * 1e25) / ANGSTROM_PER_BOHR;

export function scaled(values: Float64Array, factor: number): Float64Array {
  return values.map((value) => value * factor);
}
