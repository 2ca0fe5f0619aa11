import { Option, type Command } from 'commander';
import { UserError } from '../../domain/errors.js';
import { DENSITY_SPINS, type DensitySpin } from '../../domain/grid/density.js';
import { GRID_DATASET } from '../../domain/grid/stored-grid.js';
import type { RequestContext } from '../../resolvers/context.js';
import { densityOfRun } from '../../resolvers/grid/density.js';
import { boundedGrid, combinedGrid } from '../../resolvers/grid/derived.js';
import { GridHandle } from '../../resolvers/grid/handle.js';
import { GRID } from '../../resolvers/grid/stored.js';
import { chosenRun } from '../chosen-run.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import { collect, oneOf } from '../options.js';

export interface GridChoiceFlags {
  readonly spin?: DensitySpin;
  readonly grid?: string;
  readonly minus?: readonly string[];
  readonly resample?: boolean;
  readonly bounded?: boolean;
  readonly project?: string;
}

export function addGridChoiceOptions(command: Command): Command {
  return command
    .option('--spin <spin>', 'of the density: total, up, down or difference (default: total)', oneOf(DENSITY_SPINS))
    .addOption(new Option('--grid <name>', "one of the run's stored grids, or the id of any grid").conflicts('spin'))
    .option('--minus <run>', 'subtract the same grid of another run; may be repeated', collect)
    .option('--resample', 'interpolate what is subtracted, where its points differ')
    .option('--bounded', "take the grid to end at its faces, like a molecule's box, and not to repeat");
}

/** With no flag: the run's density, or else its only grid. */
async function gridOfRun(
  context: RequestContext,
  run: StoredRun,
  { spin, grid }: GridChoiceFlags,
): Promise<GridHandle> {
  const names = await (await context.reader(run.id)).datasetNames(GRID_DATASET);
  if (grid !== undefined) {
    const name = [grid, grid.replace(/\.(?:cube?|xsf)$/i, '')].find((each) => names.includes(each));
    const recipe = name ? null : await context.recipeOf(grid, GRID);
    return recipe ? new GridHandle(recipe, context) : GridHandle.stored(run.id, name ?? grid, context);
  }
  const density = await densityOfRun(run.id, spin ?? 'TOTAL', context);
  if (density) return density;
  if (names.length === 1 && !spin && run.kind === 'IMPORTED') return GridHandle.stored(run.id, names[0], context);
  const wayOut =
    names.length > 0
      ? `Choose one of its grids with --grid: ${names.join(', ')}.`
      : 'CONQUEST writes one with IO.DumpChargeDensity T; `conquestdb show` lists files that could not be read.';
  throw new UserError('NOT_AVAILABLE', `The run ${run.name} has no ${spin ? 'such ' : ''}density. ${wayOut}`);
}

export async function chooseGrid(context: RequestContext, run: StoredRun, flags: GridChoiceFlags): Promise<GridHandle> {
  let { recipe } = await gridOfRun(context, run, flags);
  for (const name of flags.minus ?? []) {
    const other = await gridOfRun(context, await chosenRun(context, name, flags.project), flags);
    recipe = combinedGrid([recipe, other.recipe], { operation: 'SUBTRACT', resample: flags.resample });
  }
  return GridHandle.checked(flags.bounded ? boundedGrid([recipe], [0, 1, 2]) : recipe, context);
}
