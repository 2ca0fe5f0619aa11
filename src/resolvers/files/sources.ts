import * as v from 'valibot';
import { UserError } from '../../domain/errors.js';
import { defineOperation, RUN } from '../recipes/operation.js';
import { CONTENT } from './content.js';

const PIECE_BYTES = 1 << 20;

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
      for (let start = 0; start < content.length; start += PIECE_BYTES) {
        yield await content.read(start, Math.min(content.length, start + PIECE_BYTES));
      }
    };
  },
});
