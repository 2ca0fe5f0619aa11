import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Cell } from '../../src/domain/structure/cell.js';
import { Structure } from '../../src/domain/structure/structure.js';
import { ANGSTROM_PER_BOHR, toUnit } from '../../src/domain/units.js';
import { atomList, cellVectors } from '../support/arbitraries.js';
import { python } from '../support/python.js';

it('agrees with ASE on distances, angles, dihedrals, coordination and density', () => {
  const samples = fc.sample(
    fc.tuple(
      atomList.filter(({ length }) => length >= 4),
      cellVectors,
    ),
    40,
  );
  const expected = python(
    `
from ase import Atoms, units
from ase.neighborlist import neighbor_list
import numpy
result = []
for atoms, cell in data:
    a = Atoms([s for s, _ in atoms], [p for _, p in atoms], cell=cell, pbc=True)
    dihedral = a.get_dihedral(0, 1, 2, 3, mic=True)
    density = a.get_masses().sum() / units.kg * 1e27 / (a.get_volume() * ${ANGSTROM_PER_BOHR} ** 3)
    counts = numpy.bincount(neighbor_list('i', a, 5.0), minlength=len(a))
    result.append([a.get_distance(0, 1, mic=True), a.get_angle(0, 1, 2, mic=True), (dihedral + 180) % 360 - 180, density, *counts])`,
    samples,
  );
  for (const [at, [atoms, vectors]] of samples.entries()) {
    const structure = Structure.of(atoms, new Cell(vectors));
    expect([
      structure.distance([1, 2]),
      toUnit(structure.angle([1, 2, 3]), 'DEGREE'),
      toUnit(structure.dihedral([1, 2, 3, 4]), 'DEGREE'),
      toUnit(structure.massDensity, 'GRAM_PER_CUBIC_CENTIMETRE'),
      ...structure.coordinationNumbers({ cutoff: 5 }),
    ]).toEqual(expected[at].map((value: number) => expect.closeTo(value, 6)));
  }
});
