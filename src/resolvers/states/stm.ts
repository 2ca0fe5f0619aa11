import * as v from 'valibot';
import { badInput } from '../../domain/errors.js';
import { limitExceeded } from '../../domain/limit-error.js';
import type { Slice } from '../../domain/grid/slice.js';
import { Stm } from '../../domain/states/stm.js';
import { fromUnit, toUnit } from '../../domain/units.js';
import { constantCurrentFigure, constantHeightFigure } from '../../figures/states/stm.js';
import { usualBias } from '../../domain/states/coverage.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import { defineFigure, defineFile, defineSubject, defineSummary, type RecipeMaker } from '../analysis/analysis.js';
import { range } from '../analysis/common-parameters.js';
import { ANGSTROM, EV } from '../analysis/measures.js';
import { flag, integer, number, parameter } from '../analysis/parameter-types.js';
import { schemaOf } from '../analysis/parameter.js';
import type { FigureSpec } from '../../figures/spec.js';
import { numberList } from '../../formats/text/option-values.js';
import { claimGrids, countUpTo, requireGridSize, MAX_RESOLUTION } from '../grid/arguments.js';
import { downloadOfGrid, EXPORT_PARAMETERS } from '../grid/export.js';
import { GridHandle } from '../grid/handle.js';
import { COLOURING_PARAMETERS } from '../grid/parameters.js';
import { SLICE } from '../grid/readings.js';
import { GRID } from '../grid/stored.js';
import { defineOperation, type Kind, type OperationContext } from '../recipes/operation.js';
import type { Recipe } from '../recipes/recipe.js';
import { FINITE } from '../structure/arguments.js';
import { WAVEFUNCTIONS, wavefunctionsOf } from './stored.js';

const MAX_REPEATS = 8;
/** Samples along a cell's longer side, so that a coarse grid does not show as squares. */
const SMOOTH_RESOLUTION = 160;
const USUAL_HEIGHT = fromUnit(2, 'ANGSTROM');
/** Between nuclei. A narrower gap is one between the layers of a crystal. */
const MIN_VACUUM = fromUnit(5, 'ANGSTROM');
const VOLT = { ...EV, symbol: 'V' };

const STM: Kind<Stm> = { name: 'stm' };

export interface StmHandle {
  readonly run: StoredRun;
  readonly recipe: Recipe<Stm>;
  /** Its states and its surface. Images are made in a worker, never from this. */
  readonly model: Stm;
}

const stmOf = defineOperation({
  name: 'stm',
  inputs: [WAVEFUNCTIONS],
  args: v.object({ bias: FINITE, fermiOffset: FINITE, zMin: v.nullish(FINITE), zMax: v.nullish(FINITE) }),
  output: STM,
  run([wavefunctions], settings, { limits }) {
    requireGridSize(wavefunctions.gridShape, limits);
    return new Stm(wavefunctions, settings);
  },
});

export const STM_SUBJECT = defineSubject({
  type: 'Stm',
  name: 'stm',
  kind: STM,
  from: 'run',
  parameters: {
    bias: number({
      unit: VOLT,
      label: 'Sample bias',
      help: 'The bias of the sample. A negative bias shows filled states. Default: −2 V, or another bias if the states for −2 V were not written.',
    }),
    fermiOffset: number({
      unit: EV,
      default: 0,
      label: 'Fermi offset',
      rank: 'advanced',
      help: 'Shifts the Fermi level by this energy.',
    }),
    zRange: range({
      unit: ANGSTROM,
      ends: ['zMin', 'zMax'],
      rank: 'advanced',
      of: 'z of the grid and of the tip',
      help: 'The grid and the movement of the tip are limited to this range, in Å.',
    }),
  },
  async open([run], { fermiOffset, zRange, ...given }, context): Promise<StmHandle> {
    const wavefunctions = wavefunctionsOf(run.id);
    const bias = given.bias ?? usualBias(await context.evaluate(wavefunctions), fermiOffset);
    const recipe = stmOf([wavefunctions], { bias, fermiOffset, zMin: zRange?.min ?? null, zMax: zRange?.max ?? null });
    return { run, recipe, model: await context.evaluate(recipe) };
  },
  recipeOf: ({ recipe }) => recipe,
  stemOf: ({ run }) => run.name,
  notesOf: ({ model }) => model.notes,
});

