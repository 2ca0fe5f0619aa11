import { basename } from 'node:path';
import { UserError } from '../../domain/errors.js';
import { defineSubject } from '../analysis/analysis.js';
import { StructureHandle } from './handle.js';
import { STRUCTURE } from './stored.js';

export const STRUCTURE_SUBJECT = defineSubject({
  type: 'Structure',
  name: 'structure',
  kind: STRUCTURE,
  from: 'run',
  parameters: {},
  open([run], _, context) {
    if (!run.structureKeys.FINAL) throw new UserError('NOT_AVAILABLE', `The run ${run.name} has no structure.`);
    return StructureHandle.stored(run.id, 'FINAL', context);
  },
  recipeOf: ({ recipe }) => recipe,
  stemOf: async ({ runId }, context) => basename((await context.reader(runId)).run.name),
});
