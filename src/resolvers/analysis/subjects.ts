import type { StoredRun } from '../../store/runs/stored-run.js';
import { RUN, runRecipe } from '../recipes/operation.js';
import { defineSubject } from './analysis.js';

/** A run itself. The physics gets its `RunReader`. */
export const RUN_SUBJECT = defineSubject({
  type: 'Run',
  name: 'run',
  kind: RUN,
  from: 'run',
  parameters: {},
  open: ([run]): StoredRun => run,
  recipeOf: ({ id }) => runRecipe(id),
  stemOf: ({ name }) => name,
});
