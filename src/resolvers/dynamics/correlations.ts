import * as v from 'valibot';
import type { Correlation } from '../../domain/dynamics/atom-correlations.js';
import { requireTimes } from '../../domain/dynamics/clock.js';
import { diffusionOf, type Diffusion } from '../../domain/dynamics/diffusion.js';
import type { VibrationalSpectrum } from '../../domain/dynamics/spectrum.js';
import {
  PER_CENTIMETRE,
  SQUARE_ANGSTROM,
  SQUARE_CENTIMETRE_PER_SECOND,
  TERAHERTZ,
} from '../../domain/dynamics/units.js';
import { msdFigure, spectrumFigure, vacfFigure } from '../../figures/dynamics/analyses.js';
import { defineAnalysis } from '../analysis/analysis.js';
import { range } from '../analysis/common-parameters.js';
import { choice, enumType, flag, number } from '../analysis/parameter-types.js';
import type { Parameter } from '../analysis/parameter.js';
import { defineResult } from '../analysis/result.js';
import { FIGURE } from '../files/figure.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import { spendOnFrames } from './cost.js';
import { required } from './stored.js';
import { atoms, DYNAMICS, hasFrames, window, type TrajectoryHandle } from './subject.js';

const TIME_ORIGINS = enumType(
  'TimeOrigins',
  'Whether every frame of the window is used as a starting time, or only the first frame.',
  ['ALL', 'FIRST'],
);
const TAPER = enumType(
  'CorrelationTaper',
  'HANN takes a correlation smoothly to 0 at its last lag. NONE gives narrower peaks, with ripples.',
  ['HANN', 'NONE'],
);

const CHOICE = {
  window,
  maxLag: number({
    unit: 'fs',
    label: 'Longest lag',
    help: 'The longest time interval (lag). The default is the whole window.',
  }),
  atoms,
  origins: choice(TIME_ORIGINS, {
    default: 'ALL',
    rank: 'advanced',
    help: 'The frames that are used as starting times.',
  }),
};
const MOTION = {
  ...CHOICE,
  removeDrift: flag({
    help: 'Subtracts the motion of the centre of mass of all atoms, even if you choose only some atoms.',
  }),
  removeCellMotion: flag({
    help: "Removes the motion that comes from changes of the cell. Each frame's atoms are put at their fractional positions in the mean cell.",
  }),
};
const massWeighted = flag({
  help: 'Weights each atom by its mass divided by the mean mass, as for a vibrational density of states.',
});

const atSteps = flag({
  rank: 'advanced',
  help: 'Uses full-step velocities, so that lag 0 gives the kinetic energy of md.stats. By default, an average over all origins uses the half-step velocities of md.frames.',
});

const hasVelocities = ({ trajectory }: TrajectoryHandle): true | string =>
  trajectory.hasVelocities || 'velocities, which only the md.frames of true MD holds';
const hasMotion = (handle: TrajectoryHandle): true | string =>
  handle.trajectory.isRelaxation ? 'The steps of a relaxation have no physical time.' : hasFrames(handle);

const MSD: Kind<Correlation> = { name: 'msd', sizeOf: ({ values }) => 3 * values.byteLength };

const CORRELATION = defineResult<Correlation & { readonly unit?: string }>({
  name: 'Correlation',
  help: 'A mean over atoms and time origins, at each lag that some pair of frames has.',
  hasNotes: true,
  figure: { help: 'The correlation against the lag.' },
  fields: (f) => ({
    times: f.column({ label: 'Lag', unit: 'fs', help: 'The lags.', of: ({ times }) => requireTimes(times) }),
    values: f.column({
      label: 'Value',
      unit: ({ unit = 'Å²' }) => unit,
      help: 'In Å² for an MSD, and in Å²/fs² for a VACF.',
      of: ({ values }) => values.map((value) => value * SQUARE_ANGSTROM),
    }),
    originCounts: f.integerColumn({ label: 'Origins', help: 'The time origins that each value averages.' }),
  }),
});

const msdOf = defineAnalysis({
  ...DYNAMICS,
  name: 'msd',
  page: 'MSD',
  title: 'Mean squared displacement',
  help: "The mean squared displacement. An atom's displacement is the sum of its shortest moves from frame to frame.",
  parameters: MOTION,
  nullable: false,
  isOffered: (handle) => hasMotion(handle) === true,
  result: CORRELATION,
  kind: MSD,
  run(trajectory, options, context) {
    spendOnFrames(context, trajectory, options.window);
    return trajectory.msd(options);
  },
  draw: (msd) => msdFigure(msd),
  figureOperation: 'msd.plain',
});

const fitRange = range({
  help: 'The lags to fit, in fs. The default is from a tenth to a half of the longest lag.',
  of: 'lag to fit',
  unit: 'fs',
  ends: ['fitFrom', 'fitTo'],
});

/** With the switch by which `plot RUN msd --fit` asks for the usual range. */
const fit: Parameter<{ min?: number | null; max?: number | null } | null | undefined> = {
  ...fitRange,
  options: (name) => [
    ...fitRange.options(name),
    ...flag({ rank: 'alias', help: 'Fits a diffusion coefficient.' }).options(name),
  ],
};