const hasVacuum = ({ surface }: Stm): boolean => 2 * (surface.vacuumMiddle - surface.top) >= MIN_VACUUM;

/** Above the surface, but within the z range. */
function usualZ(stm: Stm): number {
  if (!hasVacuum(stm)) throw badInput('The cell has no vacuum along z for a tip. To draw a plane anyway, give `z`.');
  const { zMin, zMax } = stm.settings;
  return Math.max(zMin ?? -Infinity, Math.min(zMax ?? Infinity, stm.surface.top + USUAL_HEIGHT));
}

const resolution = integer({
  min: 2,
  max: MAX_RESOLUTION,
  limit: 'sliceSamples',
  rank: 'advanced',
  help: `Samples along the longer of a and b, up to ${MAX_RESOLUTION}.`,
});

export const HEIGHT_PARAMETERS = {
  z: number({
    unit: ANGSTROM,
    label: 'Tip’s z',
    help: 'Draws a constant-height image at this Cartesian z. Default: 2 Å above the highest atom.',
  }),
  resolution,
};

export const CURRENT_PARAMETERS = {
  isovalue: number({
    unit: '1/bohr³',
    above: 0,
    required: true,
    label: 'Or isovalue',
    help: 'Draws a constant-current image at this density, such as 1e-5.',
  }),
  resolution,
  unreached: number({ help: 'The number to put in `values` where the density never reaches the isovalue.' }),
};

const PICTURE = {
  repeats: parameter(
    {
      type: { list: 'Int' },
      schema: v.pipe(v.array(countUpTo(1, MAX_REPEATS, 'stmRepeats')), v.length(2, 'It takes two numbers.')),
      placeholder: 'a,b',
      parse: numberList(2),
    },
    { label: 'Cells', help: `Cells along a and b, up to ${MAX_REPEATS} each.` },
  ),
  showAtoms: flag({ default: undefined, help: 'Marks and labels the atoms within 0.5 Å of the highest.' }),
};

export const stmGrid = defineOperation({
  name: 'stm.grid',
  inputs: [STM],
  args: v.null(),
  output: GRID,
  run([stm], _, context) {
    const grid = stm.grid();
    claimGrids(grid.shape, context);
    return grid;
  },
});

function densitiesAt(
  stm: Stm,
  z: number,
  samples: number | null | undefined,
  context: OperationContext,
): Promise<Slice> {
  claimGrids(stm.frame(z, samples).shape, context);
  return stm.constantHeight(z, samples);
}

export const heightImage = defineOperation({
  name: 'stm.constantHeight',
  inputs: [STM],
  args: schemaOf(HEIGHT_PARAMETERS),
  output: SLICE,
  run: ([stm], args, context) => densitiesAt(stm, args.z ?? usualZ(stm), args.resolution, context),
});

/** In Å. */
async function tipHeights(
  stm: Stm,
  isovalue: number,
  samples: number | null | undefined,
  context: OperationContext,
): Promise<Slice> {
  claimGrids([...stm.frame(0, samples).shape, stm.wavefunctions.gridShape[2]], context);
  const slice = await stm.constantCurrent(isovalue, samples);
  if (slice.values.every(Number.isNaN))
    throw badInput(`The density reaches ${isovalue} nowhere. Lower the \`isovalue\`.`);
  return { ...slice, values: slice.values.map((z) => toUnit(z, 'ANGSTROM')) };
}

export const currentImage = defineOperation({
  name: 'stm.constantCurrent',
  inputs: [STM],
  args: schemaOf(CURRENT_PARAMETERS),
  output: SLICE,
  async run([stm], { isovalue, unreached, ...args }, context) {
    const slice = await tipHeights(stm, isovalue, args.resolution, context);
    return { ...slice, standIn: unreached ?? toUnit(stm.travel.bottom, 'ANGSTROM') };
  },
});

