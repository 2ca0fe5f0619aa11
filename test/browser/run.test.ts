import { join } from 'node:path';
import { expect, test } from 'vitest';
import { EXAMPLES, SHARED } from '../support/scratch.js';
import { testServer } from '../support/server.js';
import {
  choose,
  click,
  download,
  enter,
  expectSound,
  fact,
  figureColumns,
  launch,
  settled,
  testSite,
} from './browser.js';

const open = await launch();
const site = await testSite([EXAMPLES, join(SHARED, 'corpus/runs/graphene-stm')]);
const openRun = async (name: string, view?: string, options?) => open(await site.runUrl(name, view), options);
const figureText = (page) => page.locator('.plot > svg').first().textContent();

test.each([
  ['examples/mno-afm', ['SCF', 'DOS', 'Projected DOS', 'Density', 'Isosurface', 'Fourier map'], ['Frames', 'STM']],
  ['examples/water-relax', ['SCF', 'Relaxation', 'DOS'], ['Density', 'MSD']],
  ['examples/si-md-npt', ['Statistics', 'Frames', 'RDF', 'MSD', 'VACF', 'Heat flux'], ['Relaxation', 'Density']],
])('%s has the views of its data, and no others', async (name, offered, others) => {
  const page = await openRun(name, '/parameters');
  const views = await page.getByRole('navigation', { name: 'Views' }).getByRole('link').allInnerTexts();
  expect(views).toEqual(expect.arrayContaining(['Summary', 'Structure', 'Parameters', 'Input and log', ...offered]));
  expect(views.filter((view) => others.includes(view))).toEqual([]);
});

test('a failed run tells why, and links to that line of its log', async () => {
  const page = await openRun('examples/scf-not-converged');
  expect(await page.getByRole('alert').innerText()).toContain('too many iterations');
  await click(page, 'link', /^Conquest_out:\d+/);
  expect(await page.locator('mark').innerText()).toContain('Error in process');
});

test('the summary has the run’s numbers, and parameters that were set are told from defaults', async () => {
  const page = await openRun('examples/water-relax');
  const { energy, parameters } = await site.select('examples/water-relax', 'energy parameters { key isDefault }');
  expect(await fact(page, 'Energy')).toBe(`${energy.toFixed(6)} eV`);
  await click(page, 'link', 'Parameters');
  await click(page, 'button', /^Set in the input/);
  expect(await page.locator('td:first-child').allInnerTexts()).toEqual(
    parameters.filter(({ isDefault }) => !isDefault).map(({ key }) => key),
  );
});

test('the DOS takes a width, and each choice of spin is the API’s', async () => {
  const page = await openRun('examples/mno-afm', '/dos');
  await enter(page, /^Width/, '0.3');
  const { dos } = await site.select(
    'examples/mno-afm',
    'dos(sigma: 0.3) { up: total(spin: UP) down: total(spin: DOWN) total difference: total(spin: DIFFERENCE) }',
  );
  for (const [spin, expected] of Object.entries<number[]>(dos)) {
    await choose(page, 'Spin', spin);
    const [, drawn, ...others] = Object.values(await figureColumns(page));
    expect(others).toEqual([]);
    expect(drawn).toEqual(expected.map((value) => expect.closeTo(value, 9)));
    expect(await figureText(page)).not.toContain('↓');
  }
  expect((await download(page, 'PNG')).subarray(1, 4).toString()).toBe('PNG');
  expect((await download(page, 'SVG')).toString()).toContain('up\u00a0−\u00a0down');
});

test('the projected DOS has a curve for each chosen orbital of the chosen atoms', async () => {
  const page = await openRun('examples/mno-afm', '/pdos?spin=down');
  await enter(page, /^Atoms/, '1');
  await enter(page, 'Orbitals', 'd_xy,s');
  const { dos } = await site.select(
    'examples/mno-afm',
    'dos { projected(atoms: { numbers: [1] }, orbitals: ["d_xy"], spin: DOWN) }',
  );
  const columns = await figureColumns(page);
  expect(Object.keys(columns).slice(1)).toEqual([
    'atom 1 d_xy, spin down (states/eV)',
    'atom 1 s, spin down (states/eV)',
  ]);
  expect(Object.values(columns)[1]).toEqual(dos.projected.map((value) => expect.closeTo(value, 9)));
  await enter(page, /^Atoms/, '2');
  expect(await page.getByRole('alert').first().innerText()).toMatch(/atom 2/i);
});

