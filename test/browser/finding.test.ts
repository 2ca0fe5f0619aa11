import { join } from 'node:path';
import { expect, test } from 'vitest';
import { copyExample, EXAMPLES, scratchFolder } from '../support/scratch.js';
import { choose, click, download, expectSound, fact, figureColumns, launch, testSite, visit } from './browser.js';

const open = await launch();
const site = await testSite([EXAMPLES]);
const ODD_NAME = 'O2 + H&H 50%';
await site.ingest([copyExample('water-relax', join(scratchFolder(), ODD_NAME))]);
await site.ingest([join(EXAMPLES, 'si-cutoff')], { project: 'other' });
const namesOn = (page) => page.locator('.run-name a').allInnerTexts();
const CUTOFFS = [20, 40, 60, 100];

test('the summary has a picture, the space group and the named results', async () => {
  const page = await open(`${site.url}/runs/examples/si-eos/a10.20`);
  expect(await fact(page, 'Space group')).toBe('Fd-3m (227)');
  const { results } = await site.select('examples/si-eos/a10.20', 'results(names: ["pressure"]) { number }');
  expect(parseFloat(await fact(page, 'Pressure'))).toBeCloseTo(results[0].number, 2);
  expect(await page.locator('.picture canvas').count()).toBeGreaterThan(0);
  await click(page, 'link', /^The final structure/);
  expect(page.url()).toMatch(/\/structure$/);
});

test('a run’s name, or the end of it, works in an address', async () => {
  const page = await open(`${site.url}/runs/examples/si-bands/parameters`);
  const shown = () => page.locator('h1, .views [aria-current]').allInnerTexts();
  expect(await shown()).toEqual(['examples/si-bands', 'Parameters']);
  for (const [path, name, view] of [
    ['examples%2Fsi-bands/files', 'examples/si-bands', 'Input and log'],
    ['a9.90/parameters/', 'examples/si-eos/a9.90', 'Parameters'],
    [`${encodeURI(ODD_NAME)}/files`, ODD_NAME, 'Input and log'],
    ['40/files?project=other', 'si-cutoff/40', 'Input and log'],
  ]) {
    await visit(page, `${site.url}/runs/${path}`);
    expect(await shown()).toEqual([name, view]);
  }
  await visit(page, `${site.url}/runs/40/files`);
  expect(await page.locator('.state p').allInnerTexts()).toEqual([
    'examples/si-cutoff/40 in default',
    'si-cutoff/40 in other',
  ]);
});

test('a folder narrows the list, whose chosen columns sort and are in its CSV', async () => {
  const page = await open(site.url);
  await click(page, 'button', /^examples\s*\d+$/);
  await click(page, 'button', /^si-eos\s*7$/);
  expect(await namesOn(page)).toHaveLength(7);
  await page.locator('.folders li li').getByRole('button', { name: 'si-cutoff' }).click();
  await click(page, 'button', 'Columns');
  for (const name of ['Grid.GridCutoff', 'Space group', 'Project']) await click(page, 'checkbox', name);
  await click(page, 'button', 'Done');
  for (let times = 0; times < 2; times++) await click(page, 'button', /^Grid.GridCutoff/);
  await visit(page, page.url());
  expect(await namesOn(page)).toEqual(CUTOFFS.toReversed().map((cutoff) => `examples/si-cutoff/${cutoff}`));
  const [head, first] = (await download(page, 'CSV')).toString().split(/\r?\n/);
  expect(head).toMatch(/,Grid.GridCutoff,Space group$/);
  expect(head).not.toContain('Project');
  expect(first).toMatch(/,100,P1$/);
  await expectSound(page);
});

test('the scatter plot follows the filters, and names the run under the pointer', async () => {
  const page = await open(`${site.url}/?project=other`);
  await click(page, 'button', 'Scatter plot');
  await choose(page, 'Against', 'Grid.GridCutoff');
  const card = page.getByRole('region', { name: 'Scatter plot' });
  const columns = await figureColumns(page, card);
  expect(columns['Grid.GridCutoff'].toSorted((a, b) => a - b)).toEqual(CUTOFFS);
  const { runs } = await site.query('{ runs(where: { name: "si-cutoff/20" }) { nodes { energyPerAtom } } }');
  expect(columns['Energy per atom (eV)'][columns['Grid.GridCutoff'].indexOf(20)]).toBeCloseTo(
    runs.nodes[0].energyPerAtom,
    7,
  );
  await card.locator('.plot circle').last().hover({ force: true });
  expect(await page.getByRole('tooltip').innerText()).toMatch(/si-cutoff\/\d+/);
  await expectSound(page);
});

test('the table of differing parameters has its own CSV, and the key to converge in is whole', async () => {
  const { runs } = await site.query('{ runs(where: { project: "other" }) { nodes { id } } }');
  const page = await open(`${site.url}/compare/parameters?runs=${runs.nodes.map(({ id }) => id).join()}`);
  expect((await figureColumns(page))['Grid.GridCutoff']).toEqual(CUTOFFS);
  await click(page, 'link', 'Convergence');
  const box = page.getByRole('combobox', { name: 'Parameter' });
  await box.fill((await box.getAttribute('placeholder'))!);
  expect(await box.evaluate((input) => input.scrollWidth - input.clientWidth)).toBe(0);
});

test('a phone gets a menu of views, and pages that fit', async () => {
  const page = await open(`${site.url}/runs/mno-afm`, { viewport: { width: 360, height: 740 } });
  await expectSound(page);
  for (const view of ['structure', 'parameters', 'files', 'pdos', 'density']) {
    await choose(page, 'View', view);
    expect(page.url()).toContain(`/${view}`);
    await expectSound(page);
  }
  for (const path of ['/?plot=true&show=pressure&column=Grid.GridCutoff', '/trash']) {
    await visit(page, site.url + path);
    await expectSound(page);
  }
});
