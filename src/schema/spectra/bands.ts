import type { Band } from '../../domain/spectra/band-set.js';
import { fromUnit, toUnit, listToUnit } from '../../domain/units.js';
import { BAND_AXES } from '../../formats/spectra/write-spectra.js';
import { requireRun } from '../../resolvers/catalogue.js';
import { bandsWithin, massesOfBands } from '../../resolvers/spectra/bands.js';
import { BandsHandle, DosHandle } from '../../resolvers/spectra/handles.js';
import { gapKPoints, storedSpectra } from '../../resolvers/spectra/stored.js';
import { builder } from '../builder.js';
import { energyUnit, rangeFromUnit, RangeInput, requireListable, Spin } from '../common.js';
import { FigureType } from '../figure.js';
import { FileType } from '../file.js';
import { RunType } from '../run/run.js';
import { BandGapType, EffectiveMassType } from './band-gap.js';
import { bandsViewArgs, curveOf, DosCurveInput, spinArg, ZERO_FIELDS, zeroArg } from './inputs.js';
import { KPointType, KSegmentType } from './k-points.js';

const BandSource = builder.enumType('BandSource', {
  values: ['EIGENVALUES', 'BAND_STRUCTURE'] as const,
  description: 'eigenvalues.dat has every band; BandStructure.dat may have only some.',
});
const BandAxis = builder.enumType('BandAxis', {
  values: BAND_AXES,
  description:
    "What comes before each energy in BandStructure.dat: the k-point's number, one component in 1/bohr, or all three.",
});

const BandType = builder.objectRef<Band & { zeroEnergy: number }>('Band').implement({
  description: 'The n-th eigenvalue of every k-point. Bands are in order of energy, and so never cross.',
  fields: (t) => ({
    index: t.exposeInt('index', { description: "From 1, as in CONQUEST's files." }),
    spin: t.expose('spin', { type: Spin, description: 'TOTAL without spin polarisation.' }),
    energies: t.floatList({
      description: 'At each k-point, from the zero.',
      resolve: ({ energies, zeroEnergy }) => Array.from(energies, (energy) => toUnit(energy - zeroEnergy, 'EV')),
    }),
  }),
});

const WITHIN = 'Those that reach into this range, from the zero.';

