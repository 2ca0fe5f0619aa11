// The types that stand for spectra, and the fields that open them. Their other fields are declared analyses.

import { toUnit } from '../../domain/units.js';
import { argsFromValues } from '../../resolvers/analysis/parameter.js';
import { DosHandle, openBands, type BandsHandle } from '../../resolvers/spectra/handles.js';
import { alignedDos } from '../../resolvers/spectra/overlay.js';
import { BANDS_PARAMETERS, DOS_PARAMETERS } from '../../resolvers/spectra/parameters.js';
import { gapKPoints, storedSpectra } from '../../resolvers/spectra/stored.js';
import { argsOf } from '../analysis/inputs.js';
import { builder } from '../builder.js';
import { energyUnit } from '../common.js';
import { ComparisonType } from '../comparison/comparison.js';
import { RunType } from '../run/run.js';
import { KPointType, KSegmentType } from './k-points.js';

const DosSetType = builder.objectRef<DosHandle>('DosSet').implement({
  description: 'A density of states, on one list of energies that both spins share.',
});

const BandSetType = builder.objectRef<BandsHandle>('BandSet').implement({
  description: 'The eigenvalues of a run at its k-points, be they a path or a mesh.',
  fields: (t) => ({
    kPoints: t.field({
      type: [KPointType],
      description: 'In the order of the file.',
      resolve: ({ bands }) => bands.kPoints.all,
    }),
    segments: t.field({
      type: [KSegmentType],
      nullable: true,
      description: 'Of the path; null where there is none.',
      resolve: ({ bands: { kPoints } }) => kPoints.segments?.map((segment) => ({ ...segment, kPoints })),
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
    args: argsOf(BANDS_PARAMETERS),
    resolve: async (run, args, { conquest }) =>
      (await storedSpectra(await conquest.reader(run.id))).hasBands
        ? openBands(conquest, run, argsFromValues(BANDS_PARAMETERS, args))
        : null,
  }),
  hasDos: t.boolean({
    description: 'Whether `dos` gives one, without loading it.',
    resolve: async ({ id }, _, { conquest }) => (await storedSpectra(await conquest.reader(id))).hasDos,
  }),
  dos: t.field({
    type: DosSetType,
    nullable: true,
    description:
      "With `sigma` (a Gaussian's standard deviation) always computed from the eigenvalues. Without it: the run's DOS files if it has any, else computed with a width of 0.1 eV.",
    args: argsOf(DOS_PARAMETERS),
    resolve: async (run, args, { conquest }) =>
      (await storedSpectra(await conquest.reader(run.id))).hasDos
        ? DosHandle.open(conquest, run, argsFromValues(DOS_PARAMETERS, args))
        : null,
  }),
}));

builder.objectField(ComparisonType, 'dos', (t) =>
  t.field({
    type: [DosSetType],
    nullable: true,
    description:
      'The DOS of each run on one list of energies, each from its own zero. Where all have eigenvalues, they are computed with one width.',
    args: argsOf(DOS_PARAMETERS),
    resolve: ({ runs }, args, { conquest }) => alignedDos(conquest, runs, argsFromValues(DOS_PARAMETERS, args)),
  }),
);
