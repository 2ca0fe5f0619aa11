import fc from 'fast-check';
import { determinant, multiply, type Matrix } from '../../src/domain/math/matrix.js';
import type { Vector } from '../../src/domain/math/vector.js';
import { Cell } from '../../src/domain/structure/cell.js';
import { Structure } from '../../src/domain/structure/structure.js';

/** Spread evenly, where `fc.double` would crowd around 0. */
export const between = (min: number, max: number) =>
  fc.noBias(fc.integer({ min: 0, max: 1_000_003 })).map((step) => min + ((max - min) * step) / 1_000_003);

export const vectorWithin = (size: number) =>
  fc.tuple(between(-size, size), between(-size, size), between(-size, size));

/** Triclinic, of either hand, from 1.5 to 20 bohr along each axis. */
export const cellVectors = fc
  .tuple(
    vectorWithin(0.45),
    vectorWithin(0.45),
    vectorWithin(0.45),
    fc.array(between(1.5, 20), { minLength: 3, maxLength: 3 }),
    fc.boolean(),
  )
  .map(([a, b, c, lengths, mirrored]) =>
    [a, b, c].map((row, i) => row.map((value, j) => (i === j ? 1 : value) * lengths[i] * (mirrored ? -1 : 1))),
  )
  .map((rows) => rows as unknown as Matrix)
  .filter((rows) => Math.abs(determinant(rows)) > 4);

/** The same lattice, described by steeply sheared vectors. */
export function sheared(vectors: Matrix, [p, q, r]: Vector) {
  const shear: Matrix = [
    [1, 0, 0],
    [p, 1, 0],
    [q, r, 1],
  ];
  return multiply(shear, vectors);
}

export const atomList = fc.array(fc.tuple(fc.constantFrom('Si', 'O', 'H'), vectorWithin(14)), {
  minLength: 1,
  maxLength: 14,
});

/** Periodic along all axes, some, or none; or with no cell. */
export const anyStructure = fc
  .tuple(
    atomList,
    cellVectors,
    fc.oneof(
      fc.constant([true, true, true] as const),
      fc.tuple(fc.boolean(), fc.boolean(), fc.boolean()),
      fc.constant(null),
    ),
  )
  .map(([atoms, vectors, periodic]) => Structure.of(atoms, periodic && new Cell(vectors, periodic)));
