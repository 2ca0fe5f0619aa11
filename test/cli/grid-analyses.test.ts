import { join } from 'node:path';
import { expect, test } from 'vitest';
import { conquestdb } from '../support/cli.js';
import { testDatabase } from '../support/database.js';
import { EXAMPLES } from '../support/scratch.js';

const db = await testDatabase([join(EXAMPLES, 'mno-afm')]);
const run = (line: string, ...more: string[]) => conquestdb([...line.split(' '), ...more, '--db', db.location]);
const show = (line: string, ...more: string[]) => JSON.parse(run(`show mno-afm ${line} --json`, ...more).stdout);

test("lists a run's grids, whose spins add up to its electrons", () => {
  const { gridSummaries, 'electronCount.expected': electrons } = show('grids');
  const integrals = Object.fromEntries(gridSummaries.map(({ name, integral }) => [name, integral]));
  expect(integrals.chden_up + integrals.chden_dn).toBeCloseTo(electrons, 1);
  expect(integrals['spin-density']).toBeCloseTo(integrals.chden_up - integrals.chden_dn, 8);
});

test('a mask of several sites holds what their spheres do, and so does F(0)', () => {
  const { integrals } = show('integrals --spin difference --atoms 1').table[0];
  const [{ re }] = show('structure-factors --spin difference --mask 1,2:1.1 --hkl 0,0,0').reflections;
  expect(re / 2 / integrals).toBeCloseTo(1, 1);
  expect(show('density --spin difference --mask 1,2:1.1').integral).toBeCloseTo(re, 8);
  const { table } = show('profile --spin difference --around 1 --radius 1.1 --points 1');
  expect(table[0].valuesOrNull / integrals).toBeCloseTo(1, 4);
});

test("a Gaussian model's form factor is exp(−q²σ²/2)", () => {
  const { table } = show('form-factor --around 1 --q-max 3 --points 4 --model', 'atoms=1 width=0.4');
  expect(table.map(({ values }) => values)).toEqual(
    [0, 1, 2, 3].map((q) => expect.closeTo(Math.exp(-0.08 * q * q), 4)),
  );
});

test('a poor fit says so', () => {
  const { notes } = show('fit --vary amplitude --orbital', 'atoms=1 width=0.2');
  expect(notes).toContainEqual(expect.stringContaining('under half of the variance'));
});

test.each([
  ['show mno-afm density --mask Cu', 'no Cu atom'],
  ['show mno-afm fit --orbital size=2', '"size=2" is not part of an orbital'],
  ['plot mno-afm fourier --radius 1 --no-cuts --no-diverging', '--radius needs --around or --centre'],
])('%s is refused', (line, message) => {
  expect(run(line).stderr).toContain(message);
});
