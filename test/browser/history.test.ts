import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { copyExample, scratchFolder } from '../support/scratch.js';
import { click, download, expectSound, figureColumns, launch, settled, testSite } from './browser.js';

const open = await launch();
const root = join(scratchFolder(), 'calcs');
const runJob = (number: number) =>
  cpSync(join(import.meta.dirname, '../fixtures/continued-relaxation', String(number)), join(root, 'water'), {
    recursive: true,
  });
runJob(1);
copyExample('mno-afm', join(root, 'mno'));
const site = await testSite([root]);
await site.query(
  `mutation { tagRuns(ids: ["${(await site.select('calcs/water', 'id')).id}"], tags: ["paper"]) { id } }`,
);
runJob(2);
rmSync(join(root, 'mno', 'DOS.dat'));
await site.ingest([root]);

test('a version can be plotted, opened, compared, dropped and restored', async () => {
  const page = await open(await site.runUrl('calcs/water', '/relaxation'));
  const text = () => page.locator('main').innerText();
  expect(await text()).toContain('the tag "paper" (calcs/water@1)');
  await click(page, 'checkbox', 'With the versions that it continues');
  expect(new Set((await figureColumns(page)).Version)).toEqual(new Set([1, 2]));
  await click(page, 'link', 'Versions');
  await expectSound(page);
  await click(page, 'link', 'Compare with current');
  expect(await text()).toContain('water@1');
  await page.goBack();
  await settled(page);
  await click(page, 'link', 'calcs/water@1');
  expect(await text()).toContain('This is an earlier version');
  expect(await page.getByRole('button', { name: 'Rename' }).count()).toBe(0);
  await click(page, 'link', 'Versions');
  await click(page, 'button', 'Drop');
  await click(page, 'button', 'Drop');
  await click(page, 'link', 'Trash');
  await page.reload();
  await settled(page);
  expect((await download(page, 'CSV')).toString()).toContain('calcs/water@1,default,Earlier version');
  await click(page, 'button', 'Restore calcs/water@1');
  await page.getByText('The trash is empty').waitFor();
  expect((await site.select('calcs/water', 'earlierVersions { name }')).earlierVersions).toHaveLength(1);
});

test('gone files are named, and results and runs come back from the trash', async () => {
  const page = await open(await site.runUrl('calcs/mno', '/parameters'));
  expect(await page.locator('main').innerText()).toMatch(/gone from its folder.*DOS\.dat/);
  const grids = async () => (await site.select('calcs/mno', 'grids { name }')).grids;
  await click(page, 'button', 'Drop results');
  await click(page, 'checkbox', 'density');
  await click(page, 'button', 'Drop');
  expect(await grids()).toEqual([]);
  await click(page, 'button', 'Delete');
  await click(page, 'button', 'Delete');
  await click(page, 'link', 'Trash');
  await click(page, 'button', 'Restore calcs/mno');
  await page.getByText('Dropped results', { exact: true }).waitFor();
  await click(page, 'button', 'Restore calcs/mno');
  await page.getByText('The trash is empty').waitFor();
  expect(await grids()).toHaveLength(2);
});
