import * as v from 'valibot';
import { comparabilityWarnings } from '../../domain/comparison/comparability.js';
import type { ComparedRun } from '../../domain/comparison/compared-run.js';
import { variedParameters } from '../../domain/comparison/convergence.js';
import { differingParameters } from '../../domain/comparison/parameter-differences.js';
import { comparisonRows } from '../../domain/comparison/table.js';
import { comparisonTable } from '../../figures/comparison/tables.js';
import { csvOf } from '../../figures/csv.js';
import { CONTENT } from '../files/content.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import type { Recipe } from '../recipes/recipe.js';
import { COMPARED_RUNS } from './load-runs.js';

function defineView<T>(
  name: string,
  view: (runs: readonly ComparedRun[]) => T,
  output: Kind<T> = { name },
): (runs: Recipe<readonly ComparedRun[]>) => Recipe<T> {
  const recipeOf = defineOperation({
    name,
    inputs: [COMPARED_RUNS],
    args: v.null(),
    output,
    run: ([runs]) => view(runs),
  });
  return (runs) => recipeOf([runs], null);
}

export const rowsOf = defineView('comparison.rows', comparisonRows);
export const differencesOf = defineView('comparison.parameters', differingParameters);
export const variedParametersOf = defineView('comparison.varied', variedParameters);
export const warningsOf = defineView('comparison.warnings', comparabilityWarnings);
export const tableContent = defineView(
  'comparison.csv',
  (runs) => () => csvOf(comparisonTable(comparisonRows(runs), differingParameters(runs))),
  CONTENT,
);
