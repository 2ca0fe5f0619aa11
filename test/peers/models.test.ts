import { expect, it } from 'vitest';
import { packagePath } from '../../src/package.js';
import { testDatabase } from '../support/database.js';
import { python } from '../support/python.js';

it("fits the Mn moment of MnO as SciPy's curve_fit does", async () => {
  const db = await testDatabase([packagePath('examples/mno-afm')]);
  const { density } = await db.select(
    'mno-afm',
    `density(spin: DIFFERENCE) {
      shape values
      mask(keep: [{ atom: 1, radius: 1.1 }]) {
        fit(orbitals: [{ atoms: [1], shape: D_SHELL, effectiveCharge: 8 }]) { rSquared pointCount parameters { value uncertainty } }
      }
    }`,
  );
  const expected = python(
    `
import numpy, scipy.optimize
axes = [numpy.fft.fftfreq(n) * side for n, side in zip(data['shape'], [8.4, 8.4, 8.46])]
r = numpy.linalg.norm(numpy.meshgrid(*axes, indexing='ij'), axis=0).ravel()
inside = r <= 1.1 / 0.52917721067
y = numpy.array(data['values'])[inside]
def shell(r, moment, z):
    return moment * (2 * z / 3) ** 7 / 720 * r ** 4 * numpy.exp(-2 * z * r / 3) / (4 * numpy.pi)
best, covariance = scipy.optimize.curve_fit(shell, r[inside], y, [4, 8])
result = dict(best=best, errors=numpy.diag(covariance) ** 0.5, count=len(y), r2=1 - ((y - shell(r[inside], *best)) ** 2).mean() / y.var())`,
    density,
  );
  expect(density.mask.fit).toEqual({
    pointCount: expected.count,
    rSquared: expect.closeTo(expected.r2, 6),
    parameters: [0, 1].map((at) => ({
      value: expect.closeTo(expected.best[at], 4),
      uncertainty: expect.closeTo(expected.errors[at], 5),
    })),
  });
});
