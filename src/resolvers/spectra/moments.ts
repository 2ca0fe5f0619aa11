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
  help: 'The centre, width and filling of a projection, such as a d band, or with none chosen of the total.',
  parameters: {
    ...PROJECTION_PARAMETERS,
    spin,
    within: range({
      unit: EV,
      ends: ['from', 'to'],
      of: 'energy of the integrals',
      help: 'From the zero; else all energies.',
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
        help: 'The root of the second moment about the centre, the broadening included.',
      }),
      states: f.number({ decimals: 4, help: 'In the range.' }),
      electrons: f.number({ decimals: 4, help: 'Those of them under the Fermi level of their own spin.' }),
      filling: f.number({ decimals: 4, nullable: true, help: '`electrons` over `states`.' }),
      min: f.number({ ...ENERGY, label: 'From', help: 'Where the integrals start.' }),
      max: f.number({ ...ENERGY, label: 'To', help: 'Where they end.' }),
    }),
  }),
  run: async (source, { spin: chosen, within, ...projection }, context) =>
    momentsOf(source.dos, await curvesOf(source, projection, context), chosen, within ?? {}),
});
