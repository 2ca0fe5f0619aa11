import { EOS_MODELS, type EosParameters } from '../../domain/comparison/eos-models.js';
import type { EosPoint, EquationOfState } from '../../domain/comparison/equation-of-state.js';
import { toUnit } from '../../domain/units.js';
import { Comparison, type Drawn } from '../../resolvers/comparison/comparison.js';
import { builder } from '../builder.js';
import { FigureType } from '../figure.js';
import { ComparisonType } from './comparison.js';
import { ComparisonWarningType, RUN_FIELD } from './warning.js';

const EosModel = builder.enumType('EosModel', {
  values: EOS_MODELS,
  description: 'A form of E(V) with four parameters. BIRCH_MURNAGHAN is of third order.',
});

const VOLUME = {
  description: 'In Å³.',
  resolve: ({ volume }: Pick<EosParameters, 'volume'>): number => toUnit(volume, 'CUBIC_ANGSTROM'),
};
const ENERGY = {
  description: 'In eV.',
  resolve: ({ energy }: Pick<EosParameters, 'energy'>): number => toUnit(energy, 'EV'),
};
const BULK_MODULUS = {
  description: 'In GPa.',
  resolve: ({ bulkModulus }: EosParameters): number => toUnit(bulkModulus, 'GPA'),
};

const EosPointType = builder.objectRef<EosPoint>('EosPoint').implement({
  description: "A run's final cell, with the energy of exactly that structure.",
  fields: (t) => ({
    run: t.field(RUN_FIELD),
    volume: t.float(VOLUME),
    energy: t.float(ENERGY),
    residual: t.float({
      description: "Its energy less the curve's, in eV.",
      resolve: ({ residual }) => toUnit(residual, 'EV'),
    }),
  }),
});

const EosErrorsType = builder.objectRef<EosParameters>('EosStandardErrors').implement({
  description: 'One standard error of each parameter, from the scatter about the curve alone.',
  fields: (t) => ({
    volume: t.float(VOLUME),
    energy: t.float(ENERGY),
    bulkModulus: t.float(BULK_MODULUS),
    bulkModulusDerivative: t.exposeFloat('bulkModulusDerivative', { description: 'A pure number.' }),
  }),
});

const EquationOfStateType = builder.objectRef<Drawn<EquationOfState>>('EquationOfState').implement({
  description: 'For the whole cell: Å³, eV, GPa.',
  fields: (t) => ({
    model: t.expose('model', { type: EosModel, description: 'The form that was fitted.' }),
    volume: t.float({ ...VOLUME, description: 'V₀, at the minimum.' }),
    energy: t.float({ ...ENERGY, description: 'E₀, at the minimum.' }),
    bulkModulus: t.float({ ...BULK_MODULUS, description: 'B₀, at the minimum.' }),
    bulkModulusDerivative: t.exposeFloat('bulkModulusDerivative', { description: 'B′ = dB/dP, at the minimum.' }),
    standardErrors: t.expose('standardErrors', {
      type: EosErrorsType,
      nullable: true,
      description: 'Null with only four runs.',
    }),
    atomCount: t.exposeInt('atomCount', { description: "In the first run's cell, to which any other is scaled." }),
    points: t.expose('points', { type: [EosPointType], description: 'By rising volume.' }),
    rmsResidual: t.float({
      description: 'The root mean square of the residuals.',
      resolve: ({ rmsResidual }) => toUnit(rmsResidual, 'EV'),
    }),
    warnings: t.expose('warnings', {
      type: [ComparisonWarningType],
      description: 'Of the fit, such as a minimum outside the data, and of the runs in it.',
    }),
    figure: t.expose('figure', { type: FigureType, description: 'The energies and the curve, above the residuals.' }),
  }),
});

builder.objectField(ComparisonType, 'equationOfState', (t) =>
  t.field({
    type: EquationOfStateType,
    description: 'A least-squares fit of energy against volume. It needs four or more volumes of one composition.',
    args: { model: t.arg({ type: EosModel, required: true, defaultValue: 'BIRCH_MURNAGHAN' }) },
    resolve: (chosen, { model }, { conquest }) => new Comparison(conquest, chosen).equationOfState(model),
  }),
);