test('bands come with their gap and masses, and beside the DOS of a mesh on request', async () => {
  const page = await openRun('examples/si-bands', '/bands', { colorScheme: 'dark' });
  expect(await figureText(page)).not.toContain('DOS');
  expect(await page.getByRole('note').allInnerTexts()).toEqual([
    expect.stringContaining('The gap is that among'),
    expect.stringContaining("As in PostProcessCQ's files"),
  ]);
  expect(await fact(page, 'VBM: place')).toBe('Γ');
  expect(await page.getByRole('region', { name: 'Effective masses' }).first().innerText()).toContain('CONDUCTION');
  await enter(page, 'DOS of run', 'examples/si-eos/a10.20');
  expect(await figureText(page)).toMatch(/Γ.*DOS/s);
  expect(await page.getByRole('note').allInnerTexts()).toContainEqual(
    expect.stringContaining('examples/si-eos/a10.20'),
  );
  await expectSound(page);
});

test('a density is sliced, averaged, transformed and shown as an isosurface', async () => {
  const page = await openRun('examples/mno-afm', '/density?grid=spin');
  await enter(page, 'Plane h k l', '1 1 0');
  await enter(page, 'Offset', '0.5');
  expect(await figureText(page)).toContain('(1 1 0) at offset 0.5');
  await enter(page, 'Offset', '');
  await enter(page, 'Plane h k l', '');
  await enter(page, 'Or through atoms', '1 5 2');
  await expectSound(page);
  await click(page, 'link', 'Profile');
  await expectSound(page);
  await click(page, 'link', 'Isosurface');
  await choose(page, 'Grid', 'spin');
  await enter(page, 'Level', '0.05');
  const { density } = await site.select(
    'examples/mno-afm',
    'density(spin: DIFFERENCE) { isosurface(level: 0.05) { area } }',
  );
  expect(await fact(page, 'Area at + level')).toBe(`${density.isosurface.area.toPrecision(4)} Å²`);
  expect(await page.getByText(/^Legend:/).textContent()).toContain('−0.05 μB/bohr³');
  await expectSound(page);

  await click(page, 'link', 'Fourier map');
  await enter(page, 'Padding', '2');
  await enter(page, 'Index', '2');
  await enter(page, 'Around atom', '1');
  expect(await figureText(page)).toContain('(h k 1)');
  await expectSound(page);
});

test('wavefunctions give band densities and STM images', async () => {
  const page = await openRun('graphene-stm', '/band-density');
  await choose(page, 'Band', '18');
  const { bandDensity } = await site.select('graphene-stm', 'bandDensity(band: 18) { max }');
  expect(await fact(page, 'Highest in the cell')).toContain(bandDensity.max.toPrecision(4));
  await expectSound(page);

  await click(page, 'link', 'STM');
  await expectSound(page);
  await enter(page, /^Sample bias/, '1.5');
  expect(await figureText(page)).toMatch(/1\.5 V.*5\.49/);
  await enter(page, /^Or isovalue/, '1e-5');
  expect(await figureText(page)).toMatch(/Tip\sheight/);
  await expectSound(page);
});

test('MD panels take a window of steps, and the slider moves through the frames', async () => {
  const page = await openRun('examples/si-md-npt', '/md');
  await enter(page, 'First step', '40');
  const { trajectory } = await site.select(
    'examples/si-md-npt',
    'trajectory { series(quantity: TEMPERATURE, window: { from: 40 }) { mean } frame(step: 80) { distance(atoms: [1, 2]) } }',
  );
  // The mean is rounded to the digits of its error, which is about 100 K.
  expect(Math.abs(parseFloat(await fact(page, 'Mean')) - trajectory.series.mean)).toBeLessThan(5);
  expect(await fact(page, 'Values')).toBe('41');
  await click(page, 'link', 'Stress');
  await expectSound(page);
  await click(page, 'link', 'Diffusion');
  expect(await fact(page, 'Diffusion coefficient')).toContain('cm²/s');

  await click(page, 'link', 'Frames');
  await enter(page, 'Picked atoms', '1 2');
  await page.getByRole('slider', { name: 'Frame' }).press('End');
  await settled(page);
  expect(await fact(page, 'Distance 1–2')).toBe(`${trajectory.frame.distance.toFixed(4)} Å`);
});

test('a surface that the server refuses for its size is drawn from fewer points, with no area', async () => {
  const { density } = await site.select('examples/mno-afm', 'density { isosurface(level: 0.05) { vertexCount } }');
  const { url } = await testServer(site.store, { limits: { listValues: 6 * (density.isosurface.vertexCount - 1) } });
  const page = await open((await site.runUrl('examples/mno-afm', '/isosurface?level=0.05')).replace(site.url, url));
  await page.getByText(/too large to draw in full, so it is drawn from \d+ × \d+ × \d+ points/).waitFor();
  expect(await page.getByText(/^Legend:/).textContent()).toContain('+0.05');
  expect(await page.getByText('Area at + level').count()).toBe(0);
});
