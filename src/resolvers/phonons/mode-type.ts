import type { ComplexVector, Mode } from '../../domain/phonons/modes.js';
import { FREQUENCY_UNITS, type FrequencyUnit } from '../../domain/phonons/units.js';
import { defineResult } from '../analysis/result.js';

export const symbolOf = (result: { readonly unit: FrequencyUnit }): string => FREQUENCY_UNITS[result.unit].symbol;

const COMPLEX_VECTOR = defineResult<ComplexVector>({
  name: 'PhononVector',
  help: 'x, y and z for each atom of `primitive`. In the cell at lattice vector R, it has the factor exp(iq·R − iωt).',
  fields: (f) => ({
    real: f.column({ help: 'The real parts.' }),
    imaginary: f.column({ help: 'The imaginary parts.' }),
  }),
});

export const MODE = defineResult<Mode>({
  name: 'PhononMode',
  help: 'One way to vibrate.',
  fields: (f) => ({
    number: f.integer({ label: 'Mode', help: 'From 1, by rising frequency.' }),
    frequency: f.number({ unit: symbolOf, decimals: 3, help: 'In `unit`. An imaginary one is negative.' }),
    character: f.text({ label: 'Moves', help: "Each species' share of the kinetic energy." }),
    isRigid: f.flag({ label: 'Rigid', help: 'Whether it only shifts the whole, or turns a whole molecule.' }),
    eigenvector: f.of(COMPLEX_VECTOR)({ isHidden: true, help: 'Of the dynamical matrix, with length 1.' }),
    displacements: f.of(COMPLEX_VECTOR)({
      isHidden: true,
      help: "How the atoms move: the eigenvector over the root of each atom's mass in u.",
    }),
  }),
});
