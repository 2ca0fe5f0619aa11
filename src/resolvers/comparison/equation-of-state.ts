import * as v from 'valibot';
import { EOS_MODEL_NAMES, EOS_MODELS, type EosParameters } from '../../domain/comparison/eos-models.js';
import type { EosPoint, EquationOfState } from '../../domain/comparison/equation-of-state.js';
import { UserError } from '../../domain/errors.js';
import { CRYSTAL_TOLERANCE, findCrystalSymmetry } from '../../domain/structure/symmetry.js';
import { equationOfStateFigure } from '../../figures/comparison/equation-of-state.js';
import { loadMoyo } from '../../formats/structure/moyo.js';
import { defineAnalysis } from '../analysis/analysis.js';
import { ANGSTROM, CUBIC_ANGSTROM, EV, GPA } from '../analysis/measures.js';
import { choice, enumType } from '../analysis/parameter-types.js';
import { defineResult } from '../analysis/result.js';
import type { RequestContext } from '../context.js';
import { FIGURE } from '../files/figure.js';
import { defineOperation, runRecipe, type Kind } from '../recipes/operation.js';
import { storedStructure, STRUCTURE } from '../structure/stored.js';
import { COMPARED_RUNS } from './load-runs.js';
import { COMPARISON_SUBJECT, MILLI_EV, runFields } from './subject.js';

const EQUATION_OF_STATE: Kind<EquationOfState> = { name: 'equation of state' };

const fitOf = defineOperation({
  name: 'comparison.eos',
  inputs: [COMPARED_RUNS],
  args: v.picklist(EOS_MODELS),
  output: EQUATION_OF_STATE,
  async run([runs], model) {
    // Loaded here, so that no other command pays for the fitting libraries at its start.
    const { equationOfState } = await import('../../domain/comparison/equation-of-state.js');
    return equationOfState(runs, model);
  },
});

const drawFit = defineOperation({
  name: 'eos.figure',
  inputs: [EQUATION_OF_STATE],
  args: v.null(),
  output: FIGURE,
  run: ([fit]) => equationOfStateFigure(fit),
});

const conventionalLengths = defineOperation({
  name: 'eos.latticeConstants',
  inputs: [STRUCTURE],
  args: v.pipe(v.array(v.number()), v.length(3)),
  output: { name: 'lattice constants' } as Kind<readonly number[] | null>,
  run([structure], lengths) {
    if (!structure.cell) return null;
    const scaled = structure.scale(structure.cell.lengths.map((length, axis) => lengths[axis] / length));
    try {
      return findCrystalSymmetry(scaled, { tolerance: CRYSTAL_TOLERANCE }, loadMoyo())?.latticeConstants ?? null;
    } catch (error) {
      // The fit holds without a space group.
      if (error instanceof UserError) return null;
      throw error;
    }
  },
});

/** From the atoms of the run that is nearest to the minimum. */
function latticeConstantsOf(fit: EquationOfState, _: object, context: RequestContext): Promise<unknown> | null {
  if (!fit.cellLengths) return null;
  const distance = ({ volume }: EosPoint): number => Math.abs(volume - fit.volume);
  const [{ runId }] = fit.points.filter(({ isScaled }) => !isScaled).sort((a, b) => distance(a) - distance(b));
  return context.compute(conventionalLengths([storedStructure([runRecipe(runId)], 'FINAL')], [...fit.cellLengths]));
}

const LENGTHS = { unit: ANGSTROM, decimals: 4, nullable: true };

const MODEL = enumType(
  'EosModel',
  'A form of E(V) with four parameters. BIRCH_MURNAGHAN is of third order.',
  EOS_MODELS,
);

const FITTED = {
  volume: { label: 'V₀', unit: CUBIC_ANGSTROM, decimals: 3, help: 'V₀, at the minimum.' },
  energy: { label: 'E₀', unit: EV, decimals: 6, help: 'E₀, at the minimum.' },
  bulkModulus: { label: 'B₀', unit: GPA, decimals: 2, help: 'B₀, at the minimum.' },
  bulkModulusDerivative: { label: 'B′', decimals: 2, help: 'B′ = dB/dP, at the minimum.' },
};
const NAMES = Object.keys(FITTED) as (keyof EosParameters)[];

const ERRORS = defineResult<EosParameters>({
  name: 'EosStandardErrors',
  help: 'One standard error of each parameter, from the scatter about the curve alone.',
  fields: (f) =>
    Object.fromEntries(NAMES.map((name) => [name, f.number({ ...FITTED[name], help: `Of ${FITTED[name].label}.` })])),
});

const POINT = defineResult<EosPoint>({
  name: 'EosPoint',
  help: "A run's final cell, with the energy of exactly that structure.",
  fields: (f) => ({
    ...runFields(f),
    volume: f.number({ unit: CUBIC_ANGSTROM, decimals: 3, help: 'The value for the whole cell.' }),
    energy: f.number({ unit: EV, decimals: 6, help: 'The value for the whole cell.' }),
    residual: f.number({ unit: EV, decimals: 6, printed: MILLI_EV, help: "The run's energy minus the fitted energy." }),
  }),
});

defineAnalysis({
  of: COMPARISON_SUBJECT,
  name: 'eos',
  field: 'equationOfState',
  group: 'Fits',
  page: 'Equation of state',
  title: 'Equation of state',
  help: 'A least-squares fit of energy against volume. It needs four or more volumes of one composition.',
  parameters: {
    model: choice(MODEL, {
      default: 'BIRCH_MURNAGHAN',
      help: 'The formula for the energy as a function of the volume.',
    }),
  },
  result: defineResult<EquationOfState>({
    name: 'EquationOfState',
    help: 'For the whole cell: Å³, eV, GPa.',
    warnings: 'Of the fit, such as a minimum outside the data, and of the runs in it.',
    figure: { help: 'The energies and the curve, above the residuals.' },
    fields: (f) => ({
      model: f.of(MODEL)({ isHidden: true, help: 'The form that was fitted.' }),
      modelName: f.text({ label: 'Fit', help: 'That form, for people.', of: ({ model }) => EOS_MODEL_NAMES[model] }),
      ...Object.fromEntries(
        NAMES.map((name) => [name, f.number({ ...FITTED[name], error: (fit) => fit.standardErrors?.[name] })]),
      ),
      latticeConstants: f.vector({
        ...LENGTHS,
        help: "a, b and c of the crystal's conventional cell at V₀. Null without `cellLengths`, or without a space group.",
        of: latticeConstantsOf,
      }),
      cellLengths: f.vector({
        ...LENGTHS,
        help: "The edges of the runs' own cell at V₀. Null if they do not change smoothly with the volume.",
      }),
      standardErrors: f.of(ERRORS)({ nullable: true, isHidden: true, help: 'Null with only four runs.' }),
      rmsResidual: f.number({ label: 'RMS residual', unit: EV, help: 'The root mean square of the residuals.' }),
      atomCount: f.integer({
        label: 'Atoms in the cell',
        help: "In the first run's cell, to which any other is scaled.",
      }),
      points: f.of(POINT, 'column')({ help: 'By rising volume.' }),
    }),
  }),
  compute: (chosen, { model }, context) => context.compute(fitOf([COMPARISON_SUBJECT.recipeOf(chosen)], model)),
  figure: (outcome) =>
    outcome.figureOf(
      drawFit([fitOf([COMPARISON_SUBJECT.recipeOf(outcome.handle)], outcome.args.model)], null),
      'equation-of-state',
    ),
});
