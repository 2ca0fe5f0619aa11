import { join } from 'node:path';
import { expect, it } from 'vitest';
import { testDatabase } from '../support/database.js';
import { CORPUS_PAGE, CORPUS_QUERY_PAGES, exampleRunner, queriesIn, unansweredFields } from '../support/docs.js';
import { SHARED } from '../support/scratch.js';

const runs = join(SHARED, 'corpus/runs');
const runExamples = exampleRunner({ si: join(runs, 'si-static'), graphene: join(runs, 'graphene-stm') });

it(`runs the commands of ${CORPUS_PAGE}`, async () => {
  await expect(runExamples(CORPUS_PAGE)).resolves.toBeUndefined();
});

const { query } = await testDatabase([join(runs, 'mno-afm')]);

it.each(queriesIn(CORPUS_QUERY_PAGES))('answers query %d of %s on the whole run', async (_, __, code) => {
  expect(unansweredFields(await query(code.replace('examples/', '')))).toEqual([]);
});
