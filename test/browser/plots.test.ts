import { expect, test } from 'vitest';
import { EXAMPLES } from '../support/scratch.js';
import { click, download, enter, expectSound, figureColumns, launch, settled, testSite } from './browser.js';

const open = await launch();
const site = await testSite(['si-bands', 'mno-afm', 'si-md-npt'].map((name) => `${EXAMPLES}/${name}`));
const openRun = async (name: string, view: string) =>
  open(await site.runUrl(name, view), { viewport: { width: 1366, height: 1100 } });
const figure = (page) => page.locator('.plot > svg').first();
const frameOf = (page) => figure(page).locator('> rect[stroke]').first().boundingBox();

test('the pointer reads a band, and a drag zooms the figure and its files', async () => {
  const page = await openRun('si-bands', '/bands');
  const columns = await figureColumns(page);
  const { x, y, width, height } = await frameOf(page);
  await page.mouse.move(x + 0.3 * width, y + 0.75 * height);
  const reading = await page.getByRole('tooltip').innerText();
  const [band, energy, k] = [/band (\d+)/, /: (\S+) eV/, /k-point (\d+)/].map((form) =>
    Number(form.exec(reading)![1].replace('−', '-')),
  );
  expect(energy).toBeCloseTo(columns[`band ${band}: E − E_F (eV)`][k - 1], 2);
  expect(energy).toBeLessThan(-3);

  await page.mouse.down();
  await page.mouse.move(x + 0.6 * width, y + 0.55 * height, { steps: 3 });
  await page.mouse.up();
  await settled(page);
  const [low, high] = new URL(page.url()).searchParams.get('bands.yRange')!.split(',').map(Number);
  expect(Math.abs(low - energy)).toBeLessThan(1.5);
  expect(high).toBeLessThan(0);
  expect(await figure(page).textContent()).not.toContain('−10');
  expect(String(await download(page, 'SVG'))).not.toContain('−10');
  await click(page, 'button', 'Reset zoom');
  expect(await figure(page).textContent()).toContain('−10');
});

test('the legend switches a curve off and on', async () => {
  const page = await openRun('mno-afm', '/dos');
  const entry = page.getByRole('switch', { name: 'spin down' }).first();
  const blueLines = () => figure(page).locator('svg [stroke="#0072b2"]').count();
  for (const isOn of [false, true]) {
    await entry.click();
    await settled(page);
    expect(await entry.getAttribute('aria-checked')).toBe(String(isOn));
    expect((await blueLines()) > 0).toBe(isOn);
  }
});

test('the appearance reaches the PDF, and a bad value can be mended', async () => {
  const page = await open(await site.runUrl('si-md-npt', '/rdf'));
  expect(await page.getByLabel(/^Cutoff/).getAttribute('placeholder')).toBe('4');
  expect(await figure(page).textContent()).toContain('Si–Si');
  await click(page, 'button', 'Appearance');
  await enter(page, 'Width', '85 yards');
  expect(await page.locator('.failure').innerText()).toContain('"Width": Give a length');
  await enter(page, 'Width', '85mm');
  await enter(page, 'Panels', '1');
  await expectSound(page);
  expect(await figure(page).textContent()).not.toContain('Coordination');
  expect((await download(page, 'PDF')).toString('latin1')).toMatch(/MediaBox \[0 0 240\.9/);
});
