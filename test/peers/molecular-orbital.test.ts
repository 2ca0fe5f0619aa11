import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { conquestdb } from '../support/cli.js';
import { testDatabase } from '../support/database.js';
import { python } from '../support/python.js';
import { scratchFolder } from '../support/scratch.js';

// ψ = √0.7 · 3d(x²−y²) on Cu + √0.3 · 2p(x) on O, from the textbook's formulas. With this sign the lobes that face each other cancel.
const folder = scratchFolder();
const { density } = python(
  `
import numpy as np
n, side, cu, o = 48, 14.0, np.array([5.2, 7.1, 6.9]), np.array([8.8, 7.1, 6.9])
points = np.stack(np.meshgrid(*[np.arange(n) * side / n] * 3, indexing='ij'), -1)
def about(site):
    d = (points - site + side / 2) % side - side / 2
    return d[..., 0], d[..., 1], np.linalg.norm(d, axis=-1)
x, y, r = about(cu)
d = 9 ** 3.5 / (81 * np.sqrt(2 * np.pi)) * (x * x - y * y) * np.exp(-9 * r / 3)
x, y, r = about(o)
p = 4.5 ** 2.5 / (4 * np.sqrt(2 * np.pi)) * x * np.exp(-4.5 * r / 2)
density = (np.sqrt(0.7) * d + np.sqrt(0.3) * p) ** 2
with open(data, 'w') as out:
    out.write('CuO\\nNumPy\\n2 0 0 0\\n')
    for step in np.eye(3) * side / n: out.write('%d %.12f %.12f %.12f\\n' % (n, *step))
    for z, site in [(29, cu), (8, o)]: out.write('%d 0 %f %f %f\\n' % (z, *site))
    np.savetxt(out, density.reshape(-1, 6), '%.9e')
result = dict(density=density.ravel())`,
  join(folder, 'cuo.cube'),
);
const { location } = await testDatabase([join(folder, 'cuo.cube')]);

const run = (line: string, ...orbitals: string[]) =>
  conquestdb([...line.split(' '), ...orbitals.flatMap((each) => ['--orbital', each]), '--db', location], {
    cwd: folder,
  });
const START = ['atoms=1 shape=dx2-y2 charge=7 mo=1', 'atoms=2 shape=px charge=6 mo=1 signs=-'];

test('a coherent fit finds the weights, the charges and the sign of a Cu d plus O p orbital', () => {
  const fit = JSON.parse(run('show cuo.cube fit --mask Cu:1.2 --mask 2:1 --json', ...START).stdout);
  expect(fit.parameters.map(({ value }) => value)).toEqual([0.7, 9, 0.3, 4.5].map((each) => expect.closeTo(each, 5)));
  expect(fit.parameters.map(({ share }) => share)).toEqual([
    expect.closeTo(0.7, 5),
    null,
    expect.closeTo(0.3, 5),
    null,
  ]);
  expect([fit.converged, fit.notes]).toEqual([true, []]);
  const signs = fit.orbitals.map(({ fittedOrbitals }) => Number(/signs=(\S+)/.exec(fittedOrbitals)![1]));
  expect(signs[0] * signs[1]).toBe(1);
}, 120_000);

test('the fitted model is written over the whole cell', () => {
  expect(run('export cuo.cube fit --mask 1,2 -o model.npy', ...START).status).toBe(0);
  const file = readFileSync(join(folder, 'model.npy'));
  const errors = density.map((value, at) => Math.abs(file.readDoubleLE(128 + 8 * at) - value));
  expect(errors.reduce((most, each) => Math.max(most, each))).toBeLessThan(1e-6);
}, 120_000);
