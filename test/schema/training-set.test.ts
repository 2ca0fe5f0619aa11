import { cpSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { testDatabase } from '../support/database.js';
import { EXAMPLES, scratchFolder } from '../support/scratch.js';

const HYDROGEN = join(import.meta.dirname, '../fixtures/hydrogen');
const again = join(scratchFolder(), 'again');
cpSync(join(EXAMPLES, 'water-relax'), again, { recursive: true });
const db = await testDatabase([
  ...['si-eos', 'water-relax', 'si-md-npt', 'si-bands'].map((name) => join(EXAMPLES, name)),
  ...['ms-scf', 'static-none'].map((name) => join(HYDROGEN, name)),
  again,
]);

async function counts(names: string[], args = 'stride: 1') {
  const runs = await Promise.all(names.map(async (name) => (await db.select(name, 'id')).id));
  const fields = 'count testCount duplicates unconverged incomplete notes';
  return (
    await db.query(`query ($runs: [ID!]) { compare(runs: $runs) { trainingSet(${args}) { ${fields} } } }`, { runs })
  ).compare.trainingSet;
}

it('takes each step of a relaxation once, and counts what it leaves out', async () => {
  // No file has the forces of the first of the four steps of water-relax, nor those of static-none.
  expect(await counts(['water-relax', 'again', 'si-bands', 'ms-scf', 'static-none'])).toMatchObject({
    count: 3,
    duplicates: 3,
    unconverged: 2,
    incomplete: 3,
  });
});

it('takes every n-th frame', async () => {
  expect(await counts(['si-md-npt'], 'stride: 7')).toMatchObject({ count: Math.ceil(41 / 7), incomplete: 0 });
});

it('splits by run, the same way whatever the order of the runs', async () => {
  const names = ['water-relax', 'si-eos/a9.90', 'si-eos/a10.05', 'si-eos/a10.20'];
  const seen = new Set<number>();
  await fc.assert(
    fc.asyncProperty(fc.nat(1000), fc.shuffledSubarray(names, { minLength: 4 }), async (seed, shuffled) => {
      const args = `testFraction: 0.25, seed: ${seed}`;
      const { testCount } = await counts(names, args);
      seen.add(testCount);
      expect((await counts(shuffled, args)).testCount).toBe(testCount);
      expect((await counts(names, `${args}, part: TRAIN`)).count).toBe(6 - testCount);
    }),
    { seed: 1, numRuns: 12 },
  );
  expect(seen).toEqual(new Set([1, 3]));
});

it('warns where settings differ', async () => {
  expect((await counts(['si-eos/a9.90', 'si-md-npt'])).notes).toContainEqual(
    expect.stringMatching(/^The runs differ in/),
  );
});
