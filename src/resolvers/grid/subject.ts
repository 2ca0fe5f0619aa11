// A grid as the subject of analyses, and the options that choose one.

import * as v from 'valibot';
import { badInput, UserError } from '../../domain/errors.js';
import type { ChargeGrid } from '../../domain/grid/charge-grid.js';
import type { DensitySpin } from '../../domain/grid/density.js';
import type { Sphere } from '../../domain/grid/spheres.js';
import { GRID_DATASET } from '../../domain/grid/stored-grid.js';
import { listAtoms } from '../../domain/structure/atom-filter.js';
import { fromUnit } from '../../domain/units.js';
import { anyNumber, numberRanges, words } from '../../formats/text/option-values.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import { defineSubject } from '../analysis/analysis.js';
import { otherRuns, SPIN_ENUM } from '../analysis/common-parameters.js';
import { choice, flag, parameter, text } from '../analysis/parameter-types.js';
import type { Args } from '../analysis/parameter.js';
import type { RequestContext } from '../context.js';
import { modelOnGrid, modelOnStructure } from '../models/model.js';
import { MODEL_DATA, MODEL_KIND, modelOf, ORBITAL_EXAMPLE, ORBITALS_TYPE } from '../models/parameters.js';
import { runRecipe } from '../recipes/operation.js';
import type { Recipe } from '../recipes/recipe.js';
import { storedStructure } from '../structure/stored.js';
import { densityOfRun } from './density.js';
import { boundedGrid, combinedGrid, maskedGrid } from './derived.js';
import { GridHandle } from './handle.js';
import { GRID } from './stored.js';

/** In Å. It holds nearly all of a 3d shell. */
export const USUAL_RADIUS = 1.1;

/** What `grid` may be, beside the name of a stored one. */
const DENSITIES = new Map<string, DensitySpin>([
  ['total', 'TOTAL'],
  ['spin', 'DIFFERENCE'],
  ['up', 'UP'],
  ['down', 'DOWN'],
]);

const SITES = v.object({
  numbers: v.optional(v.array(v.number())),
  elements: v.optional(v.array(v.string())),
  radius: v.number(),
});

/** Like `1,3:1.2` or `Mn`. */
function parseSites(given: string): v.InferOutput<typeof SITES> {
  const [atoms, size = String(USUAL_RADIUS), ...more] = given.split(':');
  const radius = fromUnit(anyNumber(size), 'ANGSTROM');
  if (more.length > 0 || !atoms || radius <= 0) throw badInput('Write it like 1,3:1.2 or Mn:1.2.');
  return /^\s*\d/.test(atoms) ? { numbers: numberRanges(atoms), radius } : { elements: words(atoms), radius };
}

const namesOf = async (run: StoredRun, context: RequestContext): Promise<string[]> =>
  (await context.reader(run.id)).datasetNames(GRID_DATASET);

const PARAMETERS = {
  spin: choice(SPIN_ENUM, { help: 'Which density to use. The difference is the spin density. Default: total.' }),
  grid: text({
    placeholder: 'name',
    suggest: namesOf,
    start: async (run, context, { spin }) =>
      spin || (await densityOfRun(run.id, 'TOTAL', context)) ? undefined : (await namesOf(run, context))[0],
    help: "Uses this grid instead of the density. Give the name of one of the run's grids, or the id of any grid.",
  }),
  minus: otherRuns({ rank: 'advanced', help: 'Subtracts the same grid of another run.' }),
  resample: flag({ rank: 'advanced', help: 'Interpolates the subtracted grid if it has different points.' }),
  bounded: flag({ rank: 'advanced', help: 'Treats the grid as not periodic, like a box around a molecule.' }),
  model: parameter(ORBITALS_TYPE, {
    rank: 'advanced',
    help: `Uses a model of orbitals instead of the grid's values. Write each orbital like ${ORBITAL_EXAMPLE}. The run needs no density.`,
  }),
  modelKind: choice(MODEL_KIND, { rank: 'advanced', help: `What \`model\` makes. ${MODEL_DATA.kind.help}` }),
  mask: parameter(
    { type: 'String', schema: v.array(SITES), placeholder: 'atoms:radius', parse: parseSites, isRepeatable: true },
    {
      help: `Keeps only spheres around these atoms, like 1,3:1.2 or Mn:1.2. The radius is in Å, and ${USUAL_RADIUS} if left out.`,
    },
  ),
  invertMask: flag({ rank: 'advanced', help: 'Keeps what is outside the spheres of `mask`.' }),
};

