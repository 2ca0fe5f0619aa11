import { join } from 'node:path';
import { decode } from 'fast-png';
import { describe, expect, test } from 'vitest';
import { withoutCationBonds, withWholeMolecules } from '../../web/src/structure/bonding.js';
import { EXAMPLES, scratchFolder, writeFiles } from '../support/scratch.js';
import {
  choose,
  click,
  download,
  enter,
  expectSound,
  fact,
  launch,
  SOFTWARE_WEBGL,
  settled,
  testSite,
} from './browser.js';

// Seen from any of x, y and z, each atom is clear of the others. They make a right angle, and a dihedral of 90°.
const CHAIN = '4\n\nO 0 -3 0\nN 0 0 0\nCl 3 0 0\nS 3 0 3\n';
const chain = join(writeFiles(scratchFolder(), { 'chain.xyz': CHAIN }), 'chain.xyz');
const site = await testSite([chain, join(EXAMPLES, 'mno-afm'), join(EXAMPLES, 'water-relax')]);
const [chainRun] = (await site.query('{ runs(where: { kinds: [IMPORTED] }) { nodes { name } } }')).runs.nodes;
const browsers = { WebGL: await launch(SOFTWARE_WEBGL), 'no WebGL': await launch() };

const COLOURS = {
  O: (r, g, b) => r > 150 && g < 50 && b < 50,
  N: (r, g, b) => b > 150 && r < 70,
  Cl: (r, g, b) => g > 150 && r < 60 && b < 60,
  S: (r, g, b) => r > 150 && g > 150 && b < 70,
};

/** Where each element's colour lies in the picture that the view downloads, as shares of its width and height. */
async function placesIn(page) {
  const { width, height, data, channels } = decode(await download(page, 'PNG'));
  const placeOf = (isIts) => {
    let [x, y, count] = [0, 0, 0];
    for (let at = 0; at < width * height; at++)
      if (isIts(data[at * channels], data[at * channels + 1], data[at * channels + 2]))
        [x, y, count] = [x + (at % width), y + at / width, count + 1];
    return { x: x / count / width, y: y / count / height };
  };
  return Object.fromEntries(Object.entries(COLOURS).map(([element, isIts]) => [element, placeOf(isIts)]));
}

describe.each(Object.entries(browsers))('with %s', (name, open) => {
  test('atoms are drawn the right way round, and clicking them measures', async () => {
    const page = await open(await site.runUrl(chainRun.name, '/structure'));
    expect(await page.locator('canvas.flat').count()).toBe(name === 'WebGL' ? 0 : 1);
    await click(page, 'button', 'Look along z');
    const above = await placesIn(page);
    expect([above.O.x < above.S.x, above.O.y > above.N.y]).toEqual([true, true]);
    await click(page, 'button', 'Look along x');
    const ahead = await placesIn(page);
    expect([ahead.O.x < ahead.Cl.x, ahead.S.y < ahead.Cl.y]).toEqual([true, true]);
    await page.getByRole('application').press('ArrowRight');
    expect((await placesIn(page)).Cl.x).toBeGreaterThan(ahead.Cl.x);

    await click(page, 'button', 'Reset');
    const box = (await page.getByRole('application').boundingBox())!;
    for (const { x, y } of Object.values(await placesIn(page))) {
      await page.mouse.click(box.x + x * box.width, box.y + y * box.height);
      await settled(page);
    }
    expect(await fact(page, 'Distance 3–4')).toBe('3.0000 Å');
    expect(await fact(page, 'Angle 2–3–4')).toBe('90.00 °');
    expect(await fact(page, 'Dihedral 1–2–3–4')).toBe('-90.00 °');
    expect(await page.getByText('as drawn').count()).toBe(0);
    expect(await page.getByRole('group', { name: 'Neighbours' }).innerText()).toMatch(/3 Cl\s+3\.0000\s+2 N\s+4\.2426/);
    await expectSound(page);
  });

  test('spin arrows and isosurfaces are drawn', async () => {
    const page = await open(await site.runUrl('mno-afm', '/structure'));
    expect(await page.locator('.explorer').innerText()).toContain('The longest arrow is 4.77 μB');
    const withArrows = await download(page, 'PNG');
    await click(page, 'button', 'None');
    expect(withArrows.equals(await download(page, 'PNG'))).toBe(false);
    await page.goto(await site.runUrl('mno-afm', '/density?grid=spin&picture=isosurface'));
    await settled(page);
    const withSurfaces = await download(page, 'PNG');
    await enter(page, 'Level', '5');
    expect(withSurfaces.equals(await download(page, 'PNG'))).toBe(false);
  });
});

test('a supercell is measured and downloaded, and a large one is shown by a region', async () => {
  const page = await browsers.WebGL(await site.runUrl('mno-afm', '/structure'));
  await enter(page, 'Repeats along a', '2');
  await click(page, 'button', 'Pick atom 16');
  expect(await page.getByRole('complementary').innerText()).toMatch(/atom 16/i);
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
  const page = await browsers.WebGL(await site.runUrl('water-relax', '/structure?arrows=force&atoms=1,2'));
  await choose(page, 'Geometry', 'Initial');
  const { structure } = await site.select('water-relax', 'structure(at: INITIAL) { distance(atoms: [1, 2]) }');
  expect(await fact(page, 'Distance 1–2')).toBe(`${structure.distance.toFixed(4)} Å`);
});

describe('bonding', () => {
  const atomAt = (x: number, covalentRadius = 0.7) => ({ position: [x, 0, 0], species: { covalentRadius } }) as any;
  const bond = (from: number, to: number, x: number) => ({ from, to, vector: [x, 0, 0] });

  test('a molecule across the cell’s face is made whole, and an endless chain stays', () => {
    const xs = (bonds) =>
      withWholeMolecules([atomAt(0.5), atomAt(1.5), atomAt(9.5)], bonds).map(({ position }) => position[0]);
    expect(xs([bond(0, 1, 1), bond(0, 2, -1)])).toEqual([0.5, 1.5, -0.5]);
    expect(xs([bond(0, 1, 1), bond(0, 2, -1), bond(1, 2, 8)])).toEqual([0.5, 1.5, 9.5]);
  });

  test('bonds between metal atoms are left out only where both are bonded to a non-metal', () => {
    const atoms = [atomAt(0, 1.4), atomAt(3, 1.4), atomAt(1.5)];
    const [metal, first, second] = [bond(0, 1, 3), bond(0, 2, 1.5), bond(1, 2, -1.5)];
    expect(withoutCationBonds(atoms, [metal, first])).toEqual([metal, first]);
    expect(withoutCationBonds(atoms, [metal, first, second])).toEqual([first, second]);
  });
});
