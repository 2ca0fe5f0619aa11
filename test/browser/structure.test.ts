import { join } from 'node:path';
import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { EXAMPLES, scratchFolder, writeFiles } from '../support/scratch.js';
import { choose, click, download, enter, expectSound, fact, launch, settled, testSite } from './browser.js';

// Seen from any of x, y and z, each atom is clear of the others. They make a right angle, and a dihedral of 90°.
const CHAIN = '4\n\nO 0 -3 0\nN 0 0 0\nCl 3 0 0\nS 3 0 3\n';
const chain = join(writeFiles(scratchFolder(), { 'chain.xyz': CHAIN }), 'chain.xyz');
const site = await testSite([chain, ...['mno-afm', 'water-relax', 'si-md-npt'].map((name) => join(EXAMPLES, name))]);
const [chainRun] = (await site.query('{ runs(where: { kinds: [IMPORTED] }) { nodes { name } } }')).runs.nodes;
const open = await launch();

const COLOURS = {
  O: (r, g, b) => r > 150 && g < 50 && b < 50,
  N: (r, g, b) => b > 150 && r < 70,
  Cl: (r, g, b) => g > 150 && r < 60 && b < 60,
  S: (r, g, b) => r > 150 && g > 150 && b < 70,
};

/** The pixels of a colour between two shares of a picture's height, and their middle as shares of its sides. */
function pixelsIn({ width, height, data, channels }, isIts, [top, bottom] = [0, 1]) {
  let [x, y, count] = [0, 0, 0];
  for (let at = Math.round(top * height) * width; at < Math.round(bottom * height) * width; at++)
    if (isIts(data[at * channels], data[at * channels + 1], data[at * channels + 2]))
      [x, y, count] = [x + (at % width), y + at / width, count + 1];
  return { x: x / count / width, y: y / count / height, count };
}

async function canvasOf(page) {
  const url = await page.getByRole('application').evaluate((canvas) => canvas.toDataURL());
  return decode(Buffer.from(url.split(',')[1], 'base64'));
}

const ABOVE_LEGEND: [number, number] = [0, 0.85];

async function placesIn(page) {
  await settled(page);
  const picture = await canvasOf(page);
  return Object.fromEntries(
    Object.entries(COLOURS).map(([element, isIts]) => [element, pixelsIn(picture, isIts, ABOVE_LEGEND)]),
  );
}

const legendOf = (page) => page.getByText(/^Legend:/).textContent();
const card = (page, name) => page.getByRole('region', { name, exact: true });

test('atoms are drawn the right way round, and clicking them measures', async () => {
  const page = await open(await site.runUrl(chainRun.name, '/structure'));
  await click(page, 'button', 'Look along z');
  const above = await placesIn(page);
  expect([above.O.x < above.S.x, above.O.y > above.N.y]).toEqual([true, true]);
  await click(page, 'button', 'Look along x');
  const ahead = await placesIn(page);
  expect([ahead.O.x < ahead.Cl.x, ahead.S.y < ahead.Cl.y]).toEqual([true, true]);
  await page.getByRole('application').press('ArrowRight');
  expect((await placesIn(page)).Cl.x).toBeGreaterThan(ahead.Cl.x);

  await click(page, 'button', 'Reset');
  for (const { x, y } of Object.values(await placesIn(page))) {
    const box = (await page.getByRole('application').boundingBox())!;
    await page.getByRole('application').click({ position: { x: x * box.width, y: y * box.height } });
    await settled(page);
  }
  expect(await fact(page, 'Distance 3–4')).toBe('3.0000 Å');
  expect(await fact(page, 'Angle 2–3–4')).toBe('90.00 °');
  expect(await fact(page, 'Dihedral 1–2–3–4')).toBe('-90.00 °');
  expect(await page.getByText('as drawn').count()).toBe(0);
  expect(await page.getByRole('group', { name: 'Neighbours' }).innerText()).toMatch(/3 Cl\s+3\.0000\s+2 N\s+4\.2426/);
  await expectSound(page);
});

test('a link keeps the camera, and a saved picture has its legend', async () => {
  const page = await open(await site.runUrl(chainRun.name, '/structure'));
  const first = await placesIn(page);
  await page.getByRole('application').dragTo(page.getByRole('application'), {
    sourcePosition: { x: 100, y: 100 },
    targetPosition: { x: 250, y: 160 },
  });
  const turned = await placesIn(page);
  expect(Math.abs(turned.O.x - first.O.x)).toBeGreaterThan(0.02);
  await page.reload();
  const reloaded = await placesIn(page);
  for (const element of Object.keys(COLOURS))
    expect(Math.hypot(reloaded[element].x - turned[element].x, reloaded[element].y - turned[element].y)).toBeLessThan(
      0.003,
    );

  const saved = decode(await download(page, 'PNG'));
  expect(saved.width).toBe(2008);
  for (const isIts of Object.values(COLOURS))
    expect(pixelsIn(saved, isIts, [1 - 300 / saved.height, 1]).count).toBeGreaterThan(2000);
});

