import { join } from 'node:path';
import { expect, it } from 'vitest';
import { CORPUS_PAGE, exampleRunner } from '../support/docs.js';
import { SHARED } from '../support/scratch.js';

const runs = join(SHARED, 'corpus/runs');
const runExamples = exampleRunner({ si: join(runs, 'si-static'), graphene: join(runs, 'graphene-stm') });

it(`runs the commands of ${CORPUS_PAGE}`, async () => {
  await expect(runExamples(CORPUS_PAGE)).resolves.toBeUndefined();
});
