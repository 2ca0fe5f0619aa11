// The gap, and the effective masses at its edges.

import type { BandEdge, BandGap } from '../../domain/spectra/band-gap.js';
import { gapNotes } from '../../domain/spectra/band-notes.js';
import type { BandSet } from '../../domain/spectra/band-set.js';
import { effectiveMasses, type EffectiveMass } from '../../domain/spectra/effective-mass.js';
import type { KPoint } from '../../domain/spectra/k-points.js';
import { defineAnalysis, defineSummary } from '../analysis/analysis.js';
import { SPIN_ENUM } from '../analysis/common-parameters.js';
import { ANGSTROM, EV } from '../analysis/measures.js';
import { enumType, integer } from '../analysis/parameter-types.js';
import { schemaOf } from '../analysis/parameter.js';
import { defineResult, type ExistingType } from '../analysis/result.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import { BANDS } from './bands.js';
import { OF_BANDS } from './handles.js';
import { spin } from './parameters.js';

const K_POINT: ExistingType = { existing: 'KPoint', textOf: ({ place }: KPoint) => place };
const OF_SPIN = { help: 'TOTAL without spin polarisation.' };
const ENERGY = { unit: EV, decimals: 4, nullable: true } as const;

const EDGE = defineResult<BandEdge & { bands: BandSet }>({
  name: 'BandEdge',
  help: 'The state at one side of a gap.',
  fields: (f) => ({
    kPoint: f.of(K_POINT)({
      label: 'Place',
      help: 'A k-point at which this state lies.',
      of: ({ bands, kPoint }) => bands.kPoints.all[kPoint],
    }),
    band: f.integer({ help: 'Its number.' }),
    spin: f.of(SPIN_ENUM)({ ...OF_SPIN, of: (edge) => edge.bands.spinOf(edge.spin) }),
  }),
});

defineAnalysis({
  ...OF_BANDS,
  name: 'gap',
  title: 'Band gap',
  help: 'The band gap and the band edges, for both spins together or for one spin. The gap is unknown if the band on one side of it is missing, and in a DeltaSCF run.',
  parameters: { spin },
  nullable: true,
  isOffered: ({ bands }) => Boolean(bands.gap()?.energy || bands.gap('UP')?.energy || bands.gap('DOWN')?.energy),
  notes: ({ bands }) => gapNotes(bands),
  result: defineResult<BandGap & { bands: BandSet }>({
    name: 'BandGap',
    help: 'Lowest empty state minus highest full one, over both spins, from counting the electrons; 0 where a band or level is partly filled. `vbm` and `cbm` are absolute.',
    fields: (f) => ({
      energy: f.number({
        ...ENERGY,
        label: 'Gap',
        nullable: false,
        help: 'If a band is partly filled, the gap is 0 and every other field except `kPointCount` is null.',
      }),
      kPointCount: f.integer({
        label: 'k-points',
        help: 'The number of k-points that were searched. With few k-points, the true gap may be much smaller.',
      }),
      direct: f.flag({
        nullable: true,
        help: 'Whether both edges lie at one k-point. Null with only one or two k-points.',
      }),
      directEnergy: f.number({ ...ENERGY, label: 'Direct gap', help: 'The smallest gap at a single k-point.' }),
      vbm: f.number({
        ...ENERGY,
        label: 'VBM, absolute',
        help: 'The absolute energy of the highest filled state.',
        of: ({ valence }) => valence?.energy,
      }),
      cbm: f.number({
        ...ENERGY,
        label: 'CBM, absolute',
        help: 'The absolute energy of the lowest empty state.',
        of: ({ conduction }) => conduction?.energy,
      }),
      valence: f.of(EDGE)({
        label: 'VBM',
        nullable: true,
        help: 'Where `vbm` lies.',
        of: ({ valence, bands }) => valence && { ...valence, bands },
      }),
      conduction: f.of(EDGE)({
        label: 'CBM',
        nullable: true,
        help: 'Where `cbm` lies.',
        of: ({ conduction, bands }) => conduction && { ...conduction, bands },
      }),
    }),
  }),
  compute({ bands }, args) {
    const gap = bands.gap(args.spin);
    return gap && { ...gap, bands };
  },
});

const MASS = defineResult<EffectiveMass>({
  name: 'EffectiveMass',
  help: 'The curvature of a band at a k-point, along one segment of the path.',
  fields: (f) => ({
    edge: f.of(enumType('GapSide', 'Below the gap, or above the gap.', ['VALENCE', 'CONDUCTION']))({
      nullable: true,
      help: 'Null where the band and the k-point were given.',
    }),
    band: f.integer({ help: 'Its number.' }),
    spin: f.of(SPIN_ENUM)(OF_SPIN),
    kPoint: f.of(K_POINT)({ label: 'At', help: 'The k-point at which the mass is calculated.' }),
    towards: f.of(K_POINT)({ help: 'The end of the segment, which gives the direction.' }),
    mass: f.number({
      unit: 'mₑ',
      decimals: 4,
      nullable: true,
      help: 'ħ² over d²E/dk²: negative at a maximum. Null where the band does not bend.',
    }),
    slope: f.number({
      unit: { symbol: 'eV·Å', factor: EV.factor * ANGSTROM.factor },
      decimals: 4,
      help: 'dE/dk. If the slope is far from 0, the point is not a maximum or a minimum.',
    }),
  }),
});

const MASS_PARAMETERS = {
  band: integer({ help: 'The number of a band. Give it with `kPoint` to choose one state instead of the band edges.' }),
  kPoint: integer({ label: 'k-point', help: 'The number of the k-point of that state.' }),
  spin,
  points: integer({ default: 1, rank: 'advanced', help: 'How many k-points on each side of the state are fitted.' }),
};

const massesOfBands = defineOperation({
  name: 'bands.masses',
  inputs: [BANDS],
  args: schemaOf(MASS_PARAMETERS),
  output: { name: 'masses' } as Kind<EffectiveMass[]>,
  run: ([{ bands }], request) => effectiveMasses(bands, request),
});

defineSummary({
  ...OF_BANDS,
  name: 'masses',
  title: 'Effective masses',
  help: 'The effective masses of the bands at the edges of the gap, along each segment of the path.',
  isOffered: ({ bands }) => bands.kPoints.all[0].distance !== null && Boolean(bands.gap()?.energy),
  notes: ({ bands }) =>
    bands.gap()?.energy
      ? gapNotes(bands)
      : ['There is no gap, and so no edges. Choose a state with `band` and `kPoint`.'],
  fields: (f) => ({
    effectiveMasses: f.of(
      MASS,
      'column',
    )({
      nullable: true,
      help: 'Along each segment through a state. With no `band` and `kPoint`, of each band at an edge of the gap.',
      parameters: MASS_PARAMETERS,
      of: ({ recipe }, request, context) => context.compute(massesOfBands([recipe], request)),
    }),
  }),
});
