import type { BandEdge, BandGap } from '../../domain/spectra/band-gap.js';
import type { BandSet } from '../../domain/spectra/band-set.js';
import type { EffectiveMass } from '../../domain/spectra/effective-mass.js';
import { ANGSTROM_PER_BOHR, toUnit } from '../../domain/units.js';
import { builder } from '../builder.js';
import { Spin } from '../common.js';
import { KPointType } from './k-points.js';

const BandEdgeType = builder.objectRef<BandEdge & { bands: BandSet }>('BandEdge').implement({
  description: 'The state at one side of a gap.',
  fields: (t) => ({
    band: t.exposeInt('band', { description: 'Its number.' }),
    spin: t.field({
      type: Spin,
      description: 'TOTAL without spin polarisation.',
      resolve: ({ bands, spin }) => bands.spinOf(spin),
    }),
    kPoint: t.field({
      type: KPointType,
      description: 'One of the points where it lies.',
      resolve: ({ bands, kPoint }) => bands.kPoints.all[kPoint],
    }),
  }),
});

export const BandGapType = builder.objectRef<BandGap & { bands: BandSet }>('BandGap').implement({
  description:
    'Lowest empty state minus highest full one, over both spins, from counting the electrons; 0 where a band or level is partly filled. `vbm` and `cbm` are absolute.',
  fields: (t) => ({
    energy: t.float({
      description: 'Where a band is partly filled, it is 0 and all else but `kPointCount` is null.',
      resolve: ({ energy }) => toUnit(energy, 'EV'),
    }),
    kPointCount: t.exposeInt('kPointCount', {
      description: 'The k-points that it rests on. With few, the true gap may be much smaller.',
    }),
    direct: t.exposeBoolean('direct', {
      nullable: true,
      description: 'Whether both edges lie at one k-point. Null with only one or two k-points.',
    }),
    directEnergy: t.float({
      nullable: true,
      description: 'The least gap at any one k-point.',
      resolve: ({ directEnergy }) => toUnit(directEnergy, 'EV'),
    }),
    vbm: t.float({
      nullable: true,
      description: 'The highest filled state; absolute.',
      resolve: ({ valence }) => toUnit(valence?.energy ?? null, 'EV'),
    }),
    cbm: t.float({
      nullable: true,
      description: 'The lowest empty state; absolute.',
      resolve: ({ conduction }) => toUnit(conduction?.energy ?? null, 'EV'),
    }),
    valence: t.field({
      type: BandEdgeType,
      nullable: true,
      description: 'Where `vbm` lies.',
      resolve: ({ valence, bands }) => valence && { ...valence, bands },
    }),
    conduction: t.field({
      type: BandEdgeType,
      nullable: true,
      description: 'Where `cbm` lies.',
      resolve: ({ conduction, bands }) => conduction && { ...conduction, bands },
    }),
  }),
});

const GapSide = builder.enumType('GapSide', {
  values: ['VALENCE', 'CONDUCTION'] as const,
  description: 'Under the gap, or over it.',
});

export const EffectiveMassType = builder.objectRef<EffectiveMass>('EffectiveMass').implement({
  description: 'The curvature of a band at a k-point, along one segment of the path.',
  fields: (t) => ({
    band: t.exposeInt('band', { description: 'Its number.' }),
    spin: t.expose('spin', { type: Spin, description: 'TOTAL without spin polarisation.' }),
    kPoint: t.expose('kPoint', { type: KPointType, description: 'Where it is taken.' }),
    towards: t.expose('towards', {
      type: KPointType,
      description: 'The end of the segment, which gives the direction.',
    }),
    edge: t.expose('edge', {
      type: GapSide,
      nullable: true,
      description: 'Null where the band and the k-point were given.',
    }),
    mass: t.exposeFloat('mass', {
      nullable: true,
      description: 'ħ² over d²E/dk², in electron masses: negative at a maximum. Null where the band does not bend.',
    }),
    slope: t.float({
      description: 'dE/dk in eV·Å. Far from 0, the point is no extremum.',
      resolve: ({ slope }) => toUnit(slope, 'EV') * ANGSTROM_PER_BOHR,
    }),
  }),
});
