// Nothing here lists the views, so a new analysis is tested as soon as it is declared.
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { EXAMPLES, SHARED } from '../support/scratch.js';
import { launch, settled, testSite, walkViews } from './browser.js';

const open = await launch();
const site = await testSite([EXAMPLES, join(SHARED, 'corpus/runs/graphene-stm')]);
const ANALYSES = 'analyses { name page options { name label } }';

/** Opens every view, and gives the declared options that have no control on the page of their analysis. */
async function optionsWithoutControls(page: Page, analyses): Promise<string[]> {
  const missing: string[] = [];
  const views = await walkViews(page, async (view) => {
    const more = page.getByRole('button', { name: 'More options' });
    while ((await more.count()) > 0) await more.first().click();
    await settled(page);
    const controls = await page
      .locator('main [data-setting]')
      .evaluateAll((all: HTMLElement[]) => all.map(({ dataset }) => dataset.setting));
    for (const { name, options } of analyses.filter((each) => each.page === view))
      for (const option of options) if (!controls.includes(option.name)) missing.push(`${name}: ${option.label}`);
  });
  expect(views).toEqual(expect.arrayContaining(analyses.map((each) => each.page)));
  expect(new Set(views).size).toBe(views.length);
  return missing;
}

/** That view has a menu of single bands in their place, and one of spins only where there are two. */
const OF_BAND_MENU = ['Bands', 'Min', 'Max', 'Spin'].map((label) => `band-density: ${label}`);

test.each([
  ['examples/mno-afm', []],
  ['examples/water-relax', []],
  ['examples/si-md-npt', []],
  ['graphene-stm', OF_BAND_MENU],
])('no view of %s opens on an error, and each option has a control', async (name, replaced) => {
  const page = await open(await site.runUrl(name), { viewport: { width: 820, height: 1100 } });
  const { analyses } = await site.select(name, ANALYSES);
  expect(analyses.length).toBeGreaterThan(5);
  expect(await optionsWithoutControls(page, analyses)).toEqual(replaced);
});

test('nor does a view of a comparison', async () => {
  const { compare } = await site.query(`{ compare(where: { search: "si-eos" }) { runs { id } ${ANALYSES} } }`);
  const page = await open(`${site.url}/compare?runs=${compare.runs.map(({ id }) => id).join()}`);
  const analyses = compare.analyses.filter(({ name }) => name !== 'overview');
  expect(await optionsWithoutControls(page, analyses)).toEqual([]);
});
