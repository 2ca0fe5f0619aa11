import { expect, it, vi } from 'vitest';
import { exampleRunner, examplesIn, PAGES } from '../support/docs.js';
import { EXAMPLES } from '../support/scratch.js';

vi.setConfig({ maxConcurrency: 2 });

const runExamples = exampleRunner({ examples: EXAMPLES });
const pages = PAGES.filter((page) => ['sh', 'js'].some((language) => examplesIn(page, language).length > 0));

it.concurrent.each(pages)('runs the commands and programs of %s', async (page) => {
  await expect(runExamples(page)).resolves.toBeUndefined();
});
