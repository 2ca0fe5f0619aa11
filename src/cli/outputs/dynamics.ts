import { extname } from 'node:path';
import type { Command } from 'commander';
import { MD_QUANTITIES, type MdQuantity } from '../../domain/dynamics/quantities.js';
import { MAX_BINS } from '../../domain/dynamics/rdf.js';
import type { Window } from '../../domain/dynamics/step-table.js';
import { badInput } from '../../domain/errors.js';
import { fromUnit } from '../../domain/units.js';
import { analyseDiffusion, analyseMsd, analyseSpectrum, analyseVacf } from '../../resolvers/dynamics/correlations.js';
import { trajectoryDownload, type TrajectoryFormat } from '../../resolvers/dynamics/export.js';
import { TrajectoryHandle } from '../../resolvers/dynamics/handle.js';
import { heatFluxOfRuns } from '../../resolvers/dynamics/heat-flux.js';
import { RdfRequest } from '../../resolvers/dynamics/rdf.js';
import { analyseSeries, overviewFigure, type Overview } from '../../resolvers/dynamics/series.js';
import { required } from '../../resolvers/dynamics/stored.js';
import type { Download } from '../../resolvers/files/download.js';
import type { Figure } from '../../resolvers/files/figure.js';
import { chosenRun } from '../chosen-run.js';
import { StructureHandle } from '../../resolvers/structure/handle.js';
import {
  addAtomOptions,
  addWindowOptions,
  choiceOf,
  notNegative,
  windowOf,
  type AtomFlags,
} from '../dynamics/options.js';
import { choiceOption, collect, wholeNumber, words } from '../options.js';
import type { OutputFlags, Outputs, RunOutput } from '../run-output.js';

type Plot<Flags> = RunOutput<Figure, Window & Flags>;

interface CorrelationFlags extends AtomFlags {
  readonly maxLag?: number;
  readonly origins?: 'ALL' | 'FIRST';
  readonly massWeighted?: boolean;
}

const NO_VELOCITIES = 'velocities, which only the md.frames of true MD holds';

const FORMATS: ReadonlyMap<string, TrajectoryFormat> = new Map([
  ['extxyz', 'EXTXYZ'],
  ['xyz', 'EXTXYZ'],
  ['xsf', 'XSF'],
  ['axsf', 'XSF'],
]);

function addCorrelationOptions(command: Command): Command {
  return addAtomOptions(command)
    .option('--max-lag <fs>', 'the longest lag (default: the whole window)', notNegative)
    .addOption(choiceOption('--origins <which>', 'the frames that serve as time 0', ['ALL', 'FIRST']));
}

function overview(what: Overview, description: string, lacking: string): Plot<object> {
  return {
    name: what,
    description,
    options: addWindowOptions,
    make: async (context, run, flags) =>
      required(overviewFigure(await TrajectoryHandle.of(context, run), what, windowOf(flags)), lacking),
  };
}

const stats: Plot<{ readonly mser?: MdQuantity }> = {
  name: 'stats',
  description: 'energies, conserved quantity, temperature, and pressure with volume, of an MD run',
  options: (command) =>
    addWindowOptions(command).addOption(
      choiceOption('--mser <quantity>', 'draw one quantity, with its equilibration', MD_QUANTITIES),
    ),
  async make(context, run, flags) {
    const [handle, window] = [await TrajectoryHandle.of(context, run), windowOf(flags)];
    if (!flags.mser) return required(overviewFigure(handle, 'stats', window), 'md.stats');
    const series = await analyseSeries(context, handle, { quantity: flags.mser }, window);
    return required(series, `${flags.mser.toLowerCase()} column in md.stats`).figure;
  },
};

const rdf: Plot<AtomFlags & { cutoff: number; bins: number; pair?: string[]; partials?: boolean }> = {
  name: 'rdf',
  description: 'the radial distribution of its trajectory, or else of its final structure',
  options: (command) =>
    addAtomOptions(command)
      .option('--cutoff <Å>', 'the largest distance', notNegative, 8)
      .option('--bins <count>', 'how many', wholeNumber(1, MAX_BINS), 160)
      .option('--pair <a,b>', 'of b around a, each an element or a label', words)
      .option('--partials', 'add a curve for each pair of elements'),
  async make(context, run, flags) {
    const { atoms, window } = choiceOf(flags);
    const options = { cutoff: fromUnit(flags.cutoff, 'ANGSTROM'), bins: flags.bins, pair: flags.pair, atoms };
    const handle = await TrajectoryHandle.ifAny(context, run);
    const request =
      handle?.trajectory.frames || Object.values(window).some((given) => given !== undefined)
        ? await RdfRequest.ofTrajectory(required(handle, 'MD steps to choose from'), options, window)
        : await RdfRequest.ofStructure(context, StructureHandle.stored(run.id, 'FINAL', context), options);
    return request.figure(flags.partials ?? false);
  },
};

