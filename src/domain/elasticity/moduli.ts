// The moduli of a polycrystal: the mean of Voigt's and Reuss's bounds. Hill, Proc. Phys. Soc. A 65, 349 (1952).

import { EigenvalueDecomposition, inverse, Matrix as Dense } from 'ml-matrix';

export interface Moduli {
  readonly bulkModulus: number;
  readonly shearModulus: number;
  readonly youngModulus: number;
  readonly poissonRatio: number;
}

/** 6×6 in Voigt's form, with null for a constant that is not known. */
export type Stiffness = readonly (readonly (number | null)[])[];

/** Whether some strain lowers the energy, as far as the known constants tell. */
export function isUnstable(stiffness: Stiffness): boolean {
  const known: number[] = [];
  for (const at of stiffness.keys()) if ([...known, at].every((other) => stiffness[at][other] !== null)) known.push(at);
  if (known.length === 0) return false;
  const part = new Dense(known.map((i) => known.map((j) => stiffness[i][j]!)));
  return new EigenvalueDecomposition(part, { assumeSymmetric: true }).realEigenvalues.some((value) => value <= 0);
}

/** The sums of the normal, the mixed and the shear entries. */
function sumsOf(matrix: Dense): number[] {
  const sum = (entryOf: (axis: number) => number): number => entryOf(0) + entryOf(1) + entryOf(2);
  return [sum((i) => matrix.get(i, i)), sum((i) => matrix.get(i, (i + 1) % 3)), sum((i) => matrix.get(i + 3, i + 3))];
}

/** Null unless every constant is known and the crystal is stable. */
export function moduliOf(stiffness: Stiffness): Moduli | null {
  if (stiffness.flat().includes(null) || isUnstable(stiffness)) return null;
  const matrix = new Dense(stiffness as number[][]);
  const [[c11, c12, c44], [s11, s12, s44]] = [sumsOf(matrix), sumsOf(inverse(matrix))];
  const bulk = ((c11 + 2 * c12) / 9 + 1 / (s11 + 2 * s12)) / 2;
  const shear = ((c11 - c12 + 3 * c44) / 15 + 15 / (4 * s11 - 4 * s12 + 3 * s44)) / 2;
  return {
    bulkModulus: bulk,
    shearModulus: shear,
    youngModulus: (9 * bulk * shear) / (3 * bulk + shear),
    poissonRatio: (3 * bulk - 2 * shear) / (6 * bulk + 2 * shear),
  };
}
