import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Displacements } from '../../../src/domain/comparison/displacements.js';
import { add, type Vector } from '../../../src/domain/math/vector.js';
import { Cell } from '../../../src/domain/structure/cell.js';
import { Structure } from '../../../src/domain/structure/structure.js';
import { codesOf } from './runs.js';

const SHEARED = new Cell([
  [9, 0, 0],
  [25, 8, 0],
  [-3, 14, 10],
]);
const cube = (side: number) => Cell.orthorhombic(side, side, side);
const silicon = (positions: Vector[], cell: Cell | null) =>
  Structure.of(
    positions.map((at) => ['Si', at]),
    cell,
  );
const vector = (size: number) => {
  const component = fc.double({ min: -size, max: size, noNaN: true });
  return fc.tuple(component, component, component);
};
const moves = fc.array(fc.tuple(vector(40), vector(0.8)), { minLength: 1, maxLength: 8 });

it('finds the moves of atoms that were then wrapped into a sheared cell', () => {
  fc.assert(
    fc.property(moves, (atoms) => {
      const from = silicon(
        atoms.map(([at]) => at),
        SHEARED,
      );
      const to = silicon(
        atoms.map(([at, move]) => add(at, move)),
        SHEARED,
      ).wrapped();
      const { vectors, rmsd } = new Displacements(from, to);
      const expected = atoms.flatMap(([, move]) => move);
      expect([...vectors]).toEqual(expected.map((value) => expect.closeTo(value, 9)));
      expect(rmsd).toBeCloseTo(Math.hypot(...expected) / Math.sqrt(atoms.length), 9);
    }),
  );
});

it('takes out any shift of the whole, even one of half the cell', () => {
  fc.assert(
    fc.property(moves, fc.oneof(vector(30), fc.constant([5, 5, 5] as const)), (atoms, shift) => {
      const from = silicon(
        atoms.map(([at]) => at),
        cube(10),
      );
      const to = silicon(
        atoms.map(([at, move]) => add(add(at, move), shift)),
        cube(10),
      ).wrapped();
      const mean = [0, 1, 2].map((axis) => atoms.reduce((sum, [, move]) => sum + move[axis], 0) / atoms.length);
      const expected = atoms.flatMap(([, move]) => move.map((value, axis) => expect.closeTo(value - mean[axis], 9)));
      expect([...new Displacements(from, to, { removeDrift: true }).vectors]).toEqual(expected);
    }),
  );
});

it('sees no move in a pure strain, and says that the cells differ', () => {
  const strained = new Displacements(silicon([[9, 5, 1]], cube(10)), silicon([[18, 10, 2]], cube(20)));
  expect(strained.max).toBeCloseTo(0, 12);
  expect(codesOf(strained.warnings)).toEqual(['DIFFERENT_CELL']);
});

it('takes no images without a cell, and ranks the atoms', () => {
  const from = silicon(
    [
      [0, 0, 0],
      [1, 0, 0],
      [2, 0, 0],
    ],
    null,
  );
  const moved = new Displacements(
    from,
    silicon(
      [
        [0, 1, 0],
        [1, 90, 0],
        [2, 0, 1],
      ],
      null,
    ),
  );
  expect(moved.largest(2)).toMatchObject([
    { number: 2, distance: 90 },
    { number: 1, vector: [0, 1, 0] },
  ]);
  expect([moved.largest(0).length, moved.largest(9).length]).toEqual([0, 3]);
});

it('refuses atoms that cannot be paired by number', () => {
  const pair = (first: string, second: string) =>
    Structure.of(
      [
        [first, [0, 0, 0]],
        [second, [2, 0, 0]],
      ],
      cube(10),
    );
  expect(() => new Displacements(pair('Mn', 'O'), pair('O', 'Mn'))).toThrow(/same order/);
  expect(() => new Displacements(pair('Si', 'Si'), silicon([[0, 0, 0]], null))).toThrow(/2 and 1 atoms/);
  expect(codesOf(new Displacements(pair('Si', 'Si'), pair('Si', 'P')).warnings)).toEqual(['DIFFERENT_ELEMENTS']);
});
