import type { Correlation } from '../../domain/dynamics/atom-correlations.js';
import { requireTimes } from '../../domain/dynamics/clock.js';
import type { Diffusion } from '../../domain/dynamics/diffusion.js';
import type { VibrationalSpectrum } from '../../domain/dynamics/spectrum.js';
import {
  PER_CENTIMETRE,
  SQUARE_ANGSTROM,
  SQUARE_CENTIMETRE_PER_SECOND,
  TERAHERTZ,
} from '../../domain/dynamics/units.js';
import { analyseDiffusion, analyseMsd, analyseSpectrum, analyseVacf } from '../../resolvers/dynamics/correlations.js';
import type { Drawn } from '../../resolvers/dynamics/handle.js';
import { builder } from '../builder.js';
import { RangeInput } from '../common.js';
import { FigureType } from '../figure.js';
import { atomsArg, listOf, NOTES_FIELD, windowArg, withAtoms } from './common.js';
import { TrajectoryType } from './trajectory.js';

const TimeOrigins = builder.enumType('TimeOrigins', {
  values: ['ALL', 'FIRST'] as const,
  description: 'Whether every frame of the window serves as time 0, or only its first.',
});
const Taper = builder.enumType('CorrelationTaper', {
  values: ['HANN', 'NONE'] as const,
  description: 'HANN takes a correlation smoothly to 0 at its last lag. NONE gives narrower peaks, with ripples.',
});

const CorrelationType = builder.objectRef<Drawn<Correlation>>('Correlation').implement({
  description: 'A mean over atoms and time origins, at each lag that some pair of frames has.',
  fields: (t) => ({
    times: t.floatList({
      description: 'The lags, in fs.',
      resolve: ({ times }, _, { conquest }) => listOf(requireTimes(times), conquest),
    }),
    values: t.floatList({
      description: 'In Å² for an MSD, and in Å²/fs² for a VACF.',
      resolve: ({ values }, _, { conquest }) => listOf(values, conquest, SQUARE_ANGSTROM),
    }),
    originCounts: t.intList({
      description: 'The time origins that each value averages.',
      resolve: ({ originCounts }, _, { conquest }) => listOf(originCounts, conquest),
    }),
    notes: t.exposeStringList('notes', NOTES_FIELD),
    figure: t.expose('figure', { type: FigureType, description: 'Against the lag.' }),
  }),
});

const DiffusionType = builder.objectRef<Drawn<Diffusion>>('Diffusion').implement({
  description: 'The least-squares line MSD = 6·D·t + intercept.',
  fields: (t) => ({
    coefficient: t.float({ description: 'D in Å²/fs.', resolve: ({ coefficient }) => coefficient * SQUARE_ANGSTROM }),
    coefficientCm2PerSecond: t.float({
      description: 'D in cm²/s.',
      resolve: ({ coefficient }) => coefficient * SQUARE_CENTIMETRE_PER_SECOND,
    }),
    intercept: t.float({ description: 'In Å².', resolve: ({ intercept }) => intercept * SQUARE_ANGSTROM }),
    fitFrom: t.exposeFloat('fitFrom', { description: 'The first lag that was fitted, in fs.' }),
    fitTo: t.exposeFloat('fitTo', { description: 'The last lag that was fitted, in fs.' }),
    exponent: t.exposeFloat('exponent', {
      nullable: true,
      description:
        'The slope of log MSD against log t over those lags: 1 for diffusion, 2 for free flight, 0 in a solid.',
    }),
    notes: t.exposeStringList('notes', NOTES_FIELD),
    figure: t.expose('figure', { type: FigureType, description: 'The MSD with the fitted line.' }),
  }),
});

const SpectrumType = builder.objectRef<Drawn<VibrationalSpectrum>>('VibrationalSpectrum').implement({
  description: 'The cosine transform of the velocity autocorrelation.',
  fields: (t) => ({
    frequencies: t.floatList({
      description: 'In THz, from 0 to half the rate of the frames.',
      resolve: ({ frequencies }, _, { conquest }) => listOf(frequencies, conquest, TERAHERTZ),
    }),
    wavenumbers: t.floatList({
      description: 'The same in 1/cm.',
      resolve: ({ frequencies }, _, { conquest }) => listOf(frequencies, conquest, PER_CENTIMETRE),
    }),
    values: t.floatList({
      description: 'In 1/THz. They integrate to 1.',
      resolve: ({ values }, _, { conquest }) => listOf(values, conquest, 1 / TERAHERTZ),
    }),
    resolution: t.float({
      description: 'In THz: the reciprocal of the longest lag. Peaks nearer than this merge.',
      resolve: ({ resolution }) => resolution * TERAHERTZ,
    }),
    notes: t.exposeStringList('notes', NOTES_FIELD),
    figure: t.expose('figure', { type: FigureType, description: 'Against the frequency.' }),
  }),
});

const choiceArgs = builder.args((t) => ({
  ...atomsArg,
  origins: t.field({ type: TimeOrigins, required: true, defaultValue: 'ALL' }),
  ...windowArg,
  maxLag: t.float({ description: 'The longest lag to give, in fs; the whole window if left out.' }),
}));
const motionArgs = builder.args((t) => ({
  removeDrift: t.boolean({
    required: true,
    defaultValue: false,
    description: 'Measures from the centre of mass of all atoms, whichever are chosen.',
  }),
  removeCellMotion: t.boolean({
    required: true,
    defaultValue: false,
    description:
      "Leaves out the breathing of the cell: each frame's atoms go to their fractional positions in the window's mean cell.",
  }),
}));
const massArg = builder.args((t) => ({
  massWeighted: t.boolean({
    required: true,
    defaultValue: false,
    description: 'Weights each atom by its mass over the mean mass, as for a vibrational density of states.',
  }),
}));

builder.objectFields(TrajectoryType, (t) => ({
  msd: t.field({
    type: CorrelationType,
    description: "Å², summing the shortest displacement from frame to frame in the later frame's cell.",
    args: { ...choiceArgs, ...motionArgs },
    resolve: (handle, args, { conquest }) => analyseMsd(conquest, handle, withAtoms(args)),
  }),
  diffusion: t.field({
    type: DiffusionType,
    nullable: true,
    description:
      'The self-diffusion coefficient, from the slope of the MSD. Null without frames, and for a relaxation.',
    args: {
      ...choiceArgs,
      ...motionArgs,
      fit: t.arg({ type: RangeInput, description: 'Lags in fs; from a tenth to half of the longest if left out.' }),
    },
    resolve: (handle, { fit, ...args }, { conquest }) =>
      handle.trajectory.frames && !handle.trajectory.isRelaxation
        ? analyseDiffusion(conquest, handle, withAtoms(args), fit ?? {})
        : null,
  }),
  vacf: t.field({
    type: CorrelationType,
    nullable: true,
    description: '⟨v(0)·v(t)⟩ for an atom, in Å²/fs². Null without velocities.',
    args: { ...choiceArgs, ...massArg },
    resolve: (handle, args, { conquest }) => analyseVacf(conquest, handle, withAtoms(args)),
  }),
  spectrum: t.field({
    type: SpectrumType,
    nullable: true,
    description: 'The vibrational spectrum, from the VACF over all origins. Null without velocities.',
    args: {
      ...atomsArg,
      ...windowArg,
      maxLag: t.arg.float({ description: 'The longest lag to transform, in fs; half the window if left out.' }),
      ...massArg,
      taper: t.arg({ type: Taper, required: true, defaultValue: 'HANN' }),
    },
    resolve: (handle, args, { conquest }) => analyseSpectrum(conquest, handle, withAtoms(args)),
  }),
}));
