import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { toUnit } from '../../src/domain/units.js';
import { testDatabase } from '../support/database.js';
import { largestDifference } from '../support/grids.js';
import { SHARED } from '../support/scratch.js';

const corpus = (path: string) => join(SHARED, 'corpus', path);
const { select } = await testDatabase([corpus('runs/mno-afm'), corpus('runs/si-static')]);

const column = (file: string, at: number) =>
  readFileSync(corpus(`methods/mno-afm-bader/${file}`), 'utf8')
    .split('\n')
    .slice(2, 10)
    .map((line) => Number(line.trim().split(/\s+/)[at]));
const [total, up, volumes] = [column('total.txt', 4), column('up.txt', 4), column('total.txt', 6)];

test("MnO has the charges, moments and volumes of the Henkelman group's weight method", async () => {
  const { bader } = await select('mno-afm', 'bader { electrons charges moments volumes notes }');
  expect(largestDifference(bader.electrons, total)).toBeLessThan(1e-3);
  expect(
    largestDifference(
      bader.charges,
      total.map((own, atom) => (atom < 4 ? 15 : 6) - own),
    ),
  ).toBeLessThan(1e-3);
  expect(
    largestDifference(
      bader.moments,
      up.map((own, atom) => 2 * own - total[atom]),
    ),
  ).toBeLessThan(1e-3);
  expect(
    largestDifference(
      bader.volumes,
      volumes.map((own) => toUnit(own, 'CUBIC_ANGSTROM')),
    ),
  ).toBeLessThan(3e-3);
  expect(bader.notes).toEqual([]);
});

test('spin up in the basins of the total is theirs too', async () => {
  const { density } = await select('mno-afm', 'density(spin: UP) { bader(reference: "total") { integrals } }');
  expect(largestDifference(density.bader.integrals, up)).toBeLessThan(1e-3);
});

test("silicon's density peaks in its bonds, which is warned of", async () => {
  const { bader } = await select('si-static', 'bader { moments notes }');
  expect(bader.moments).toBeNull();
  expect(bader.notes.join()).toContain('no maximum at atoms 1 (Si)');
});
