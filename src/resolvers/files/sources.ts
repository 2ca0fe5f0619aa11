import { basename } from 'node:path';
import * as v from 'valibot';
import { readPieces } from '../../domain/arrays/array-source.js';
import { badInput, UserError } from '../../domain/errors.js';
import { defineFile } from '../analysis/analysis.js';
import { text } from '../analysis/parameter-types.js';
import { RUN_SUBJECT } from '../analysis/subjects.js';
import { Download } from './download.js';
import { defineOperation, RUN, runRecipe } from '../recipes/operation.js';
import { CONTENT } from './content.js';

/** A file that was kept verbatim with a run. */
export const sourceContent = defineOperation({
  name: 'source',
  inputs: [RUN],
  args: v.string(),
  output: CONTENT,
  async run([reader], name) {
    const content = (await reader.sources()).find((file) => file.name === name)?.content;
    if (!content) throw new UserError('NOT_FOUND', `No file "${name}" is stored with ${reader.run.name}.`);
    return async function* () {
      // A stream keeps a piece for longer than it holds.
      for await (const piece of readPieces(content)) yield Buffer.from(piece);
    };
  },
});

defineFile({
  of: RUN_SUBJECT,
  name: 'source',
  field: 'sourceFile',
  group: 'Files',
  title: 'Stored file',
  help: 'An input or the log, byte for byte: `source NAME`.',
  parameters: { name: text({ isArgument: true, help: 'As the run has it, like Conquest_input.' }) },
  isOffered: () => false,
  async download({ handle: run, args: { name } }, context) {
    const names = (await (await context.reader(run.id)).sources()).map((file) => file.name);
    const found = names.find((each) => each === name) ?? names.find((each) => basename(each) === name);
    if (found) return new Download(basename(found), sourceContent([runRecipe(run.id)], found));
    const stored = `Stored with ${run.name}: ${names.join(', ') || 'nothing'}.`;
    throw name == null
      ? badInput(`Name the file that you want. ${stored}`)
      : new UserError('NOT_FOUND', `There is no file "${name}". ${stored}`);
  },
});
