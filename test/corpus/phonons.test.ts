import { join } from 'node:path';
import { expect, it } from 'vitest';
import { testDatabase } from '../support/database.js';
import { largestGap } from '../support/phonons.js';
import { SHARED } from '../support/scratch.js';

const db = await testDatabase(
  ['methods/si-phonons', 'methods/water-vibrations', 'runs/si-eos'].map((path) => join(SHARED, 'corpus', path)),
);
const compare = async (namePrefix: string, selection: string) =>
  (await db.query(`{ compare(where: { namePrefix: "${namePrefix}" }) { ${selection} } }`)).compare;

it("gives silicon phonopy's frequencies, with or without the undisplaced run", async () => {
  for (const prefix of ['si-phonons/', 'si-phonons/disp', 'si-phonons/disp-002']) {
    const { phonons } = await compare(prefix, 'phonons(sumRule: false) { modes(point: "X") { modes { frequency } } }');
    const found = phonons.modes.modes.map(({ frequency }: any) => frequency);
    expect(largestGap(found, [3.636, 3.636, 13.352, 13.352, 16.1, 16.1])).toBeLessThan(0.002);
  }
});

it('imposes the sum rule on silicon, and gives its primitive cell and thermal properties', async () => {
  const { phonons, asGiven } = await compare(
    'si-phonons/',
    `asGiven: phonons(sumRule: false) { frequencies(q: [0, 0, 0]) }
    phonons { notes frequencies(q: [0, 0, 0]) primitive { formula } thermal(temperature: 300) { freeEnergy entropy heatCapacity } }`,
  );
  const [error] = asGiven.frequencies;
  expect(asGiven.frequencies[5]).toBeCloseTo(17.551, 2);
  expect(phonons.notes.join()).toContain(`sum rule by ${(-error).toFixed(2)} THz`);
  expect(largestGap(phonons.frequencies, [0, 0, 0, 17.551, 17.551, 17.551])).toBeLessThan(0.001);
  expect(phonons.primitive.formula).toBe('Si2');
  expect(largestGap(Object.values<number>(phonons.thermal), [8.079, 37.472, 37.747])).toBeLessThan(0.25);
});

it('gives water three vibrations, and their zero-point energy', async () => {
  const { phonons } = await compare(
    'water-vibrations/',
    'phonons { overview { zeroPointEnergy modes { frequency isRigid } } }',
  );
  const found = phonons.overview.modes.filter(({ isRigid }: any) => !isRigid).map(({ frequency }: any) => frequency);
  expect(largestGap(found, [46.18, 84.61, 93.16])).toBeLessThan(0.15);
  expect(phonons.overview.zeroPointEnergy).toBeCloseTo(((46.18 + 84.61 + 93.16) * 4.135668e-3) / 2, 3);
});

it('names what the runs of one atom of water leave open', async () => {
  await expect(compare('water-vibrations/1', 'phonons { notes }')).rejects.toThrow(
    'missing: atom 2 (H) along x and y and z; atom 3 (H) along x and y and z.',
  );
});

it('is offered only for displacements', async () => {
  const isOffered = async (prefix: string) =>
    (await compare(prefix, 'analyses { name }')).analyses.some(({ name }: any) => name === 'phonons');
  expect(await Promise.all(['si-phonons/', 'water-vibrations/', 'si-eos/'].map(isOffered))).toEqual([
    true,
    true,
    false,
  ]);
});
