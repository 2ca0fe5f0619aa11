import { defineSubject } from '../analysis/analysis.js';
import { ComparedRuns } from './compared-runs.js';
import { COMPARED_RUNS, comparedRunsOf } from './load-runs.js';

export const COMPARISON_SUBJECT = defineSubject({
  type: 'Comparison',
  name: 'comparison',
  kind: COMPARED_RUNS,
  from: 'runs',
  parameters: {},
  open: (runs) => new ComparedRuns(runs),
  recipeOf: ({ recipes }) => comparedRunsOf(recipes, null),
  stemOf: () => '',
});