export type GridChoice = Args<typeof PARAMETERS>;

/** With no choice: the run's density, or else the only grid of an imported file. */
async function gridOfRun(
  run: StoredRun,
  { spin, grid }: Partial<GridChoice>,
  context: RequestContext,
): Promise<GridHandle> {
  if (spin && grid != null) throw badInput('Give `spin` or `grid`, not both.');
  const names = await namesOf(run, context);
  if (grid != null) {
    const name = [grid, grid.replace(/^file:|\.(?:cube?|xsf)$/i, '')].find((each) => names.includes(each));
    const recipe = name ? null : await context.recipeOf(grid, GRID);
    if (recipe) return new GridHandle(recipe, context);
    if (name || !DENSITIES.has(grid)) return GridHandle.stored(run.id, name ?? grid, context);
  }
  const density = await densityOfRun(run.id, spin ?? DENSITIES.get(grid ?? 'total')!, context);
  if (density) return density;
  if (names.length === 1 && !spin && !grid && run.kind === 'IMPORTED')
    return GridHandle.stored(run.id, names[0], context);
  const wayOut =
    names.length > 0
      ? `Choose one of its grids with \`grid\`: ${names.join(', ')}.`
      : 'CONQUEST writes one with IO.DumpChargeDensity T; the summary of the run lists files that could not be read.';
  throw new UserError('NOT_AVAILABLE', `The run ${run.name} has no ${spin ? 'such ' : ''}density. ${wayOut}`);
}

/** A stored grid of the run, one of its densities like `total`, or any grid by its id. */
export function namedGrid(run: StoredRun, grid: string, context: RequestContext): Promise<GridHandle> {
  return gridOfRun(run, { grid }, context);
}

/** A model is made on the points of the run's grid, or else in the cell of its structure. */
async function valuesOfRun(run: StoredRun, args: GridChoice, context: RequestContext): Promise<Recipe<ChargeGrid>> {
  const model = args.model && modelOf({ orbitals: args.model, kind: args.modelKind });
  if (model && args.grid == null && (await namesOf(run, context)).length === 0)
    return modelOnStructure([storedStructure([runRecipe(run.id)], 'FINAL')], { ...model, shape: null, spacing: null });
  const { recipe } = await gridOfRun(run, args, context);
  return model ? modelOnGrid([recipe], model) : recipe;
}

export async function spheresOf(grid: GridHandle, { mask }: GridChoice, context: RequestContext): Promise<Sphere[]> {
  if (!mask) return [];
  const atoms = await grid.structure();
  if (!atoms) throw badInput('This grid came with no atoms, which `mask` needs.');
  const structure = await context.evaluate(atoms.recipe);
  return mask.flatMap(({ radius, ...filter }) => {
    const absent = filter.elements?.find((element) => listAtoms(structure, { elements: [element] }).length === 0);
    if (absent !== undefined) throw badInput(`\`mask\`: There is no ${absent} atom in ${structure.formula}.`);
    return Array.from(listAtoms(structure, filter), (index) => ({ atom: index + 1, radius }));
  });
}

export const GRID_SUBJECT = defineSubject({
  type: 'ChargeGrid',
  name: 'grid',
  kind: GRID,
  from: 'run',
  parameters: PARAMETERS,
  async open([run], args, context): Promise<GridHandle> {
    const { minus, resample, bounded, mask, invertMask } = args;
    if (invertMask && !mask) throw badInput('`invertMask` needs `mask`.');
    if (args.modelKind && !args.model) throw badInput('`modelKind` needs `model`.');
    let recipe = await valuesOfRun(run, args, context);
    for (const name of minus ?? []) {
      const other = await gridOfRun(await context.findRun(name), args, context);
      recipe = combinedGrid([recipe, other.recipe], { operation: 'SUBTRACT', resample });
    }
    if (bounded) recipe = boundedGrid([recipe], [0, 1, 2]);
    const whole = await GridHandle.checked(recipe, context);
    const keep = await spheresOf(whole, args, context);
    return mask ? new GridHandle(maskedGrid([recipe], { keep, invert: invertMask }), context) : whole;
  },
  recipeOf: ({ recipe }) => recipe,
  stemOf: (grid) => grid.stem(),
  notesOf: (grid) => grid.valueNotes(),
});

export const DENSITIES_GROUP = { of: GRID_SUBJECT, group: 'Densities' } as const;
