import { Option, type Command } from 'commander';
import { badInput } from '../../domain/errors.js';
import {
  FOURIER_NORMALISATIONS,
  FOURIER_QUANTITIES,
  type FourierNormalisation,
  type FourierQuantity,
  type FourierReading,
} from '../../domain/fourier/quantities.js';
import type { RequestContext } from '../../resolvers/context.js';
import type { Download } from '../../resolvers/files/download.js';
import type { Figure } from '../../resolvers/files/figure.js';
import { FourierHandle, type MapOptions } from '../../resolvers/fourier/handle.js';
import { MOST_PADDING, MOST_POINTS, USUAL_POINTS } from '../../resolvers/fourier/transform.js';
import { lengthsInBohr } from '../../resolvers/grid/arguments.js';
import { maskedGrid } from '../../resolvers/grid/derived.js';
import { GridHandle } from '../../resolvers/grid/handle.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import { addGridChoiceOptions, chooseGrid, type GridChoiceFlags } from '../grid/choose-grid.js';
import { addColourOptions, colouringOf, gridDownloadFor } from '../grid/options.js';
import { anyNumber, numberList, oneOf, wholeNumber } from '../options.js';
import type { Outputs, RunOutput } from '../run-output.js';

interface TransformFlags extends GridChoiceFlags {
  readonly around?: number;
  readonly centre?: number[];
  readonly radius?: number;
  readonly padding?: number;
  readonly quantity?: FourierQuantity;
  readonly normalise?: FourierNormalisation;
  readonly qMax?: number;
}

interface PlaneFlags extends TransformFlags, Pick<MapOptions, 'log' | 'diverging' | 'cap'> {
  readonly axis?: keyof typeof AXES;
  readonly index?: number;
  readonly k?: number;
  readonly cut?: MapOptions['cuts'];
  readonly cuts: boolean;
  readonly cartesian?: boolean;
}

interface CurveFlags extends TransformFlags {
  readonly points?: number;
  readonly log?: boolean;
}

const AXES = { A: 0, B: 1, C: 2 } as const;

function addTransformOptions(command: Command, usual: FourierNormalisation): Command {
  return addGridChoiceOptions(command)
    .option('--around <atom>', 'cut the cell out around an atom, and count phases from it', wholeNumber(1, 2 ** 31))
    .option('--centre <x,y,z>', 'or around a point, in Å', numberList(3))
    .option('--radius <Å>', 'keep only a sphere around it', anyNumber)
    .option(
      '--normalise <to>',
      `none, peak or origin (default: ${usual.toLowerCase()})`,
      oneOf(FOURIER_NORMALISATIONS),
    );
}

function addReadingOptions(command: Command): Command {
  return addTransformOptions(command, 'NONE').option(
    '--quantity <name>',
    'intensity, magnitude, real or imaginary (default: intensity, |F|²)',
    oneOf(FOURIER_QUANTITIES),
  );
}

function addSamplingOptions(command: Command): Command {
  return addReadingOptions(command)
    .option(
      '--padding <times>',
      'pad with zeros, for samples that much finer (default: 1)',
      wholeNumber(1, MOST_PADDING),
    )
    .option('--q-max <1/Å>', 'how far from q = 0 to go', anyNumber);
}

function addCurveOptions(command: Command): Command {
  return command
    .option('--points <count>', `on the curve (default: ${USUAL_POINTS})`, wholeNumber(2, MOST_POINTS))
    .option('--log', 'a logarithmic vertical axis');
}

function collectCut(text: string, earlier: MapOptions['cuts']): MapOptions['cuts'] {
  const numbers = numberList(4)(text);
  return [...(earlier ?? []), { from: numbers.slice(0, 2), to: numbers.slice(2) }];
}

function readingOf({ quantity = 'INTENSITY', normalise = 'NONE' }: TransformFlags): FourierReading {
  return { quantity, normalisation: normalise };
}

