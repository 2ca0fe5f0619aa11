import { expect, it } from 'vitest';
import { zoneLabeller } from '../../src/domain/spectra/zone-labels.js';
import { python } from '../support/python.js';

it("names the special points as ASE does, whatever the cell's vectors and their orientation", () => {
  const cases = python(`
import numpy
from ase.lattice import FCC, BCC, HEX, RHL, BCT
from scipy.spatial.transform import Rotation
random = numpy.random.default_rng(4)
result = []
for lattice in [FCC(10.3), BCC(5.4), HEX(4.65, 20), RHL(7, 57), BCT(5.4, 5.5)] * 8:
    change = numpy.eye(3)
    if lattice.name == 'HEX':
        change[0, 1] = random.integers(2)
    else:
        for step in range(3):
            row, other = random.permutation(3)[:2]
            change[row] += random.choice([-1, 1]) * change[other]
    change = change[random.permutation(3)]
    cell = (change @ lattice.tocell() @ Rotation.random(random_state=random).as_matrix()).round(5)
    points = lattice.get_special_points()
    names = ['Γ' if name == 'G' else name if lattice.name in ('FCC', 'BCC', 'HEX') else None for name in points]
    fractions = [(change @ point).round(4) for point in points.values()]
    result.append([cell, fractions + [change @ [0.1, 0.1, 0]], names + [None]])`);
  expect(cases).toHaveLength(40);
  for (const [cell, points, names] of cases) expect(points.map(zoneLabeller(cell))).toEqual(names);
});
