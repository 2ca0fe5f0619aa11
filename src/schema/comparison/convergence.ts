import { CONVERGENCE_LIMITS, type Convergence, type ConvergencePoint } from '../../domain/comparison/convergence.js';
import { fromUnit, toUnit } from '../../domain/units.js';
import { Comparison, type Drawn } from '../../resolvers/comparison/comparison.js';
import { builder } from '../builder.js';
import { FigureType } from '../figure.js';
import { ComparisonType } from './comparison.js';
import { ComparisonWarningType, RUN_FIELD } from './warning.js';

const ConvergenceLimit = builder.enumType('ConvergenceLimit', {
  values: CONVERGENCE_LIMITS,
  description: 'Which value of a parameter is the most accurate: HIGHEST for a cutoff, LOWEST for a smearing.',
});

const ConvergencePointType = builder.objectRef<ConvergencePoint>('ConvergencePoint').implement({
  description: 'One run of a series.',
  fields: (t) => ({
    run: t.field(RUN_FIELD),
    value: t.exposeFloat('value', { description: "In the input's units. For `kMesh`, the points in the whole mesh." }),
    label: t.exposeString('label', { description: 'The value as people write it: `60`, `4×4×2`.' }),
    energyErrorPerAtom: t.float({
      description: "Its energy for an atom less the last point's, in eV.",
      resolve: ({ energyErrorPerAtom }) => toUnit(energyErrorPerAtom, 'EV'),
    }),
  }),
});

const ConvergenceType = builder.objectRef<Drawn<Convergence>>('Convergence').implement({
  description: 'Points by rising value; errors are signed, against the last point.',
  fields: (t) => ({
    parameter: t.exposeString('parameter', { description: 'As the runs spell it.' }),
    points: t.expose('points', { type: [ConvergencePointType], description: 'By falling value if towards LOWEST.' }),
    convergedAt: t.exposeFloat('convergedAt', {
      nullable: true,
      description:
        'The first value from which every error stays within the tolerance. The last point always does, so see ' +
        '`converged`. Null if two runs at the last value disagree.',
    }),
    converged: t.exposeBoolean('converged', { description: 'Whether `convergedAt` comes before the last value.' }),
    warnings: t.expose('warnings', {
      type: [ComparisonWarningType],
      description: 'Of the series, such as another parameter that changes too, and of the runs in it.',
    }),
    figure: t.expose('figure', { type: FigureType, description: 'The errors, signed and on a logarithmic scale.' }),
  }),
});

builder.objectFields(ComparisonType, (t) => ({
  convergence: t.field({
    type: ConvergenceType,
    description: '`convergedAt` is the least value from which every error stays within `tolerance` eV an atom.',
    args: {
      parameter: t.arg.string({ required: true, description: 'A key with numerical values, or `kMesh`.' }),
      tolerance: t.arg.float({ required: true, defaultValue: 0.001 }),
      towards: t.arg({ type: ConvergenceLimit, required: true, defaultValue: 'HIGHEST' }),
    },
    resolve: (chosen, { parameter, tolerance, towards }, { conquest }) =>
      new Comparison(conquest, chosen).convergence(parameter, { tolerance: fromUnit(tolerance, 'EV'), towards }),
  }),
  convergenceParameters: t.stringList({
    description: 'What `convergence` can be asked for: those with two or more numerical values in these runs.',
    resolve: (chosen, _, { conquest }) => new Comparison(conquest, chosen).variedParameters(),
  }),
}));