async function transformFor(context: RequestContext, run: StoredRun, flags: TransformFlags): Promise<FourierHandle> {
  const { around: atom, centre, radius, padding = 1 } = flags;
  if (radius !== undefined && atom === undefined && !centre) throw badInput('--radius needs --around or --centre.');
  const whole = await chooseGrid(context, run, flags);
  const keep = radius === undefined ? null : [lengthsInBohr({ atom, centre, radius })];
  const grid = keep ? new GridHandle(maskedGrid([whole.recipe], { keep }), context) : whole;
  return new FourierHandle(grid, { padding, atom, centre }, context);
}

const map: RunOutput<Figure, PlaneFlags> = {
  name: 'fourier',
  description: "a plane of a grid's Fourier transform, with line cuts",
  options: (command) =>
    addColourOptions(addSamplingOptions(command))
      .option('--axis <axis>', 'the plane is normal to a, b or c (default: c)', oneOf(['A', 'B', 'C']))
      .option('--index <sample>', 'of the plane from q = 0: the Miller index times the padding', anyNumber)
      .option('--k <1/Å>', 'or its wavenumber along the axis', anyNumber)
      .option('--cut <x1,y1,x2,y2>', 'a line, in the two free Miller indices; may be repeated', collectCut)
      .option('--cartesian', "the cuts are in 1/Å on the map's axes")
      .addOption(new Option('--no-cuts', 'the map alone').conflicts('cut')),
  async make(context, run, flags) {
    const { axis = 'C', index, k, qMax, cut, cuts, cartesian } = flags;
    const fourier = await transformFor(context, run, flags);
    const plane = await fourier.plane({ axis: AXES[axis], index, k, qMax, ...readingOf(flags) });
    return plane.figure({ ...colouringOf(flags), cuts: cuts ? cut : [], coordinates: cartesian ? 'CARTESIAN' : 'HKL' });
  },
};

const cut: RunOutput<Figure, CurveFlags & { from?: number[]; to: number[]; cartesian?: boolean }> = {
  name: 'fourier-cut',
  description: "a grid's Fourier transform along any line",
  options: (command) =>
    addCurveOptions(addReadingOptions(command))
      .option('--from <h,k,l>', 'its start (default: 0,0,0)', numberList(3))
      .requiredOption('--to <h,k,l>', 'its end', numberList(3))
      .option('--cartesian', 'the ends are in 1/Å'),
  async make(context, run, flags) {
    const { from = [0, 0, 0], to, points = USUAL_POINTS, cartesian, log = false } = flags;
    const fourier = await transformFor(context, run, flags);
    const curve = await fourier.cut({
      from,
      to,
      points,
      coordinates: cartesian ? 'CARTESIAN' : 'HKL',
      ...readingOf(flags),
    });
    return curve.figure(log);
  },
};

const formFactor: RunOutput<Figure, CurveFlags> = {
  name: 'form-factor',
  description: "an atom's form factor, averaged over directions",
  options: (command) =>
    addCurveOptions(addTransformOptions(command, 'ORIGIN')).option('--q-max <1/Å>', 'where it ends', anyNumber),
  async make(context, run, flags) {
    const { qMax, points = USUAL_POINTS, normalise = 'ORIGIN', log = false } = flags;
    if (flags.around === undefined && !flags.centre) throw badInput('A form factor needs --around or --centre.');
    const fourier = await transformFor(context, run, flags);
    return fourier.formFactor({ qMax, points, normalisation: normalise }).figure(log);
  },
};

const volume: RunOutput<Download, TransformFlags> = {
  name: 'fourier',
  description: "a grid's whole Fourier transform, as cube, xsf or npy",
  options: addSamplingOptions,
  async make(context, run, flags) {
    const fourier = await transformFor(context, run, flags);
    return fourier.download({ qMax: flags.qMax, ...readingOf(flags) }, (grid) => gridDownloadFor(context, grid, flags));
  },
};

export const fourierOutputs: Outputs = { plots: [map, cut, formFactor], exports: [volume] };
