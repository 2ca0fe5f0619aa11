import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { testDatabase } from '../support/database.js';
import { scratchFolder } from '../support/scratch.js';

// The second job started from the first one's coord_next.dat.
const job = (number: number) => join(import.meta.dirname, '../fixtures/continued-relaxation', String(number));
const printedEnergies = (number: number) =>
  [...readFileSync(join(job(number), 'Conquest_out'), 'utf8').matchAll(/GeomOpt - Iter.* E: +(\S+)/g)].map(
    ([, energy]) => expect.closeTo(Number(energy), 5),
  );

async function drawn(jobs: number[], allVersions = true) {
  const folder = join(scratchFolder(), 'water');
  const db = await testDatabase();
  for (const number of jobs) {
    cpSync(job(number), folder, { recursive: true });
    await db.ingest([folder]);
  }
  const selection = `relaxationFigure(allVersions: ${allVersions}) { export(format: CSV) { text notes } }`;
  const { text, notes } = (await db.select('water', selection)).relaxationFigure.export;
  const rows: string[][] = text
    .trim()
    .split('\n')
    .slice(1)
    .map((row: string) => row.split(','));
  return { energies: rows.map((row) => Number(row[1])), versions: rows.map((row) => row[3]), notes };
}

it('draws the steps of the jobs that lead up to the last, as their logs print them', async () => {
  const [first, second] = [printedEnergies(1), printedEnergies(2)];
  expect(await drawn([1, 2])).toEqual({
    energies: [...first, ...second],
    versions: [...first.map(() => '1'), ...second.map(() => '2')],
    notes: [],
  });
  expect((await drawn([1, 2], false)).energies).toEqual(second);
});

it('leaves out the jobs before one that started from the beginning again', async () => {
  expect(await drawn([1, 2, 1])).toMatchObject({
    energies: printedEnergies(1),
    notes: [expect.stringContaining('water@1, water@2')],
  });
});
