// The fit of orbitals to a grid.

import * as v from 'valibot';
import type { ChargeGrid } from '../../domain/grid/charge-grid.js';
import { positionOf } from '../../domain/grid/spheres.js';
import { derivedValues } from '../../domain/grid/values.js';
import { subtract } from '../../domain/math/vector.js';
import { fitOrbitals, residualOf, type FittedParameter, type OrbitalFit } from '../../domain/models/fit.js';
import type { OrbitalProperty } from '../../domain/models/orbital.js';
import { toUnit, type LengthUnit, type Unit } from '../../domain/units.js';
import { defineAnalysis, defineFile } from '../analysis/analysis.js';
import { choice, choices, enumType, integer } from '../analysis/parameter-types.js';
import { schemaOf, type Args } from '../analysis/parameter.js';
import { defineResult } from '../analysis/result.js';
import type { RequestContext } from '../context.js';
import { FIGURE } from '../files/figure.js';
import { downloadOfGrid, EXPORT_PARAMETERS } from '../grid/export.js';
import { GridHandle } from '../grid/handle.js';
import { pictureSlice } from '../grid/maps.js';
import { SPHERE_INPUT } from '../grid/parameters.js';
import { GRID } from '../grid/stored.js';
import { DENSITIES_GROUP } from '../grid/subject.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import type { Recipe } from '../recipes/recipe.js';
import { modelFor, modelOnGrid } from './model.js';
import { MODEL_DATA, MODEL_PARAMETERS, modelOf, PROPERTY, textOfOrbital, type ModelArguments } from './parameters.js';

const SEARCH = {
  vary: choices(PROPERTY, {
    placeholder: 'properties',
    help: 'The properties to fit, for orbitals that have no list of their own: amplitude, effective-charge, width, shift, rotation, coefficient or phase. If left out, the first three.',
  }),
  shared: choices(PROPERTY, {
    placeholder: 'properties',
    help: 'Properties that get the same fitted value in all orbitals.',
  }),
  maxIterations: integer({
    default: 100,
    min: 1,
    max: 1000,
    limit: 'fitIterations',
    rank: 'advanced',
    help: 'The largest number of iterations.',
  }),
};
const PARAMETERS = { ...MODEL_PARAMETERS, ...SEARCH };

const onesLike = defineOperation({
  name: 'grid.ones',
  inputs: [GRID],
  args: v.null(),
  output: GRID,
  run: ([grid]) => grid.with({ real: derivedValues([], (target) => target.fill(1)), imaginary: null }),
});

/** Its inputs are the data and the mask. */
const fitOf = defineOperation({
  name: 'grid.fit',
  inputs: [GRID, GRID],
  args: schemaOf({ ...MODEL_DATA, ...SEARCH }),
  output: { name: 'orbital fit', sizeOf: ({ model }) => 1000 * model.orbitals.length } as Kind<OrbitalFit>,
  run: ([grid, mask], args, context) =>
    fitOrbitals(grid, modelFor(grid, args), {
      ...args,
      mask,
      maxValues: context.limits.gridPoints,
      onIteration: (values) => context.spend(values),
    }),
});

/** Its inputs are the data, the model and the mask. */
const residualGrid = defineOperation({
  name: 'grid.residual',
  inputs: [GRID, GRID, GRID],
  args: v.null(),
  output: GRID,
  run: ([grid, model, mask]) => residualOf(grid, model, mask),
});

/** Its inputs are the data, the model and the residual, and its argument is a site in the plane. */
const fitPicture = defineOperation({
  name: 'grid.fitFigure',
  inputs: [GRID, GRID, GRID],
  args: schemaOf({ atom: SPHERE_INPUT.fields.atom, centre: SPHERE_INPUT.fields.centre }),
  output: FIGURE,
  async run(grids, site) {
    const { stackFigure } = await import('../../figures/grid/stack.js');
    const [{ cell, origin, quantity, title }] = grids;
    const [, , offset] = cell.toFractional(subtract(positionOf(grids[0], site), origin));
    const layers = [];
    for (const [at, name] of ['Data', 'Model', 'Data − model'].entries())
      layers.push({
        title: name,
        slice: await pictureSlice(grids[at], { hkl: [0, 0, 1], offset, interpolation: 'LINEAR' }),
      });
    return stackFigure(layers, { quantity, cell, title: `${title}: (0 0 1) through the first orbital` });
  },
});

const MASK = 'grid.mask';

function involvesMask({ operation, inputs }: Recipe): boolean {
  return operation !== 'grid.model' && (operation === MASK || inputs.some(involvesMask));
}

/**
 * A grid that is 0 just where this one was masked out. Masks that came last are applied to ones, so that a true 0
 * inside them counts. After any further operation, only the zeros themselves tell where a mask was.
 */
function maskBehind(recipe: Recipe<ChargeGrid>): Recipe<ChargeGrid> {
  if (recipe.operation === MASK) return { ...recipe, inputs: [maskBehind(recipe.inputs[0] as Recipe<ChargeGrid>)] };
  return involvesMask(recipe) ? recipe : onesLike([recipe], null);
}

function inUnits(parameter: FittedParameter, length: LengthUnit): FittedParameter {
  const units: Partial<Record<OrbitalProperty, Unit>> = {
    WIDTH: length,
    SHIFT: length,
    ROTATION: 'DEGREE',
    PHASE: 'DEGREE',
  };
  const unit = units[parameter.property];
  return unit
    ? { ...parameter, value: toUnit(parameter.value, unit), uncertainty: toUnit(parameter.uncertainty, unit) }
    : parameter;
}

