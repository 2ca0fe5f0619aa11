import * as v from 'valibot';
import { comparabilityWarnings } from '../../domain/comparison/comparability.js';
import type { ComparisonWarning } from '../../domain/comparison/warning.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import { defineSubject } from '../analysis/analysis.js';
import type { FieldMakers, ResultFields } from '../analysis/result.js';
import { requireRun } from '../catalogue.js';
import type { RequestContext } from '../context.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import { ComparedRuns } from './compared-runs.js';
import { COMPARED_RUNS, comparedRunsOf } from './load-runs.js';

const comparabilityOf = defineOperation({
  name: 'comparison.warnings',
  inputs: [COMPARED_RUNS],
  args: v.null(),
  output: { name: 'comparison warnings' } as Kind<ComparisonWarning[]>,
  run: ([runs]) => comparabilityWarnings(runs),
});

export function warningsOf({ recipes }: ComparedRuns, context: RequestContext): Promise<ComparisonWarning[]> {
  return context.compute(comparabilityOf([comparedRunsOf(recipes, null)], null));
}

const ONLY_OF_LAST_ENERGIES = ['NO_ENERGY', 'ENERGY_OF_MD', 'ENERGY_OF_OTHER_STRUCTURE'];

/**
 * The physics gets a `ComparedRun` for each run. A result with `warnings` of its own has to include the
 * `comparabilityWarnings` of the runs that it uses. Any other gets those that hold for more than the last energies.
 */
export const COMPARISON_SUBJECT = defineSubject({
  type: 'Comparison',
  name: 'comparison',
  kind: COMPARED_RUNS,
  from: 'runs',
  parameters: {},
  open: (runs) => new ComparedRuns(runs),
  recipeOf: ({ recipes }) => comparedRunsOf(recipes, null),
  stemOf: () => '',
  async warningsOf(chosen, value, context) {
    const general = value && Object.hasOwn(value, 'warnings') ? [] : await warningsOf(chosen, context);
    return [...chosen.warnings, ...general.filter(({ code }) => !ONLY_OF_LAST_ENERGIES.includes(code))];
  },
});

/** The first fields of a result that a comparison has one of for each run. */
export function runFields<R extends { readonly runId: string; readonly name: string }>(
  f: FieldMakers<R>,
): ResultFields<R> {
  return {
    name: f.text({ label: 'Run', help: 'The name of its run, after its project if the runs are of several.' }),
    run: f.of({ existing: 'Run', textOf: ({ name }: StoredRun) => name })({
      help: 'The run that it comes from.',
      isHidden: true,
      of: ({ runId }, _, { catalogue }) => catalogue.knownRun(runId) ?? requireRun(catalogue, runId),
    }),
  };
}

/** For printing a column of small energies. */
export const MILLI_EV = { symbol: 'meV', factor: 1000 };
export const MILLI_EV_PER_ATOM = { symbol: 'meV/atom', factor: 1000 };
