import { expect, test } from 'vitest';
import { writeStructure } from '../../src/formats/structure/write.js';
import { displaced, SALT } from '../phonons/springs.js';
import { scratchFolder, writeFiles } from '../support/scratch.js';
import { choose, click, enter, expectSound, fact, launch, testSite } from './browser.js';

const salt = SALT.supercell([2, 2, 2]);
const fileOf = (row: number) =>
  Buffer.concat([...writeStructure(displaced(salt, row, [0.02, 0, 0]), 'EXTXYZ')].map((piece) => Buffer.from(piece)));
const folder = scratchFolder();
writeFiles(folder, { 'sodium.extxyz': fileOf(0), 'chlorine.extxyz': fileOf(4) });
const open = await launch();
const site = await testSite([`${folder}/sodium.extxyz`, `${folder}/chlorine.extxyz`]);

test('displaced runs get their phonons, and a mode can be chosen and played', async () => {
  const { runs } = await site.query('{ runs { nodes { id } } }');
  const page = await open(`${site.url}/compare?runs=${runs.nodes.map(({ id }) => id).join()}`);
  await click(page, 'link', 'Dispersion');
  expect(await fact(page, 'Primitive cell')).toBe('ClNa');
  await click(page, 'link', 'Modes');
  await enter(page, 'Point', 'X');
  const { compare } = await site.query(
    '{ compare(where: {}) { phonons { modes(point: "X") { modes { frequency } } } } }',
  );
  await choose(page, 'Mode', `2: ${compare.phonons.modes.modes[1].frequency.toFixed(2)} THz`);
  expect(page.url()).toContain('mode=2');
  await expectSound(page);
  await page.getByRole('button', { name: 'Play' }).click();
  expect(await page.getByRole('button', { name: 'Pause' }).count()).toBe(1);
});
