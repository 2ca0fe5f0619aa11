import { ANGSTROM_PER_BOHR, JOULE_PER_EV, KILOGRAM_PER_DALTON } from '../../../domain/units.js';

/** ASE's unit of time, Å √(u/eV), in fs. */
const ASE_TIME = 1e5 * Math.sqrt(KILOGRAM_PER_DALTON / JOULE_PER_EV);

/** ASE's velocity for one bohr/fs. Its momenta are that times the mass in u. */
export const ASE_VELOCITY = ANGSTROM_PER_BOHR * ASE_TIME;
