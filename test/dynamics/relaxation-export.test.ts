import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { testDatabase } from '../support/database.js';
import { EXAMPLES } from '../support/scratch.js';

const database = await testDatabase(['water-relax', 'mno-afm'].map((name) => join(EXAMPLES, name)));

const valuesOf = (text: string, key: string) =>
  [...text.matchAll(new RegExp(` ${key}=(\\S+)`, 'g'))].map(([, value]) => Number(value));
const textOf = async (name: string, args = '') =>
  (await database.select(name, `exportRelaxation${args} { text }`)).exportRelaxation?.text;

test('a relaxation is written with the steps and energies of its log', async () => {
  const log = readFileSync(join(EXAMPLES, 'water-relax/relax.log'), 'utf8');
  const logged = [...log.matchAll(/GeomOpt - Iter: +(\d+).* E: +(\S+)/g)];
  const text = await textOf('water-relax');
  expect(logged.length).toBeGreaterThan(2);
  expect(valuesOf(text, 'step')).toEqual(logged.map(([, step]) => Number(step)));
  expect(valuesOf(text, 'energy')).toEqual(logged.map(([, , energy]) => expect.closeTo(Number(energy), 4)));
  // CONQUEST's trajectory.xyz has forces for every geometry but the start.
  expect(text.match(/forces:R:3/g).length).toBe(logged.length - 1);
});

test('a window and a format are taken, and a static run has no such file', async () => {
  expect(valuesOf(await textOf('water-relax', '(window: { from: 1, to: 3, stride: 2 })'), 'step')).toEqual([1, 3]);
  expect(await textOf('water-relax', '(format: XSF, window: { to: 1 })')).toContain('ANIMSTEPS 2\n');
  await expect(textOf('water-relax', '(window: { from: 900 })')).rejects.toThrow(
    'No geometry is stored in that window',
  );
  expect(await textOf('mno-afm')).toBeUndefined();
});
