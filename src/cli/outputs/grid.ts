import { Option } from 'commander';
import { badInput } from '../../domain/errors.js';
import type { Interpolation } from '../../domain/grid/interpolator.js';
import type { Download } from '../../resolvers/files/download.js';
import type { Figure } from '../../resolvers/files/figure.js';
import { lengthsInBohr, MOST_PROFILE_POINTS, type ProfileChoice } from '../../resolvers/grid/arguments.js';
import { figureOfProfile, figureOfStack, MOST_LAYERS } from '../../resolvers/grid/figures.js';
import { addGridChoiceOptions, chooseGrid, type GridChoiceFlags } from '../grid/choose-grid.js';
import {
  addGridExportOptions,
  addInterpolationOption,
  addMapOptions,
  addSliceOptions,
  gridDownloadFor,
  mapChoiceOf,
  sliceFigureFor,
  type GridExportFlags,
  type MapFlags,
  type SliceFlags,
} from '../grid/options.js';
import { anyNumber, numberList, oneOf, wholeNumber } from '../options.js';
import type { Outputs, RunOutput } from '../run-output.js';

const slice: RunOutput<Figure, GridChoiceFlags & SliceFlags> = {
  name: 'slice',
  description: 'a map of a density or another grid on one plane',
  options: (command) => addSliceOptions(addGridChoiceOptions(command)),
  make: async (context, run, flags) => sliceFigureFor(await chooseGrid(context, run, flags), flags),
};

const slices: RunOutput<Figure, GridChoiceFlags & MapFlags & { offsets?: number[]; count?: number }> = {
  name: 'slices',
  description: 'maps of parallel planes, on one colour scale',
  options: (command) =>
    addMapOptions(addGridChoiceOptions(command))
      .option('--count <planes>', 'evenly spaced (default: 6)', wholeNumber(1, MOST_LAYERS))
      .addOption(
        new Option('--offsets <list>', 'of the planes, like 0,0.25').argParser(numberList()).conflicts('count'),
      ),
  make: async (context, run, flags) =>
    figureOfStack(await chooseGrid(context, run, flags), {
      ...mapChoiceOf(flags),
      offsets: flags.offsets,
      count: flags.count,
    }),
};

const AXES = { A: 0, B: 1, C: 2 } as const;

interface ProfileFlags {
  readonly axis?: keyof typeof AXES;
  readonly from?: number[];
  readonly to?: number[];
  readonly between?: number[];
  readonly around?: number;
  readonly centre?: number[];
  readonly radius?: number;
  readonly points?: number;
  readonly interpolation?: Interpolation;
}

function profileChoiceOf(flags: ProfileFlags): ProfileChoice {
  const { axis, from, to, between, around, centre, radius, points, interpolation } = flags;
  const [isLine, isSphere] = [from ?? to ?? between, around ?? centre ?? radius].map((flag) => flag !== undefined);
  if ([axis, isLine, isSphere].filter(Boolean).length > 1)
    throw badInput('A profile is a planar average, a line or a sphere. Give the options of one.');
  if (isLine) return lengthsInBohr({ kind: 'line', from, to, atoms: between, points, interpolation } as const);
  if (isSphere) return lengthsInBohr({ kind: 'sphere', atom: around, centre, radius: radius ?? 2, points } as const);
  return { kind: 'planar', axis: AXES[axis ?? 'C'] };
}

const profile: RunOutput<Figure, GridChoiceFlags & ProfileFlags> = {
  name: 'profile',
  description: "a grid's planar average, its values along a line, or its integral in a sphere",
  options: (command) =>
    addInterpolationOption(addGridChoiceOptions(command))
      .option('--axis <axis>', 'the planar average along a, b or c (default: c)', oneOf(['A', 'B', 'C']))
      .option('--from <x,y,z>', 'the start of a line, in Å', numberList(3))
      .option('--to <x,y,z>', 'its end', numberList(3))
      .option('--between <i,j>', 'the line from one atom to another', numberList(2))
      .option('--around <atom>', 'the integral in a sphere around an atom', wholeNumber(1, 2 ** 31))
      .option('--centre <x,y,z>', 'or around a point, in Å', numberList(3))
      .option('--radius <Å>', 'of the largest sphere (default: 2)', anyNumber)
      .option('--points <count>', 'on the line, or radii', wholeNumber(2, MOST_PROFILE_POINTS)),
  make: async (context, run, flags) => figureOfProfile(await chooseGrid(context, run, flags), profileChoiceOf(flags)),
};

function gridExport(name: string, description: string): RunOutput<Download, GridChoiceFlags & GridExportFlags> {
  return {
    name,
    description,
    options: (command) => addGridExportOptions(addGridChoiceOptions(command)),
    make: async (context, run, flags) => gridDownloadFor(context, await chooseGrid(context, run, flags), flags),
  };
}

export const gridOutputs: Outputs = {
  plots: [slice, slices, profile],
  exports: [
    gridExport('density', 'the charge or spin density, as cube, xsf or npy'),
    gridExport('grid', 'a stored grid, chosen with --grid, as cube, xsf or npy'),
  ],
};