const msd: Plot<
  CorrelationFlags & {
    removeDrift?: boolean;
    removeCellMotion?: boolean;
    fit?: boolean;
    fitFrom?: number;
    fitTo?: number;
  }
> = {
  name: 'msd',
  description: 'the mean squared displacement, and the diffusion coefficient',
  options: (command) =>
    addCorrelationOptions(command)
      .option('--remove-drift', 'measure from the centre of mass')
      .option('--remove-cell-motion', 'leave out the breathing of the cell')
      .option('--fit', 'fit a diffusion coefficient, from a tenth to half of the longest lag')
      .option('--fit-from <fs>', 'fit from this lag', notNegative)
      .option('--fit-to <fs>', 'fit up to this lag', notNegative),
  async make(context, run, flags) {
    const { maxLag, origins, removeDrift, removeCellMotion, fitFrom: min, fitTo: max } = flags;
    const handle = await TrajectoryHandle.of(context, run);
    const options = { ...choiceOf(flags), maxLag, origins, removeDrift, removeCellMotion };
    const isFitted = flags.fit || min !== undefined || max !== undefined;
    const result = isFitted
      ? analyseDiffusion(context, handle, options, { min, max })
      : analyseMsd(context, handle, options);
    return (await result).figure;
  },
};

const vacf: Plot<CorrelationFlags> = {
  name: 'vacf',
  description: 'the velocity autocorrelation',
  options: (command) => addCorrelationOptions(command).option('--mass-weighted', 'weight each atom by its mass'),
  async make(context, run, flags) {
    const { maxLag, origins, massWeighted } = flags;
    const options = { ...choiceOf(flags), maxLag, origins, massWeighted };
    return required(await analyseVacf(context, await TrajectoryHandle.of(context, run), options), NO_VELOCITIES).figure;
  },
};

const spectrum: Plot<CorrelationFlags & { readonly taper?: 'HANN' | 'NONE' }> = {
  name: 'spectrum',
  description: 'the vibrational spectrum, from the velocity autocorrelation',
  options: (command) =>
    addAtomOptions(command)
      .option('--max-lag <fs>', 'the longest lag to transform (default: half the window)', notNegative)
      .option('--mass-weighted', 'weight each atom by its mass, as for a density of states')
      .addOption(choiceOption('--taper <shape>', 'how the correlation ends', ['HANN', 'NONE'])),
  async make(context, run, flags) {
    const { maxLag, massWeighted, taper } = flags;
    const options = { ...choiceOf(flags), maxLag, massWeighted, taper };
    return required(await analyseSpectrum(context, await TrajectoryHandle.of(context, run), options), NO_VELOCITIES)
      .figure;
  },
};

const heatFlux: Plot<{ maxLag?: number; temperature?: number; with?: string[] }> = {
  name: 'heat-flux',
  description: 'the heat-flux autocorrelation, and the Green-Kubo thermal conductivity',
  options: (command) =>
    addWindowOptions(command)
      .option('--max-lag <fs>', 'where the integral ends (default: a fifth of the window)', notNegative)
      .option('--temperature <K>', "in place of the window's mean", notNegative)
      .option('--with <run>', 'average with this run; it may be repeated', collect),
  async make(context, run, flags) {
    const others = await Promise.all((flags.with ?? []).map((name) => chosenRun(context, name, flags.project)));
    const { maxLag, temperature } = flags;
    return (await heatFluxOfRuns(context, [run, ...others], { window: windowOf(flags), maxLag, temperature })).figure;
  },
};

function formatOf({ format, output = '' }: OutputFlags): TrajectoryFormat {
  const word = format ?? (extname(output).slice(1).toLowerCase() || 'extxyz');
  const known = FORMATS.get(word);
  if (!known) throw badInput(`A trajectory is written as extxyz or xsf, not "${word}". Choose with --format.`);
  return known;
}

const trajectory: RunOutput<Download, Window & AtomFlags> = {
  name: 'trajectory',
  description: 'its MD frames: extxyz, or animated xsf',
  options: addAtomOptions,
  make: async (context, run, flags) =>
    trajectoryDownload(context, await TrajectoryHandle.of(context, run), {
      ...choiceOf(flags),
      format: formatOf(flags),
    }),
};

const stress = overview('stress', 'the virial stress of an MD run against time', 'stress in md.frames');
const cell = overview('cell', 'the lengths and volume of the cell against time', 'frames');

export const dynamicsOutputs: Outputs = {
  plots: [stats, stress, cell, rdf, msd, vacf, spectrum, heatFlux],
  exports: [trajectory],
};
