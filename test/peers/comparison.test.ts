import { expect, it } from 'vitest';
import { Displacements } from '../../src/domain/comparison/displacements.js';
import { fitEos } from '../../src/domain/comparison/eos-fit.js';
import { EOS_MODELS } from '../../src/domain/comparison/eos-models.js';
import { Cell } from '../../src/domain/structure/cell.js';
import { Structure } from '../../src/domain/structure/structure.js';
import { python } from '../support/python.js';

it("fits noisy energies as SciPy does with ASE's forms, standard errors included", () => {
  const cases = python(`
import numpy
from ase import eos
from scipy.optimize import curve_fit
random = numpy.random.default_rng(4)
result = []
for trial in range(20):
    truth = [0, random.uniform(0.2, 2), random.uniform(3, 6), random.uniform(20, 400)]
    volumes = truth[3] * (random.uniform(0.9, 1.05) + numpy.linspace(-0.1, 0.1, random.integers(6, 14)))
    clean = eos.vinet(volumes, *truth)
    energies = clean + random.normal(0, 0.002 * numpy.ptp(clean), len(volumes))
    fits = []
    for form in eos.birchmurnaghan, eos.murnaghan, eos.vinet:
        best, covariance = curve_fit(form, volumes, energies + 1, numpy.add(truth, [1, 0, 0, 0]), xtol=1e-14, ftol=1e-14)
        fits.append([best - [901, 0, 0, 0], numpy.sqrt(numpy.diag(covariance))])
    result.append([volumes, energies - 900, fits])`);
  const keys = ['energy', 'bulkModulus', 'bulkModulusDerivative', 'volume'] as const;
  expect(cases).toHaveLength(20);
  for (const [volumes, energies, fits] of cases) {
    for (const [which, model] of EOS_MODELS.entries()) {
      const fit = fitEos(model, volumes, energies);
      const [best, errors] = fits[which];
      for (const [at, key] of keys.entries()) {
        expect(Math.abs(fit[key] - best[at]), `${model} ${key}`).toBeLessThan(1e-3 * errors[at]);
        expect(fit.standardErrors![key] / errors[at]).toBeCloseTo(1, 2);
      }
    }
  }
});

it("takes the same images as ASE's find_mic in a triclinic cell", () => {
  const { cell, from, to, vectors } = python(`
import numpy
from ase.geometry import find_mic
cell = numpy.array([[7.0, 0, 0], [11, 6, 0], [-4, 9, 8]])
first, second = numpy.random.default_rng(1).uniform(-20, 20, (2, 200, 3))
result = {'cell': cell, 'from': first, 'to': second, 'vectors': find_mic(second - first, cell)[0].ravel()}`);
  const [first, second] = [from, to].map((positions) =>
    Structure.of(
      positions.map((at: number[]) => ['Si', at]),
      new Cell(cell),
    ),
  );
  expect([...new Displacements(first, second).vectors]).toEqual(
    vectors.map((value: number) => expect.closeTo(value, 9)),
  );
});