const BandSetType = builder.objectRef<BandsHandle>('BandSet').implement({
  description: 'The eigenvalues of a run at its k-points, be they a path or a mesh.',
  fields: (t) => ({
    source: t.field({
      type: BandSource,
      description: 'The file that it is from.',
      resolve: ({ value }) => value.bands.source,
    }),
    zero: t.field({ ...ZERO_FIELDS.zero, resolve: ({ value }) => value.reference.zero }),
    zeroEnergy: t.float({ ...ZERO_FIELDS.zeroEnergy, resolve: ({ value }) => toUnit(value.reference.energy, 'EV') }),
    zeroLabel: t.string({ ...ZERO_FIELDS.zeroLabel, resolve: ({ value }) => value.reference.label }),
    fermiEnergies: t.floatList({
      description: 'Absolute; one for each spin.',
      resolve: ({ value }) => listToUnit(value.bands.fermiEnergies, 'EV'),
    }),
    notes: t.stringList({ description: 'What to know before using its numbers.', resolve: ({ value }) => value.notes }),
    isPath: t.boolean({
      description: 'Whether the k-points are known to lie along lines.',
      resolve: ({ value }) => value.bands.kPoints.isPath,
    }),
    kPoints: t.field({
      type: [KPointType],
      description: 'In the order of the file.',
      resolve: ({ value }) => value.bands.kPoints.all,
    }),
    segments: t.field({
      type: [KSegmentType],
      nullable: true,
      description: 'Of the path; null where there is none.',
      resolve: ({ value }) =>
        value.bands.kPoints.segments?.map((segment) => ({ ...segment, kPoints: value.bands.kPoints })),
    }),
    bands: t.field({
      type: [BandType],
      description: 'Spin up first. Without spin polarisation each band comes once, as TOTAL.',
      args: {
        indices: t.arg.intList(),
        spin: t.arg({ type: Spin }),
        within: t.arg({ type: RangeInput, description: WITHIN }),
      },
      resolve: ({ value }, { within, ...choice }, { conquest }) => {
        const bands = bandsWithin(value, { ...choice, ...rangeFromUnit(within, 'EV') });
        requireListable(
          bands.length * value.bands.kPoints.count,
          conquest.limits,
          'Choose fewer bands, or use `export`.',
        );
        return bands.map((band) => ({ ...band, zeroEnergy: value.reference.energy }));
      },
    }),
    gap: t.field({
      type: BandGapType,
      nullable: true,
      description:
        'Over both spins, or within one. Null where the bands on either side of it are not there, and for DeltaSCF.',
      args: spinArg,
      resolve: ({ value: { bands } }, { spin }) => {
        const gap = bands.gap(spin);
        return gap && { ...gap, bands };
      },
    }),
    effectiveMasses: t.field({
      type: [EffectiveMassType],
      nullable: true,
      description:
        'Along each segment through a state. With no `band` and `kPoint`, of each band at an edge of the gap.',
      args: {
        band: t.arg.int(),
        kPoint: t.arg.int(),
        ...spinArg,
        points: t.arg.int({ required: true, defaultValue: 1, description: 'Neighbours to fit on each side.' }),
      },
      resolve: ({ recipe }, request, { conquest }) => conquest.compute(massesOfBands([recipe], request)),
    }),
    figure: t.field({
      type: FigureType,
      description: 'Lines along a path, and points on a mesh.',
      args: bandsViewArgs,
      resolve: (handle, { within, labels }) => handle.figure({ ...rangeFromUnit(within, 'EV'), labels }),
    }),
    figureWithDos: t.field({
      type: FigureType,
      nullable: true,
      description: 'The bands beside a DOS, on one axis of energy.',
      args: {
        ...bandsViewArgs,
        dosRun: t.arg.id({
          description: 'The run on a mesh to take the DOS, and a metal’s Fermi level, from; else this one.',
        }),
        sigma: t.arg.float({ description: 'As for `Run.dos`.' }),
        curves: t.arg({
          type: [DosCurveInput],
          description: 'Projections in place of the total; [] for each shell of each species.',
        }),
      },
      resolve: async (handle, { within, labels, dosRun, sigma, curves }, { conquest }) => {
        const run = dosRun == null ? handle.value.run : await requireRun(conquest.catalogue, dosRun);
        const dos = await DosHandle.open(conquest, run, { sigma: fromUnit(sigma ?? null, 'EV'), zero: 'ABSOLUTE' });
        return handle.figureWithDos(dos, { ...rangeFromUnit(within, 'EV'), labels }, curves?.map(curveOf) ?? null);
      },
    }),
    export: t.field({
      type: FileType,
      description:
        "As PostProcessCQ's BandStructure.dat, in which each spin is shifted by its own Fermi level whatever the zero.",
      args: {
        axis: t.arg({ type: BandAxis, required: true, defaultValue: 'INDEX' }),
        within: t.arg({ type: RangeInput, description: WITHIN }),
      },
      resolve: (handle, { axis, within }) => handle.export(axis, rangeFromUnit(within, 'EV') ?? {}),
    }),
  }),
});

builder.objectFields(RunType, (t) => ({
  bandGap: t.float({
    nullable: true,
    description: 'The energy of `bands.gap`, as stored with the run: nothing is loaded for it.',
    args: energyUnit,
    resolve: ({ bandGap }, { unit }) => toUnit(bandGap, unit),
  }),
  bandGapKPoints: t.int({
    nullable: true,
    description: 'The k-points that `bandGap` rests on. With few, the true gap may be much smaller.',
    resolve: async ({ id, bandGap }, _, { conquest }) =>
      bandGap === null ? null : gapKPoints(await conquest.reader(id)),
  }),
  hasBands: t.boolean({
    description: 'Whether `bands` gives any, without loading them.',
    resolve: async ({ id }, _, { conquest }) => (await storedSpectra(await conquest.reader(id))).hasBands,
  }),
  bands: t.field({
    type: BandSetType,
    nullable: true,
    description: 'From eigenvalues.dat, else from BandStructure.dat.',
    args: {
      ...zeroArg,
      fermiEnergy: t.arg.float({
        description: "Absolute, in place of the file's: for a path, that of the self-consistent run.",
      }),
    },
    resolve: async (run, { zero, fermiEnergy }, { conquest }) =>
      (await storedSpectra(await conquest.reader(run.id))).hasBands
        ? BandsHandle.open(conquest, run, { zero, fermiEnergy: fromUnit(fermiEnergy ?? null, 'EV') })
        : null,
  }),
}));
