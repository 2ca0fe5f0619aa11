import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { SHARED } from '../support/scratch.js';

const corpus = join(SHARED, 'corpus');

// Without the corpus, this is the only file of its folder that is loaded.
it('has the corpus of real runs', ({ skip }) => {
  skip(!existsSync(corpus), 'The tests in test/corpus need ../shared/corpus, which a clone does not have.');
  expect(readdirSync(corpus)).toEqual(expect.arrayContaining(['runs', 'methods', 'faults']));
});
