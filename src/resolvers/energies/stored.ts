import * as v from 'valibot';
import type { LogDetails } from '../../domain/run/log-details.js';
import type { LogResults } from '../../ingest/calculation/log-results.js';
import { logResultsOf } from '../../store/runs/log-results.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import type { RequestContext } from '../context.js';
import { defineOperation, RUN, runRecipe, type Kind } from '../recipes/operation.js';

export const LOG_RESULTS: Kind<LogResults> = {
  name: 'log results',
  sizeOf: ({ details: { polarisationSteps, beckeElectrons = [], occupations = [] } }) =>
    1000 +
    52 * (polarisationSteps?.steps.length ?? 0) +
    16 * (beckeElectrons[0]?.length ?? 0) +
    500 * occupations.length,
};

export const storedLogResults = defineOperation({
  name: 'run.logResults',
  inputs: [RUN],
  args: v.null(),
  output: LOG_RESULTS,
  run: ([reader]) => logResultsOf(reader),
});

/** Where the kept log has to be read for them, a worker does it. */
export function logResults(run: StoredRun, context: RequestContext): Promise<LogResults> {
  const recipe = storedLogResults([runRecipe(run.id)], null);
  return run.hasLogDetails ? context.evaluate(recipe) : context.compute(recipe);
}

/** The `requires` of an analysis that needs one of the details. */
export function needsDetail(
  name: keyof LogDetails,
  lack: string,
): (run: StoredRun, context: RequestContext) => Promise<true | string> {
  return async (run, context) => (await logResults(run, context)).details[name] !== undefined || lack;
}
