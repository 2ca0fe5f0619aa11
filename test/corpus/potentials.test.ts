import { chmodSync, cpSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { testDatabase } from '../support/database.js';
import { largestDifference } from '../support/grids.js';
import { scratchFolder, SHARED } from '../support/scratch.js';

const corpus = (path: string) => join(SHARED, 'corpus', path);
const SLABS = ['wf-al100', 'wf-al100-2proc'];
const { select, ingest, query } = await testDatabase([
  ...SLABS.map((name) => corpus(`methods/${name}`)),
  corpus('runs/si-static'),
]);
const LEVELS = 'workFunction { value axis notes sides { value } } results(names: ["workFunction"]) { number }';

test.each(SLABS)('%s has a work function of 5.4049 eV, also as a named result', async (name) => {
  const value = expect.closeTo(5.4049, 4);
  expect(await select(name, LEVELS)).toEqual({
    workFunction: { value, axis: 'C', notes: [], sides: null },
    results: [{ number: value }],
  });
});

test('the electrostatic potential is the sum of two others, and the total of zeros is null', async () => {
  const average = '{ planarAverage(axis: C) { values } }';
  const { es, har, ps, total } = await select(
    'wf-al100',
    `es: potential ${average} har: potential(kind: HARTREE) ${average} ps: potential(kind: PSEUDOPOTENTIAL) ${average}
     total: potential(kind: TOTAL) { min }`,
  );
  const sum = har.planarAverage.values.map((value: number, at: number) => value + ps.planarAverage.values[at]);
  expect(largestDifference(es.planarAverage.values, sum)).toBeLessThan(1e-10);
  expect(total).toBeNull();
});

test('the macroscopic average of the grid is that of the work function', async () => {
  const { potential, workFunction } = await select(
    'wf-al100',
    'potential { macroscopicAverage(axis: C, period: 2.03) { values } } workFunction(period: 2.03) { macroscopicAverage }',
  );
  expect(largestDifference(potential.macroscopicAverage.values, workFunction.macroscopicAverage)).toBeLessThan(1e-10);
});

test('a crystal has neither', async () => {
  expect(await select('si-static', 'potential { min } workFunction { value }')).toEqual({
    potential: null,
    workFunction: null,
  });
});

test('a purge of the locps files takes nothing away', async () => {
  const folder = join(scratchFolder(), 'purged');
  cpSync(corpus('methods/wf-al100'), folder, { recursive: true });
  chmodSync(folder, 0o755);
  await ingest([folder]);
  const all = `${LEVELS} grids { name integral }`;
  const before = await select('purged', all);
  for (const file of readdirSync(folder)) if (file.startsWith('locps')) rmSync(join(folder, file));
  await ingest([folder]);
  expect(before.grids).toHaveLength(5);
  expect(await select('purged', all)).toEqual(before);
});

test('the named result goes with the potential, and with no other grid', async () => {
  const { id } = await select('wf-al100', 'id');
  const without = async (grid: string) => {
    await query(`mutation { dropResults(id: "${id}", results: ["grid:${grid}"]) { __typename } }`);
    return (await select('wf-al100', LEVELS)).results.flatMap(({ number }: any) => number ?? []);
  };
  expect(await without('locpsHar')).toEqual([expect.closeTo(5.4049, 4)]);
  expect(await without('locpsES')).toEqual([]);
});
