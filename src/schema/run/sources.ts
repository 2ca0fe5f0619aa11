import { basename } from 'node:path';
import { SOURCE_ROLES } from '../../ingest/run-folder.js';
import { Download } from '../../resolvers/files/download.js';
import { sourceContent } from '../../resolvers/files/sources.js';
import { runRecipe } from '../../resolvers/recipes/operation.js';
import type { SourceRecord } from '../../store/runs/records.js';
import { builder } from '../builder.js';
import { FileType } from '../file.js';
import { RunType } from './run.js';

const SourceRole = builder.enumType('SourceRole', {
  values: SOURCE_ROLES,
  description: 'What a stored file was to its run.',
});

const SourceType = builder.objectRef<SourceRecord & { readonly runId: string }>('Source').implement({
  description: 'A file of the run, kept byte for byte.',
  fields: (t) => ({
    name: t.exposeString('name', { description: "Relative to the run's folder." }),
    role: t.expose('role', { type: SourceRole, description: 'What it was to the run.' }),
    size: t.float({ description: 'In bytes.', resolve: ({ content }) => content.length }),
    file: t.field({
      type: FileType,
      description: 'Its content.',
      resolve: ({ runId, name }) => new Download(basename(name), sourceContent([runRecipe(runId)], name)),
    }),
  }),
});

builder.objectField(RunType, 'sources', (t) =>
  t.field({
    type: [SourceType],
    description: 'Its inputs and log, as they were when it was ingested.',
    args: { role: t.arg({ type: SourceRole }) },
    resolve: async ({ id }, { role }, { conquest }) => {
      const files = await (await conquest.reader(id)).sources();
      return files.filter((file) => !role || file.role === role).map((file) => ({ ...file, runId: id }));
    },
  }),
);
