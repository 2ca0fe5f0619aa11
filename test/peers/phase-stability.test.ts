import { expect, it } from 'vitest';
import { convexHull } from '../../src/domain/stability/hull.js';
import { sketch } from '../domain/comparison/runs.js';
import { python } from '../support/python.js';

it("has the hull, and the products, of ASE's PhaseDiagram for two to five elements", () => {
  const systems = python(`
import numpy
from ase.phasediagram import PhaseDiagram
random = numpy.random.default_rng(7)
result = []
for size in 2, 2, 3, 3, 3, 4, 4, 5:
    symbols = ['Li', 'Mg', 'O', 'S', 'Zn'][:size]
    counts = [row for row in [*numpy.eye(size, dtype=int), *random.integers(0, 5, (15 * size, size))] if row.sum()]
    chemical = random.uniform(-20, -1, size)
    formations = [0 if (row > 0).sum() == 1 and at < size else row.sum() * random.uniform(-0.03 * ((row > 0).sum() - 1), 0.02) for at, row in enumerate(counts)]
    references = [({symbol: int(n) for symbol, n in zip(symbols, row) if n}, each) for row, each in zip(counts, formations)]
    diagram = PhaseDiagram(references, verbose=False)
    phases = []
    for row, (atoms, formation) in zip(counts, references):
        energy, indices, amounts = diagram.decompose(**atoms)
        shares = {str(index): amount * counts[index].sum() / row.sum() for index, amount in zip(indices, amounts) if amount > 1e-9}
        formula = ''.join(f'{symbol}{n}' for symbol, n in atoms.items())
        phases.append([formula, formation + row @ chemical, formation / row.sum(), (formation - energy) / row.sum(), shares])
    result.append(phases)`) as [string, number, number, number, Record<string, number>][][];
  expect(systems.flat().length).toBeGreaterThan(400);
  for (const phases of systems) {
    const { entries } = convexHull(phases.map(([formula, energy], at) => sketch(String(at), { formula, energy })));
    for (const [at, [, , formation, above, shares]] of phases.entries()) {
      const { formationEnergyPerAtom, energyAboveHull, stable, decomposition } = entries[at];
      expect(formationEnergyPerAtom).toBeCloseTo(formation, 12);
      expect(energyAboveHull).toBeCloseTo(above, 10);
      const products = stable ? [[String(at), 1]] : decomposition.map(({ name, fraction }) => [name, fraction]);
      expect(Object.fromEntries(products)).toEqual(
        Object.fromEntries(Object.entries(shares).map(([name, share]) => [name, expect.closeTo(share, 9)])),
      );
    }
  }
});
