import * as v from 'valibot';
import type { Correlation } from '../../domain/dynamics/atom-correlations.js';
import { diffusionOf, type Diffusion, type FitRange } from '../../domain/dynamics/diffusion.js';
import type { VibrationalSpectrum } from '../../domain/dynamics/spectrum.js';
import { msdFigure, spectrumFigure, vacfFigure } from '../../figures/dynamics/analyses.js';
import type { RequestContext } from '../context.js';
import { FIGURE } from '../files/figure.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import { FINITE } from '../structure/arguments.js';
import { ATOMS, MAX_LAG, WINDOW } from './arguments.js';
import { spendOnFrames } from './cost.js';
import type { Drawn, TrajectoryHandle } from './handle.js';
import { required, TRAJECTORY } from './stored.js';

const CHOICE = { atoms: ATOMS, window: WINDOW, maxLag: MAX_LAG };
const ORIGINS = v.optional(v.picklist(['ALL', 'FIRST']));
const FLAG = v.optional(v.boolean());
const MSD_ARGS = v.object({ ...CHOICE, origins: ORIGINS, removeDrift: FLAG, removeCellMotion: FLAG });
const VACF_ARGS = v.object({ ...CHOICE, origins: ORIGINS, massWeighted: FLAG });
const SPECTRUM_ARGS = v.object({ ...CHOICE, massWeighted: FLAG, taper: v.optional(v.picklist(['HANN', 'NONE'])) });
const FIT = v.object({ min: v.nullish(FINITE), max: v.nullish(FINITE) });

const MSD: Kind<Correlation> = { name: 'msd', sizeOf: ({ values }) => 3 * values.byteLength };
const VACF: Kind<Correlation> = { ...MSD, name: 'vacf' };
const SPECTRUM: Kind<VibrationalSpectrum> = { name: 'vibrations', sizeOf: ({ values }) => 2 * values.byteLength };

const msdOf = defineOperation({
  name: 'trajectory.msd',
  inputs: [TRAJECTORY],
  args: MSD_ARGS,
  output: MSD,
  async run([trajectory], options, context) {
    spendOnFrames(context, trajectory, options.window);
    return trajectory.msd(options);
  },
});

const fitOf = defineOperation({
  name: 'msd.fit',
  inputs: [MSD],
  args: FIT,
  output: { name: 'diffusion' } as Kind<Diffusion>,
  run: ([msd], range) => diffusionOf(msd, range),
});

const vacfOf = defineOperation({
  name: 'trajectory.vacf',
  inputs: [TRAJECTORY],
  args: VACF_ARGS,
  output: VACF,
  async run([trajectory], options, context) {
    spendOnFrames(context, trajectory, options.window);
    return required(await trajectory.vacf(options), 'velocities');
  },
});

const spectrumOf = defineOperation({
  name: 'trajectory.spectrum',
  inputs: [TRAJECTORY],
  args: SPECTRUM_ARGS,
  output: SPECTRUM,
  async run([trajectory], options, context) {
    spendOnFrames(context, trajectory, options.window);
    return required(await trajectory.spectrum(options), 'velocities');
  },
});

const drawMsd = defineOperation({
  name: 'msd.figure',
  inputs: [MSD],
  args: v.nullable(FIT),
  output: FIGURE,
  run: ([msd], range) => msdFigure(msd, range ? diffusionOf(msd, range) : undefined),
});

const drawVacf = defineOperation({
  name: 'vacf.figure',
  inputs: [VACF],
  args: v.null(),
  output: FIGURE,
  run: ([vacf]) => vacfFigure(vacf),
});

const drawSpectrum = defineOperation({
  name: 'vibrations.figure',
  inputs: [SPECTRUM],
  args: v.null(),
  output: FIGURE,
  run: ([spectrum]) => spectrumFigure(spectrum),
});

export async function analyseMsd(
  context: RequestContext,
  handle: TrajectoryHandle,
  options: v.InferInput<typeof MSD_ARGS>,
): Promise<Drawn<Correlation>> {
  const recipe = msdOf([handle.recipe], options);
  const msd = await context.compute(recipe);
  return { ...msd, figure: handle.figure('msd', drawMsd([recipe], null), msd.notes) };
}

export async function analyseDiffusion(
  context: RequestContext,
  handle: TrajectoryHandle,
  options: v.InferInput<typeof MSD_ARGS>,
  range: FitRange,
): Promise<Drawn<Diffusion>> {
  const recipe = msdOf([handle.recipe], options);
  const fit = await context.compute(fitOf([recipe], range));
  return { ...fit, figure: handle.figure('msd', drawMsd([recipe], range), fit.notes) };
}

/** Null without velocities. */
export async function analyseVacf(
  context: RequestContext,
  handle: TrajectoryHandle,
  options: v.InferInput<typeof VACF_ARGS>,
): Promise<Drawn<Correlation> | null> {
  if (!handle.trajectory.hasVelocities) return null;
  const recipe = vacfOf([handle.recipe], options);
  const vacf = await context.compute(recipe);
  return { ...vacf, figure: handle.figure('vacf', drawVacf([recipe], null), vacf.notes) };
}

/** Null without velocities. */
export async function analyseSpectrum(
  context: RequestContext,
  handle: TrajectoryHandle,
  options: v.InferInput<typeof SPECTRUM_ARGS>,
): Promise<Drawn<VibrationalSpectrum> | null> {
  if (!handle.trajectory.hasVelocities) return null;
  const recipe = spectrumOf([handle.recipe], options);
  const spectrum = await context.compute(recipe);
  return { ...spectrum, figure: handle.figure('spectrum', drawSpectrum([recipe], null), spectrum.notes) };
}