test('a crystal has arrows, colours, polyhedra and isosurfaces', async () => {
  const page = await open(await site.runUrl('mno-afm', '/structure'));
  const count = async (isIts) => pixelsIn(await canvasOf(page), isIts, ABOVE_LEGEND).count;
  const isBlue = (r, g, b) => b > r + 60 && g > r + 30;
  expect(await legendOf(page)).toContain('Spin up; Spin down; (longest 4.77 μB)');
  expect(await count(isBlue)).toBeGreaterThan(1000);
  await click(page, 'button', 'None');
  expect(await count(isBlue)).toBe(0);
  await choose(page, 'Colour by', 'Moment');
  expect(await legendOf(page)).toContain('Moment (μB) from −4.77 to 4.77');
  expect(await count(isBlue)).toBeGreaterThan(1000);
  await choose(page, 'Colour by', 'Bader charge');
  const { bader } = await site.select('mno-afm', 'bader { charges }');
  expect(await legendOf(page)).toContain(`to ${Math.max(...bader.charges.map(Math.abs)).toPrecision(3)}`);
  await choose(page, 'Colour by', 'Species');
  const isEmpty = (r, g, b) => r + g + b === 3 * 255;
  await click(page, 'button', 'Look along z');
  const empty = await count(isEmpty);
  await click(page, 'button', 'Mn');
  expect(await count(isEmpty)).toBeLessThan(0.9 * empty);

  await page.goto(await site.runUrl('mno-afm', '/density?grid=spin&picture=isosurface'));
  await settled(page);
  expect(await count(isBlue)).toBeGreaterThan(1000);
  await enter(page, 'Level', '5');
  expect(await count(isBlue)).toBe(0);
});

test('two images of one atom are measured as they are drawn', async () => {
  const page = await open(await site.runUrl('mno-afm', '/structure?atoms=1,1&images=0_0_0,1_0_0'));
  const { structure } = await site.select('mno-afm', 'structure { cell { lengths } }');
  expect(await fact(page, 'Distance as drawn')).toBe(`${structure.cell.lengths[0].toFixed(4)} Å`);
});

test('a supercell is measured and downloaded, and a large one is shown by a region', async () => {
  const page = await open(await site.runUrl('mno-afm', '/structure'));
  await enter(page, 'Repeats along a', '2');
  expect(await card(page, 'Atoms').locator('tbody tr').count()).toBe(16);
  await enter(page, 'Picked atoms', '1 10');
  const { structure } = await site.select('mno-afm', 'structure { supercell(repeats: [2, 1, 1]) { positions } }');
  const { positions } = structure.supercell;
  const apart = Math.hypot(...[0, 1, 2].map((axis) => positions[27 + axis] - positions[axis]));
  expect([await fact(page, 'Distance 1–10'), await fact(page, 'Distance as drawn')]).toEqual([
    '3.1432 Å',
    `${apart.toFixed(4)} Å`,
  ]);
  await click(page, 'button', 'Structure…');
  await choose(page, 'Format', 'XYZ');
  expect((await download(page, 'mno-afm.xyz')).toString()).toMatch(/^16\n/);

  await page.goto(await site.runUrl('mno-afm', '/structure?a=30&b=30&c=30&side=12'));
  await settled(page);
  expect(await page.getByRole('note').innerText()).toMatch(/Of 216,000 atoms, \d+ lie in a cube of 12 Å/);
  await expectSound(page);
});

test('a relaxation has each of its geometries, with forces', async () => {
  const page = await open(await site.runUrl('water-relax', '/structure?arrows=force&atoms=1,2'));
  await choose(page, 'Geometry', 'Initial');
  const { structure } = await site.select('water-relax', 'structure(at: INITIAL) { distance(atoms: [1, 2]) }');
  expect(await fact(page, 'Distance 1–2')).toBe(`${structure.distance.toFixed(4)} Å`);
  expect(await card(page, 'Bond lengths').innerText()).toContain(structure.distance.toFixed(5));
});

test.each([
  ['water-relax', '/structure', /at=step-[1-9]/],
  ['si-md-npt', '/frames?every=10', /step=80/],
])('%s plays to its end, with displacements', async (name, view, end) => {
  const page = await open(await site.runUrl(name, view));
  await choose(page, 'Colour by', 'Displacement');
  await page.getByRole('button', { name: 'Play' }).click();
  await page.waitForURL(end);
  await settled(page);
  const { displacements } = await site.select(name, 'displacements { max }');
  expect(await legendOf(page)).toContain(`Displacement (Å) from 0 to ${Number(displacements.max.toPrecision(3))}`);
  await expectSound(page);
});

test('100,000 atoms are drawn whole, and turn', async () => {
  const page = await open(await site.runUrl('si-md-npt', '/structure?a=24&b=24&c=22'));
  expect(await card(page, 'Structure').getByRole('note').count()).toBe(0);
  expect(await card(page, 'Atoms').locator('tbody tr').count()).toBe(100);
  const isSilicon = (r, g, b) => r > b + 20;
  await click(page, 'button', 'Look along z');
  const square = pixelsIn(await canvasOf(page), isSilicon, ABOVE_LEGEND);
  expect(square.x).toBeCloseTo(0.5, 1);
  await page.getByRole('application').press('ArrowRight');
  await settled(page);
  expect(pixelsIn(await canvasOf(page), isSilicon, ABOVE_LEGEND).count).toBeGreaterThan(1.1 * square.count);
});
