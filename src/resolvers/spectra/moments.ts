import { momentsOf, type DosMoments } from '../../domain/spectra/dos-moments.js';
import { defineAnalysis } from '../analysis/analysis.js';
import { range } from '../analysis/common-parameters.js';
import { EV } from '../analysis/measures.js';
import { defineResult } from '../analysis/result.js';
import { hasTotal, OF_DOS } from './handles.js';
import { PROJECTION_PARAMETERS, spin } from './parameters.js';
import { curvesOf } from './projection.js';

const ENERGY = { unit: EV, decimals: 4 } as const;

defineAnalysis({
  ...OF_DOS,
  name: 'dos-moments',
  field: 'moments',
  page: 'DOS moments',
  title: 'Moments of the DOS',
  help: 'The centre, width and filling of a projected DOS, such as a d band. If you choose no atoms or orbitals, the total DOS is used.',
  parameters: {
    ...PROJECTION_PARAMETERS,
    spin,
    within: range({
      unit: EV,
      ends: ['from', 'to'],
      of: 'energy of the integrals',
      help: 'Measured from the zero of energy. Default: all energies.',
    }),
  },
  nullable: true,
  isOffered: hasTotal,
  result: defineResult<DosMoments>({
    name: 'DosMoments',
    help: 'Integrals of a DOS over a range. Energies are from its zero; the ratios are null where there are no states.',
    fields: (f) => ({
      centre: f.number({ ...ENERGY, nullable: true, help: 'The mean energy.' }),
      width: f.number({
        ...ENERGY,
        nullable: true,
        help: 'The square root of the second moment about the centre. It includes the broadening.',
      }),
      states: f.number({ decimals: 4, help: 'The number of states in the range.' }),
      electrons: f.number({
        decimals: 4,
        help: 'The number of states in the range that lie below the Fermi level of their spin.',
      }),
      filling: f.number({ decimals: 4, nullable: true, help: '`electrons` over `states`.' }),
      min: f.number({ ...ENERGY, label: 'From', help: 'Where the integrals start.' }),
      max: f.number({ ...ENERGY, label: 'To', help: 'Where the integrals end.' }),
    }),
  }),
  run: async (source, { spin: chosen, within, ...projection }, context) =>
    momentsOf(source.dos, await curvesOf(source, projection, context), chosen, within ?? {}),
});