function pictureResolution(stm: Stm, repeats: number[], given: number | null | undefined): number | null {
  const most = Math.floor(MAX_RESOLUTION / Math.max(...repeats));
  if (given != null && given > most)
    throw limitExceeded('sliceSamples', `With those repeats, \`resolution\` can be at most ${most}.`);
  return given ?? Math.min(most, Math.max(SMOOTH_RESOLUTION, ...stm.frame(0).shape));
}

const OF_STM = {
  of: STM_SUBJECT,
  name: 'stm',
  group: 'Densities',
  page: 'STM',
  isOffered: ({ model }: StmHandle) => hasVacuum(model),
};

const HEIGHT_PICTURE = {
  ...HEIGHT_PARAMETERS,
  ...PICTURE,
  log: COLOURING_PARAMETERS.log,
  cap: COLOURING_PARAMETERS.cap,
};
const CURRENT_PICTURE = { isovalue: CURRENT_PARAMETERS.isovalue, resolution, ...PICTURE };

const heightPicture: RecipeMaker<StmHandle, typeof HEIGHT_PICTURE, FigureSpec> = defineFigure({
  ...OF_STM,
  field: 'constantHeightFigure',
  title: 'STM image',
  help: 'A Tersoff-Hamann image at constant height, or with `isovalue` at constant current.',
  parameters: HEIGHT_PICTURE,
  async draw(stm, args, context) {
    const repeats = args.repeats ?? [1, 1];
    const slice = await densitiesAt(
      stm,
      args.z ?? usualZ(stm),
      pictureResolution(stm, repeats, args.resolution),
      context,
    );
    if (slice.values.every((value) => value === 0))
      throw badInput('No orbital reaches that `z`, so the image is empty. Bring the tip nearer to the surface.');
    return constantHeightFigure(stm, slice, { ...args, repeats });
  },
  figure: (outcome) => outcome.figureOf(heightPicture(outcome.handle, outcome.args), 'stm-constant-height'),
});

const currentPicture: RecipeMaker<StmHandle, typeof CURRENT_PICTURE, FigureSpec> = defineFigure({
  ...OF_STM,
  field: 'constantCurrentFigure',
  title: 'STM image at constant current',
  help: "The tip's height at constant current, blank where the density never reaches `isovalue`.",
  parameters: CURRENT_PICTURE,
  async draw(stm, { isovalue, ...args }, context) {
    const repeats = args.repeats ?? [1, 1];
    const heights = await tipHeights(stm, isovalue, pictureResolution(stm, repeats, args.resolution), context);
    return constantCurrentFigure(stm, heights, isovalue, { ...args, repeats });
  },
  figure: (outcome) => outcome.figureOf(currentPicture(outcome.handle, outcome.args), 'stm-constant-current'),
});

defineSummary({
  ...OF_STM,
  name: 'stm-info',
  title: 'About this image',
  help: 'The bias of an STM image, the number of states in it, and the z of the surface.',
  fields: (f) => ({
    bias: f.number({
      unit: VOLT,
      decimals: 3,
      help: 'The bias of the sample.',
      of: ({ model }) => model.settings.bias,
    }),
    stateCount: f.integer({
      label: 'States',
      help: 'The number of states in the sum.',
      of: ({ model }) => model.terms.length,
    }),
    surfaceZ: f.number({
      label: 'Highest atom’s z',
      unit: ANGSTROM,
      decimals: 3,
      help: 'The z of the highest atom under the vacuum.',
      of: ({ model }) => model.surface.top,
    }),
    notes: f.textColumn({
      isHidden: true,
      help: 'Reasons why the images may be misleading.',
      of: ({ model }) => model.notes,
    }),
  }),
});

defineFile({
  ...OF_STM,
  field: 'export',
  title: 'STM density as a grid',
  help: 'The Tersoff-Hamann density, as cube, xsf or npy.',
  parameters: EXPORT_PARAMETERS,
  // Its `repeats` are three, and those of the image on the same page are two.
  isOffered: () => false,
  download: async ({ handle, args, notes }, context) =>
    downloadOfGrid(await GridHandle.checked(stmGrid([handle.recipe], null), context), args, context.limits, notes),
});
