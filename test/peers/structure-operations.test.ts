import { expect, test } from 'vitest';
import { Cell, Structure } from '../../src/library/structures.js';
import { python } from '../support/python.js';

test("supercells are ASE's", () => {
  const cell = new Cell([
    [5, 0.3, 0],
    [-1, 6, 0.2],
    [0.5, 1, 7],
  ]);
  const structure = Structure.of(
    [
      ['Ga', [0.1, 0.2, 0.3]],
      ['As', [2, 3, 4]],
    ],
    cell,
  );
  const matrix = [
    [2, 1, 0],
    [-1, 1, 1],
    [0, -3, 2],
  ];
  const [repeated, general] = python(
    `from ase import Atoms
from ase.build import make_supercell
atoms = Atoms('GaAs', positions=data['positions'], cell=data['cell'], pbc=True)
result = [atoms.repeat((2, 3, 2)).positions.ravel(), make_supercell(atoms, data['matrix']).positions]`,
    { positions: [...structure.atoms()].map(({ position }) => position), cell: cell.vectors, matrix },
  );
  expect([...structure.supercell([2, 3, 2]).positions]).toEqual(repeated.map((x: number) => expect.closeTo(x, 10)));
  const sorted = (rows: (readonly number[])[]) => rows.map((row) => row.map((x) => Math.round(1e6 * x)).join()).sort();
  expect(sorted([...structure.transform(matrix).atoms()].map(({ position }) => position))).toEqual(sorted(general));
});
