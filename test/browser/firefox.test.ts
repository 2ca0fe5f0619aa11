import { join } from 'node:path';
import { expect, test } from 'vitest';
import { untilCalm } from '../../bench/support/until-calm.mjs';
import { EXAMPLES } from '../support/scratch.js';
import { testSite } from './browser.js';
import { launchFirefox } from './firefox.js';

const site = await testSite(['si-cutoff', 'si-bands', 'mno-afm'].map((name) => join(EXAMPLES, name)));
const firefox = await launchFirefox();

test.each([
  ['/?plot=true&column=Grid.GridCutoff', /Scatter plot.*si-cutoff\/100/s, 'figures'],
  ['/runs/mno-afm', /Space group/, 'pictures'],
  ['/runs/mno-afm/structure', /Mn/, 'pictures'],
  ['/runs/si-bands/bands', /Γ/, 'figures'],
  ['/runs/mno-afm/density', /Plane/, 'figures'],
])('Firefox draws %s', async (path, text, drawn) => {
  await firefox.goto(site.url + path);
  await firefox.evaluate(untilCalm);
  const page = await firefox.evaluate(() => ({
    text: document.querySelector('main')!.textContent,
    failures: [...document.querySelectorAll('.failure')].map(({ textContent }) => textContent),
    fits: document.documentElement.scrollWidth <= innerWidth,
    figures: [...document.querySelectorAll('.plot > svg')].filter(({ clientHeight }) => clientHeight > 200).length,
    pictures: [...document.querySelectorAll('canvas')].filter(
      (canvas) => canvas.toDataURL() !== (canvas.cloneNode() as HTMLCanvasElement).toDataURL(),
    ).length,
  }));
  expect(page).toMatchObject({ text: expect.stringMatching(text), failures: [], fits: true });
  expect(page[drawn]).toBeGreaterThan(0);
  expect(firefox.errors.splice(0)).toEqual([]);
});
