import { join } from 'node:path';
import { expect, it } from 'vitest';
import { testDatabase } from '../support/database.js';
import { CORPUS_RUN, exampleRunner, examplesIn, PAGES, queriesIn, unansweredFields } from '../support/docs.js';
import { EXAMPLES, SHARED } from '../support/scratch.js';

const runExamples = exampleRunner({ examples: EXAMPLES });

it.each(['docs/wavefunctions.md', 'docs/fat-bands.md', 'docs/unfolding.md'])(
  'runs the commands of %s that need the corpus',
  async (page) => {
    const scripts = examplesIn(page, 'shell').map((code) => code.replaceAll('../shared', `'${SHARED}'`));
    expect(scripts).not.toEqual([]);
    await expect(runExamples(page, scripts)).resolves.toBeUndefined();
  },
);

const { query } = await testDatabase([join(SHARED, 'corpus/runs', CORPUS_RUN)]);

it.each(queriesIn(PAGES).filter(([, , code]) => code.includes(`"${CORPUS_RUN}"`)))(
  'answers query %d of %s',
  async (_, __, code) => {
    expect(unansweredFields(await query(code))).toEqual([]);
  },
);
