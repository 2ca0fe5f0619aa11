import { join } from 'node:path';
import { expect, test } from 'vitest';
import { copyExample, scratchFolder } from '../support/scratch.js';
import { expectSound, figureColumns, launch, testSite } from './browser.js';

const root = scratchFolder();
const open = await launch();
const site = await testSite(
  ['si-bands', 'si-md-npt'].flatMap((name) =>
    ['a', 'b'].map((copy) => copyExample(name, join(root, `${name}-${copy}`))),
  ),
);

test.each([
  ['bands', 'si-bands'],
  ['md', 'si-md-npt'],
])('the %s of two runs are drawn together', async (view, name) => {
  const { runs } = await site.query(`{ runs(where: { namePrefix: "${name}" }) { nodes { id } } }`);
  const page = await open(`${site.url}/compare/${view}?runs=${runs.nodes.map(({ id }) => id).join()}`);
  await expectSound(page);
  const columns = Object.keys(await figureColumns(page)).join();
  for (const copy of ['a', 'b']) expect(columns).toContain(`${name}-${copy}`);
});
