import type { ComparisonWarning } from '../../domain/comparison/warning.js';
import { requireRun } from '../../resolvers/catalogue.js';
import { builder } from '../builder.js';
import { RunType, Severity } from '../run/run.js';

export const ComparisonWarningType = builder.objectRef<ComparisonWarning>('ComparisonWarning').implement({
  description: 'A reason to doubt a result across runs.',
  fields: (t) => ({
    severity: t.expose('severity', { type: Severity, description: 'INFO tells of a check that could not be made.' }),
    code: t.exposeString('code', { description: 'A stable name for the kind of finding.' }),
    message: t.exposeString('message', { description: 'The fact, with the first few of its runs.' }),
    runs: t.field({
      type: [RunType],
      description: 'All that it is about; empty where it is about the result as a whole.',
      resolve: ({ runIds }, _, { conquest }) => runIds.map((id) => requireRun(conquest.catalogue, id)),
    }),
  }),
});
