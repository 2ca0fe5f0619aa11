import * as v from 'valibot';
import {
  convergence,
  CONVERGENCE_LIMITS,
  variedParameters,
  type Convergence,
  type ConvergencePoint,
} from '../../domain/comparison/convergence.js';
import { convergenceFigure } from '../../figures/comparison/convergence.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import { defineAnalysis, type RecipeMaker } from '../analysis/analysis.js';
import { EV } from '../analysis/measures.js';
import { choice, enumType, number, text } from '../analysis/parameter-types.js';
import { defineResult } from '../analysis/result.js';
import type { RequestContext } from '../context.js';
import { FIGURE } from '../files/figure.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import { ComparedRuns } from './compared-runs.js';
import { COMPARED_RUNS } from './load-runs.js';
import { COMPARISON_SUBJECT, MILLI_EV_PER_ATOM, runFields } from './subject.js';

const variedOf = defineOperation({
  name: 'comparison.varied',
  inputs: [COMPARED_RUNS],
  args: v.null(),
  output: { name: 'varied parameters' } as Kind<string[]>,
  run: ([runs]) => variedParameters(runs),
});

const varied = new WeakMap<readonly StoredRun[], Promise<string[]>>();

/** What convergence can be asked for. A form asks several times. */
export function convergenceParameters(runs: readonly StoredRun[], context: RequestContext): Promise<string[]> {
  if (!varied.has(runs))
    varied.set(runs, context.compute(variedOf([COMPARISON_SUBJECT.recipeOf(new ComparedRuns(runs))], null)));
  return varied.get(runs)!;
}

const CONVERGENCE: Kind<Convergence> = { name: 'convergence' };

const drawConvergence = defineOperation({
  name: 'convergence.figure',
  inputs: [CONVERGENCE],
  args: v.null(),
  output: FIGURE,
  run: ([study]) => convergenceFigure(study),
});

const PER_ATOM = { ...EV, symbol: 'eV/atom' };

const LIMIT = enumType(
  'ConvergenceLimit',
  'Which value of a parameter is the most accurate: HIGHEST for a cutoff, LOWEST for a smearing.',
  CONVERGENCE_LIMITS,
);

const PARAMETERS = {
  parameter: text({
    required: true,
    option: 'convergence',
    label: 'Parameter',
    placeholder: 'key',
    help: 'The input key that varies between the runs, or `kMesh`. Its values must be numbers.',
    suggest: (_, context, runs) => convergenceParameters(runs, context),
    start: async (_, context, _texts, runs) => (await convergenceParameters(runs, context)).at(0),
  }),
  tolerance: number({ unit: PER_ATOM, default: 0.001, min: 0, help: 'The largest error that counts as converged.' }),
  towards: choice(LIMIT, {
    default: 'HIGHEST',
    label: 'Best value',
    help: 'The most accurate value: the highest for a cutoff, the lowest for a smearing.',
  }),
};

const POINT = defineResult<ConvergencePoint>({
  name: 'ConvergencePoint',
  help: 'One run of a series.',
  fields: (f) => ({
    ...runFields(f),
    label: f.text({ label: 'Setting', help: 'The value as people write it: `60`, `4×4×2`.' }),
    value: f.number({ printed: false, help: "In the input's units. For `kMesh`, the points in the whole mesh." }),
    energyPerAtom: f.number({ label: 'Energy', unit: PER_ATOM, decimals: 6, help: 'Ghosts are left out.' }),
    energyErrorPerAtom: f.number({
      label: 'Error',
      unit: PER_ATOM,
      decimals: 6,
      printed: MILLI_EV_PER_ATOM,
      help: 'The energy minus that of the most accurate run.',
    }),
  }),
});

function verdictOf({ parameter, points, converged, convergedAt }: Convergence): string {
  const from = points.find(({ value }) => value === convergedAt)?.label;
  return converged ? `from ${parameter} = ${from}` : 'not before the last value';
}

const studyOf: RecipeMaker<ComparedRuns, typeof PARAMETERS, Convergence> = defineAnalysis({
  of: COMPARISON_SUBJECT,
  name: 'convergence',
  group: 'Fits',
  title: 'Convergence',
  help: 'How the energy converges in a parameter, or in the k-mesh.',
  parameters: PARAMETERS,
  isOffered: async ({ runs }, context) => (await convergenceParameters(runs, context)).length > 0,
  kind: CONVERGENCE,
  result: defineResult<Convergence>({
    name: 'Convergence',
    help: 'Points by rising value; errors are signed, against the last point.',
    warnings: 'Of the series, such as another parameter that changes too, and of the runs in it.',
    figure: { help: 'The errors, signed and on a logarithmic scale.' },
    fields: (f) => ({
      parameter: f.text({ help: 'As the runs spell it.' }),
      tolerance: f.number({ unit: PER_ATOM, help: 'The tolerance that was used.' }),
      converged: f.flag({ help: 'Whether `convergedAt` comes before the last value.' }),
      convergedAt: f.number({
        nullable: true,
        printed: false,
        help:
          'The first value from which every error stays within the tolerance. The last point always does, so see ' +
          '`converged`. Null if two runs at the last value disagree.',
      }),
      verdict: f.text({
        label: 'Within the tolerance',
        help: '`converged` and `convergedAt` in words.',
        of: verdictOf,
      }),
      points: f.of(POINT, 'column')({ help: 'By falling value if towards LOWEST.' }),
    }),
  }),
  run: (runs, { parameter, ...options }) => convergence(runs, parameter, options),
  figure: (outcome) =>
    outcome.figureOf(
      drawConvergence([studyOf(outcome.handle, outcome.args)], null),
      `convergence-${outcome.value.parameter}`,
    ),
});