interface Fit extends OrbitalFit {
  readonly grids: Readonly<Record<'MODEL' | 'RESIDUAL', GridHandle>>;
  readonly notes: readonly string[];
}

async function fitGrid({ recipe }: GridHandle, args: Args<typeof PARAMETERS>, context: RequestContext): Promise<Fit> {
  const { vary, shared, maxIterations } = args;
  const mask = maskBehind(recipe);
  const fit = await context.compute(fitOf([recipe, mask], { ...modelOf(args), vary, shared, maxIterations }));
  // The ids of the two grids hold the fitted values, so opening one again fits nothing.
  const model = modelOnGrid([recipe], fit.model as ModelArguments);
  const residual = residualGrid([recipe, model, mask], null);
  return {
    ...fit,
    parameters: fit.parameters.map((parameter) => inUnits(parameter, args.unit)),
    grids: { MODEL: new GridHandle(model, context), RESIDUAL: new GridHandle(residual, context) },
    notes: fit.warnings,
  };
}

const FITTED_PARAMETER = defineResult<FittedParameter>({
  name: 'FittedParameter',
  help: 'One number that a fit changed.',
  fields: (f) => ({
    orbitals: f.of(
      'Int',
      'vector',
    )({
      help: 'The orbital that has this parameter, counted from 1. A shared parameter has several orbitals.',
      of: ({ orbitals }) => orbitals.map((index) => index + 1),
    }),
    property: f.of(PROPERTY)({ help: 'The property that was fitted.' }),
    component: f.text({ nullable: true, help: 'X, Y or Z of a shift or a rotation; the shape of a term of a mix.' }),
    value: f.number({ help: "Lengths are in the fit's `unit`, and angles in degrees." }),
    uncertainty: f.number({
      nullable: true,
      help: 'One standard error, as if the residuals were independent noise. Null where it is not determined.',
    }),
    share: f.number({
      nullable: true,
      help: 'For an amplitude in a molecular orbital: its part of all the weights there, with each site counted.',
    }),
    determined: f.flag({
      help: 'False if the data do not determine this parameter. Its value then has no meaning.',
      of: ({ uncertainty }) => uncertainty !== null,
    }),
  }),
});

const GRID_TYPE = { existing: 'ChargeGrid', textOf: ({ id }: GridHandle) => id };
const FIT = { ...DENSITIES_GROUP, name: 'fit', page: 'Orbital fit' };

defineAnalysis({
  ...FIT,
  title: 'Fit of orbitals',
  help: 'Fits orbitals to a grid, starting from their given values. Points that a mask removed do not count.',
  parameters: PARAMETERS,
  result: defineResult<Fit>({
    name: 'OrbitalFit',
    help: 'The least-squares minimum nearest to the starting values.',
    hasNotes: true,
    figure: { help: 'The data, the model and the residual on the (0 0 1) plane through the first orbital.' },
    fields: (f) => ({
      parameters: f.of(FITTED_PARAMETER, 'column')({ help: 'In the order of the orbitals.' }),
      fittedOrbitals: f.textColumn({
        table: 'orbitals',
        label: 'Fitted orbital',
        help: 'The fitted orbitals as text for the command line, with lengths in Å. The text includes the signs that the fit found.',
        of: ({ model }) => model.orbitals.map(textOfOrbital),
      }),
      converged: f.flag({ help: 'If false, the values are only the best ones that the fit reached.' }),
      iterations: f.integer({ help: 'Steps taken.' }),
      pointCount: f.integer({ label: 'Points', help: 'The points that were fitted: those that no mask removed.' }),
      rSquared: f.number({
        nullable: true,
        label: 'R²',
        help: 'R² over the fitted points. Null if all their values are equal.',
      }),
      rmsResidual: f.number({
        label: 'RMS residual',
        help: "The root mean square of the residual over the fitted points, in the grid's unit.",
      }),
      warnings: f.textColumn({ isHidden: true, help: 'Reasons to distrust the result.' }),
      model: f.of(GRID_TYPE)({
        isHidden: true,
        help: 'The fitted orbitals, over the whole cell.',
        of: ({ grids }) => grids.MODEL,
      }),
      residual: f.of(GRID_TYPE)({
        isHidden: true,
        help: 'The data minus the model; 0 outside the mask.',
        of: ({ grids }) => grids.RESIDUAL,
      }),
    }),
  }),
  compute: fitGrid,
  figure(outcome) {
    const { grids, model } = outcome.value;
    const [{ atoms, centre }] = model.orbitals;
    const inputs = [outcome.handle.recipe, grids.MODEL.recipe, grids.RESIDUAL.recipe] as const;
    return outcome.figureOf(fitPicture(inputs, { atom: atoms?.[0], centre }));
  },
});

defineFile({
  ...FIT,
  field: 'fitExport',
  title: 'The fit as a file',
  help: 'The orbitals that were fitted to a grid, or the data minus those orbitals, as a grid file.',
  parameters: {
    ...PARAMETERS,
    part: choice(enumType('FitPart', 'The fitted orbitals, or the data minus them.', ['MODEL', 'RESIDUAL']), {
      default: 'MODEL',
      help: 'The model fills the cell. The residual is the data minus the model, and 0 outside the mask.',
    }),
    ...EXPORT_PARAMETERS,
  },
  async download({ handle, args }, context) {
    const { grids, notes } = await fitGrid(handle, args, context);
    return downloadOfGrid(grids[args.part], args, context.limits, notes);
  },
});
