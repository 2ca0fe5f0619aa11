import { Option, type Command } from 'commander';
import { badInput } from '../../domain/errors.js';
import type { Spin } from '../../domain/spectra/spin.js';
import { fromUnit, toUnit } from '../../domain/units.js';
import type { RequestContext } from '../../resolvers/context.js';
import type { Download } from '../../resolvers/files/download.js';
import type { Figure } from '../../resolvers/files/figure.js';
import { MOST_RESOLUTION } from '../../resolvers/grid/arguments.js';
import type { GridHandle } from '../../resolvers/grid/handle.js';
import { densitiesOfBands, densityOfChoice } from '../../resolvers/states/densities.js';
import { StmHandle } from '../../resolvers/states/stm-handle.js';
import { wavefunctionsOf } from '../../resolvers/states/stored.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import {
  addGridExportOptions,
  addSliceOptions,
  gridDownloadFor,
  sliceFigureFor,
  type GridExportFlags,
  type SliceFlags,
} from '../grid/options.js';
import { anyNumber, numberList, numberRanges, oneOf, wholeNumber } from '../options.js';
import type { Outputs, RunOutput } from '../run-output.js';
import { printNotes } from '../write-output.js';

const MOST_INDEX = 1_000_000;

interface StateFlags {
  readonly band?: number;
  readonly kPoint?: number;
  readonly bands?: number[];
  readonly min?: number;
  readonly max?: number;
  readonly spin?: Spin;
}

function addStateOptions(command: Command): Command {
  const band = new Option('--band <number>', 'one band, which integrates to 1').argParser(wholeNumber(1, MOST_INDEX));
  return command
    .addOption(band.conflicts(['bands', 'min', 'max']))
    .option('--bands <list>', 'or Σ w_k |ψ|² over bands, like 1-4,7', numberRanges)
    .option('--min <eV>', 'or over the states from this energy, counted from the Fermi level', anyNumber)
    .option('--max <eV>', 'and up to this one', anyNumber)
    .option('--k-point <number>', 'only this k-point', wholeNumber(1, MOST_INDEX))
    .option(
      '--spin <spin>',
      'up, down, total or difference (default: up for --band, else total)',
      oneOf(['UP', 'DOWN', 'TOTAL', 'DIFFERENCE']),
    );
}

async function chosenDensity(context: RequestContext, { id }: StoredRun, flags: StateFlags): Promise<GridHandle> {
  const { band, bands, kPoint, spin } = flags;
  printNotes((await context.evaluate(wavefunctionsOf(id))).notes);
  if (band) return (await densitiesOfBands(id, { bands: [band], kPoint, spin: spin ?? 'UP' }, context))[0];
  if ((bands ?? flags.min ?? flags.max) === undefined)
    throw badInput('Choose the states with --band, --bands, or --min and --max.');
  const [min, max] = [flags.min, flags.max].map((energy) => fromUnit(energy ?? null, 'EV'));
  return densityOfChoice(id, { bands, kPoints: kPoint ? [kPoint] : null, min, max, spin: spin ?? 'TOTAL' }, context);
}

interface StmFlags {
  readonly bias: number;
  readonly fermiOffset?: number;
  readonly zMin?: number;
  readonly zMax?: number;
}

interface ImageFlags {
  readonly z?: number;
  readonly isovalue?: number;
  readonly resolution?: number;
  readonly repeats?: number[];
  readonly showAtoms?: boolean;
  readonly log?: boolean;
  readonly cap?: number;
}

function addStmOptions(command: Command): Command {
  return command
    .requiredOption('--bias <V>', 'of the sample: below 0 for full states', anyNumber)
    .option('--fermi-offset <eV>', 'moves the Fermi level (default: 0)', anyNumber)
    .option('--z-min <Å>', 'the lowest z of the grid and of the tip', anyNumber)
    .option('--z-max <Å>', 'the highest', anyNumber);
}

function chosenStm(context: RequestContext, { id }: StoredRun, flags: StmFlags): Promise<StmHandle> {
  const { bias, fermiOffset, zMin, zMax } = flags;
  return StmHandle.of(id, { bias, fermiOffset, zRange: { min: zMin, max: zMax } }, context);
}

const bandPlot: RunOutput<Figure, StateFlags & SliceFlags> = {
  name: 'band-density',
  description: 'a map of |ψ|² of a band or a range of energy on one plane',
  options: (command) => addSliceOptions(addStateOptions(command)),
  make: async (context, run, flags) => sliceFigureFor(await chosenDensity(context, run, flags), flags),
};

const stmPlot: RunOutput<Figure, StmFlags & ImageFlags> = {
  name: 'stm',
  description: 'a Tersoff-Hamann image at constant height or constant current',
  options: (command) =>
    addStmOptions(command)
      .option('--z <Å>', 'constant height, at this z', anyNumber)
      .addOption(
        new Option('--isovalue <value>', 'or constant current, at this density in 1/bohr³')
          .argParser(anyNumber)
          .conflicts(['z', 'log', 'cap']),
      )
      .option('--repeats <a,b>', 'cells along a and b (default: 1,1)', numberList(2))
      .option('--resolution <samples>', "along the cell's longer side", wholeNumber(2, MOST_RESOLUTION))
      .option('--show-atoms', 'mark and label the atoms of the top layer')
      .option('--log', 'a logarithmic colour scale')
      .option('--cap <value>', 'larger values get the colour at the end', anyNumber),
  async make(context, run, flags) {
    const { z, isovalue, resolution, repeats, showAtoms, log, cap } = flags;
    const stm = await chosenStm(context, run, flags);
    if (z !== undefined) return stm.constantHeightFigure({ z, resolution, repeats, showAtoms, log, cap });
    if (isovalue !== undefined) return stm.constantCurrentFigure({ isovalue, resolution, repeats, showAtoms });
    const top = toUnit(stm.model.surface.top, 'ANGSTROM').toFixed(2);
    throw badInput(`Give --z for constant height (the surface is at ${top} Å), or --isovalue for constant current.`);
  },
};

const bandExport: RunOutput<Download, StateFlags & GridExportFlags> = {
  name: 'band-density',
  description: '|ψ|² of a band or a range of energy, as cube, xsf or npy',
  options: (command) => addGridExportOptions(addStateOptions(command)),
  make: async (context, run, flags) => gridDownloadFor(context, await chosenDensity(context, run, flags), flags),
};

const stmExport: RunOutput<Download, StmFlags & GridExportFlags> = {
  name: 'stm',
  description: 'the Tersoff-Hamann density, as cube, xsf or npy',
  options: (command) => addGridExportOptions(addStmOptions(command)),
  async make(context, run, flags) {
    const stm = await chosenStm(context, run, flags);
    printNotes(stm.model.notes);
    return gridDownloadFor(context, await stm.grid(), flags);
  },
};

export const statesOutputs: Outputs = { plots: [bandPlot, stmPlot], exports: [bandExport, stmExport] };