const fitOf = defineOperation({
  name: 'msd.fit',
  inputs: [MSD],
  args: fit.schema,
  output: { name: 'diffusion' } as Kind<Diffusion>,
  run: ([msd], lags) => diffusionOf(msd, lags ?? {}),
});

const drawFit = defineOperation({
  name: 'msd.figure',
  inputs: [MSD],
  args: v.nullable(fit.schema),
  output: FIGURE,
  run: ([msd], lags) => msdFigure(msd, lags ? diffusionOf(msd, lags) : undefined),
});

defineAnalysis({
  ...DYNAMICS,
  name: 'diffusion',
  aliases: ['msd'],
  title: 'Diffusion coefficient',
  help: 'The self-diffusion coefficient, from the slope of the MSD. A relaxation has none.',
  parameters: { ...MOTION, fit },
  requires: hasMotion,
  result: defineResult<Diffusion>({
    name: 'Diffusion',
    help: 'The least-squares line MSD = 6·D·t + intercept.',
    hasNotes: true,
    figure: { help: 'The MSD with the fitted line.' },
    fields: (f) => ({
      coefficientCm2PerSecond: f.number({
        label: 'Diffusion coefficient',
        unit: { symbol: 'cm²/s', factor: SQUARE_CENTIMETRE_PER_SECOND },
        help: 'D.',
        of: ({ coefficient }) => coefficient,
      }),
      coefficient: f.number({ label: 'The same', unit: { symbol: 'Å²/fs', factor: SQUARE_ANGSTROM }, help: 'D.' }),
      intercept: f.number({
        unit: { symbol: 'Å²', factor: SQUARE_ANGSTROM },
        help: 'The intercept of the fitted line.',
      }),
      fitFrom: f.number({ unit: 'fs', help: 'The first lag that was fitted.' }),
      fitTo: f.number({ unit: 'fs', help: 'The last lag that was fitted.' }),
      exponent: f.number({
        label: 'Exponent, 1 if diffusive',
        nullable: true,
        decimals: 2,
        help: 'The slope of log MSD against log t over those lags: 1 for diffusion, 2 for free flight, 0 in a solid.',
      }),
    }),
  }),
  compute: (handle, args, context) => context.compute(fitOf([msdOf(handle, args)], args.fit ?? {})),
  figure: (outcome) => outcome.figureOf(drawFit([msdOf(outcome.handle, outcome.args)], outcome.args.fit ?? {}), 'msd'),
});

defineAnalysis({
  ...DYNAMICS,
  name: 'vacf',
  page: 'VACF',
  title: 'Velocity autocorrelation',
  help: 'The velocity autocorrelation ⟨v(0)·v(t)⟩ for an atom.',
  parameters: { ...CHOICE, massWeighted, atSteps },
  requires: hasVelocities,
  result: CORRELATION,
  kind: { ...MSD, name: 'vacf' },
  async run(trajectory, options, context) {
    spendOnFrames(context, trajectory, options.window);
    return { ...required(await trajectory.vacf(options), 'velocities'), unit: 'Å²/fs²' };
  },
  draw: vacfFigure,
  figureOperation: 'vacf.figure',
});

const THZ = { symbol: 'THz', factor: TERAHERTZ };

defineAnalysis({
  ...DYNAMICS,
  name: 'spectrum',
  page: 'VACF',
  title: 'Vibrational spectrum',
  help: 'The vibrational spectrum, from the velocity autocorrelation over all origins.',
  parameters: {
    window,
    maxLag: number({
      unit: 'fs',
      label: 'Longest lag',
      help: 'The longest lag to transform. The default is half the window.',
    }),
    atoms,
    massWeighted,
    atSteps,
    taper: choice(TAPER, {
      default: 'HANN',
      help: 'The window function that is applied before the Fourier transform.',
    }),
  },
  requires: hasVelocities,
  result: defineResult<VibrationalSpectrum>({
    name: 'VibrationalSpectrum',
    help: 'The cosine transform of the velocity autocorrelation.',
    hasNotes: true,
    figure: { help: 'The spectrum against the frequency.' },
    fields: (f) => ({
      frequencies: f.column({ label: 'Frequency', unit: THZ, help: 'From 0 to half the rate of the frames.' }),
      wavenumbers: f.column({
        label: 'Wavenumber',
        unit: { symbol: '1/cm', factor: PER_CENTIMETRE },
        help: 'The same.',
        of: ({ frequencies }) => frequencies,
      }),
      values: f.column({
        label: 'Intensity',
        unit: { symbol: '1/THz', factor: 1 / TERAHERTZ },
        help: 'The spectral density at each frequency. The area under the curve is 1.',
      }),
      resolution: f.number({ unit: THZ, help: 'The reciprocal of the longest lag. Peaks nearer than this merge.' }),
    }),
  }),
  kind: { name: 'vibrations', sizeOf: ({ values }) => 2 * values.byteLength },
  async run(trajectory, options, context) {
    spendOnFrames(context, trajectory, options.window);
    return required(await trajectory.spectrum(options), 'velocities');
  },
  draw: spectrumFigure,
  figureOperation: 'vibrations.figure',
});
