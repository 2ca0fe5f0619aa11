// Options that outputs of grids share, and what their flags mean.

import { extname } from 'node:path';
import { Option, type Command } from 'commander';
import { badInput } from '../../domain/errors.js';
import { INTERPOLATIONS, type Interpolation } from '../../domain/grid/interpolator.js';
import type { Colouring } from '../../figures/grid/slice.js';
import { gridFormatNamed } from '../../formats/grid/formats.js';
import type { RequestContext } from '../../resolvers/context.js';
import type { Download } from '../../resolvers/files/download.js';
import { Figure } from '../../resolvers/files/figure.js';
import { lengthsInBohr, MOST_RESOLUTION } from '../../resolvers/grid/arguments.js';
import { downloadOfGrid } from '../../resolvers/grid/export.js';
import { sliceFigureOf } from '../../resolvers/grid/maps.js';
import type { GridHandle } from '../../resolvers/grid/handle.js';
import { anyNumber, numberList, oneOf, wholeNumber } from '../options.js';
import type { OutputFlags } from '../run-output.js';
import type { GridExportFlags } from './export-options.js';

export { addGridExportOptions, type GridExportFlags } from './export-options.js';

export function addColourOptions(command: Command): Command {
  return command
    .option('--log', 'a logarithmic colour scale')
    .option('--diverging', 'colours centred on 0 (default: where values have both signs)')
    .option('--no-diverging', 'colours from the least value to the greatest')
    .option('--cap <value>', 'values of a larger size get the colour at the end', anyNumber);
}

export function colouringOf({ log, diverging, cap }: Colouring): Colouring {
  return { log, diverging, cap };
}

export function addInterpolationOption(command: Command): Command {
  return command.option(
    '--interpolation <kind>',
    'linear or cubic (default: linear for a map, cubic for a line)',
    oneOf(INTERPOLATIONS),
  );
}

export interface MapFlags extends Colouring {
  readonly hkl?: number[];
  readonly size?: number;
  readonly resolution?: number;
  readonly interpolation?: Interpolation;
  readonly showAtoms?: boolean;
  readonly atomsWithin?: number;
}

/** Those that a slice and a stack of slices share. */
export function addMapOptions(command: Command): Command {
  command
    .option('--hkl <h,k,l>', 'the plane h·x + k·y + l·z = offset (default: 0,0,1)', numberList(3))
    .option('--size <Å>', 'the side of a square to cut', anyNumber)
    .option('--resolution <samples>', 'along each side', wholeNumber(2, MOST_RESOLUTION))
    .option('--show-atoms', 'mark and label the atoms near the plane')
    .option('--atoms-within <Å>', 'how near they have to be (default: 0.5)', anyNumber);
  return addColourOptions(addInterpolationOption(command));
}

/** In internal units, and without the flags of the command itself. */
export function mapChoiceOf(flags: MapFlags): MapFlags & { hkl: number[] } {
  const { hkl = [0, 0, 1], size, resolution, interpolation, showAtoms, atomsWithin } = flags;
  return lengthsInBohr({ hkl, size, resolution, interpolation, showAtoms, atomsWithin, ...colouringOf(flags) });
}

export interface SliceFlags extends MapFlags {
  readonly offset?: number;
  readonly through?: number[];
}

/** With those of colour. */
export function addSliceOptions(command: Command): Command {
  const through = new Option('--through <i,j,k>', 'the plane of three atoms').argParser(numberList(3));
  return addMapOptions(command)
    .option('--offset <value>', 'of the plane (default: 0)', anyNumber)
    .addOption(through.conflicts(['hkl', 'offset']));
}

export async function sliceFigureFor(grid: GridHandle, flags: SliceFlags): Promise<Figure> {
  const { through, offset } = flags;
  const args = { ...mapChoiceOf(flags), offset, ...(through && { hkl: null, atoms: through }) };
  return new Figure(`${await grid.stem()}-slice`, sliceFigureOf(grid, args as never));
}

/** A cube, unless `--format` or the ending of `--output` names another format. */
export function gridDownloadFor(
  context: RequestContext,
  grid: GridHandle,
  flags: GridExportFlags & OutputFlags,
): Promise<Download> {
  const wanted = flags.format ?? (extname(flags.output ?? '').slice(1) || 'cube');
  const format = gridFormatNamed(wanted);
  if (!format) throw badInput(`A grid is written as cube, xsf or npy, not "${wanted}".`);
  return downloadOfGrid(grid, { format, repeats: flags.repeats, stride: flags.stride }, context.limits);
}
