import type { FittedParameter } from '../../domain/models/fit.js';
import type { OrbitalProperty } from '../../domain/models/orbital.js';
import { toUnit, type LengthUnit, type Unit } from '../../domain/units.js';
import { fitGrid, type FitResult } from '../../resolvers/models/fit.js';
import { builder } from '../builder.js';
import { ChargeGridType } from '../grid/charge-grid.js';
import { modelArgs, modelOf, OrbitalPropertyType } from './inputs.js';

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

const FittedParameterType = builder.objectRef<FittedParameter>('FittedParameter').implement({
  description: 'One number that a fit changed.',
  fields: (t) => ({
    orbitals: t.intList({
      description: 'Whose it is, counted from 1: several, if they share it.',
      resolve: ({ orbitals }) => orbitals.map((index) => index + 1),
    }),
    property: t.expose('property', { type: OrbitalPropertyType, description: 'Which of their properties.' }),
    component: t.exposeString('component', {
      nullable: true,
      description: 'X, Y or Z of a shift or a rotation; the shape of a term of a mix.',
    }),
    value: t.exposeFloat('value', { description: "Lengths are in the fit's `unit`, and angles in degrees." }),
    uncertainty: t.exposeFloat('uncertainty', {
      nullable: true,
      description: 'One standard error, as if the residuals were independent noise. Null where it is not determined.',
    }),
    determined: t.boolean({
      description: 'False where the data cannot tell it, or tell it from others. Its value then means nothing.',
      resolve: ({ uncertainty }) => uncertainty !== null,
    }),
  }),
});

const OrbitalFitType = builder.objectRef<FitResult>('OrbitalFit').implement({
  description: 'The least-squares minimum nearest to the starting values.',
  fields: (t) => ({
    parameters: t.expose('parameters', { type: [FittedParameterType], description: 'In the order of the orbitals.' }),
    converged: t.exposeBoolean('converged', { description: 'If not, the values are only the best that it reached.' }),
    iterations: t.exposeInt('iterations', { description: 'Steps taken.' }),
    pointCount: t.exposeInt('pointCount', { description: 'The points that were fitted: those that no mask removed.' }),
    rSquared: t.exposeFloat('rSquared', {
      nullable: true,
      description: 'Over those points; null where they are all equal.',
    }),
    rmsResidual: t.exposeFloat('rmsResidual', { description: "Over those points, in the grid's unit." }),
    warnings: t.exposeStringList('warnings', { description: 'Reasons to distrust the result.' }),
    model: t.expose('modelGrid', { type: ChargeGridType, description: 'The fitted orbitals, over the whole cell.' }),
    residual: t.expose('residual', {
      type: ChargeGridType,
      description: 'The data minus the model; 0 outside the mask.',
    }),
  }),
});

builder.objectField(ChargeGridType, 'fit', (t) =>
  t.field({
    type: OrbitalFitType,
    description:
      'Fits orbitals to this grid, starting from their given values. Points that `mask` removed do not count.',
    args: {
      ...modelArgs,
      vary: t.arg({
        type: [OrbitalPropertyType],
        description: 'For orbitals with no list of their own. If left out: AMPLITUDE, and EFFECTIVE_CHARGE or WIDTH.',
      }),
      shared: t.arg({
        type: [OrbitalPropertyType],
        description: 'These have one value for all orbitals that vary them.',
      }),
      maxIterations: t.arg.int({ required: true, defaultValue: 100 }),
    },
    resolve: async (grid, { vary, shared, maxIterations, ...input }, { conquest }) => {
      const fit = await fitGrid(grid, { ...modelOf(input), vary, shared, maxIterations }, conquest);
      return { ...fit, parameters: fit.parameters.map((parameter) => inUnits(parameter, input.unit)) };
    },
  }),
);
