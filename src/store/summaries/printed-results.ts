// The named results that only some methods print.

import type { Energies } from '../../domain/run/run.js';
import { logResultsOf } from '../runs/log-results.js';
import type { ResultDefinition, ResultUnit } from './results.js';

export const ENERGY: ResultUnit = { stored: 'Ha', shown: 'eV', conversion: 'EV' };

function energy(key: keyof Energies, label: string, description: string): ResultDefinition {
  return {
    name: `${key}Energy`,
    label,
    description,
    type: 'NUMBER',
    unit: ENERGY,
    of: async (source) => (await logResultsOf(source)).energies?.[key],
  };
}

export const PRINTED_RESULTS: readonly ResultDefinition[] = [
  energy('free', 'Free energy', 'E − TS, with the entropy of the smearing.'),
  energy('zeroSmearing', 'Energy at zero smearing', 'Extrapolated to no smearing, as the log gives it.'),
  energy('dispersion', 'Dispersion energy', 'The DFT-D2 term.'),
  energy('exactExchange', 'Exact exchange', 'The exact-exchange term of a hybrid.'),
  energy('vanDerWaalsCorrected', 'Energy with vdW-DF', 'The energy with the vdW-DF correction added.'),
  energy('excitation', 'Excitation energy', "Of DeltaSCF: the excited state's energy less the ground state's."),
  {
    name: 'hubbardU',
    label: 'Hubbard U',
    description: 'The largest U of a DFT+U run.',
    type: 'NUMBER',
    unit: ENERGY,
    async of(source) {
      const values = (await logResultsOf(source)).details.hubbardShells?.map(({ u }) => u ?? NaN);
      return values && Math.max(...values);
    },
  },
  ...['x', 'y', 'z'].map((name, axis): ResultDefinition => ({
    name: `polarisation${name.toUpperCase()}`,
    label: `Polarisation ${name}`,
    description: `Along ${name}, as CONQUEST gives it: not reduced by the quantum.`,
    type: 'NUMBER',
    unit: { stored: 'e/bohr²', shown: 'C/m²', conversion: 'COULOMB_PER_SQUARE_METRE' },
    of: async (source) => (await logResultsOf(source)).details.polarisation?.total[axis],
  })),
];
