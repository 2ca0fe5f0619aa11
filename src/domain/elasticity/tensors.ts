// Symmetric tensors as six numbers in Voigt's order: xx, yy, zz, yz, xz, xy. Shears carry a factor √2 (Mandel's form), with
// which a rotation is an orthogonal 6×6 matrix.

import { EigenvalueDecomposition, Matrix as Dense } from 'ml-matrix';
import { determinant, IDENTITY, matrixOf, multiply, type Matrix } from '../math/matrix.js';
import { add, cross, dot, norm, normalise, scale } from '../math/vector.js';
import { PAIRS, rotationOf } from './strains.js';

export const WEIGHTS = [1, 1, 1, Math.SQRT2, Math.SQRT2, Math.SQRT2];

/** The 21 places on and over the diagonal of a 6×6 matrix. */
export const UPPER = PAIRS.flatMap((_, i) => [...PAIRS.keys()].slice(i).map((j) => [i, j] as const));

/** What takes a tensor's six numbers to those along the rows of `axes`. */
export function rotationOfSix(axes: Matrix): Dense {
  return new Dense(
    PAIRS.map(([i, j], row) =>
      PAIRS.map(
        ([k, l], column) => (WEIGHTS[row] * WEIGHTS[column] * (axes[i][k] * axes[j][l] + axes[i][l] * axes[j][k])) / 2,
      ),
    ),
  );
}

export function rotated(stiffness: Dense, rotation: Dense): Dense {
  return rotation.mmul(stiffness).mmul(rotation.transpose());
}

/** An orthonormal basis of the stiffness matrices that every rotation of a point group leaves as they are. */
export function invariantStiffnesses(rotations: readonly Matrix[]): Dense[] {
  const units = UPPER.map(([i, j]) => {
    const size = i === j ? 1 : Math.SQRT1_2;
    return Dense.zeros(6, 6).set(i, j, size).set(j, i, size);
  });
  const rowsOf = (matrices: readonly Dense[]): Dense => new Dense(matrices.map((each) => each.to1DArray()));
  const images = Dense.zeros(units.length, 36);
  for (const rotation of rotations.map((each) => rotationOfSix(rotationOf(each))))
    images.add(rowsOf(units.map((unit) => rotated(unit, rotation))));
  const projector = images.mmul(rowsOf(units).transpose()).div(rotations.length);
  const symmetric = Dense.add(projector, projector.transpose()).div(2);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(symmetric, { assumeSymmetric: true });
  return [...realEigenvalues.keys()]
    .filter((at) => realEigenvalues[at] > 0.5)
    .map((at) =>
      units.reduce((sum, unit, place) => sum.add(Dense.mul(unit, eigenvectorMatrix.get(place, at))), Dense.zeros(6, 6)),
    );
}

/** The edges of a cubic crystal's cube, from its point group; x, y and z where those are its edges. */
export function cubeAxes(rotations: readonly Matrix[]): Matrix {
  const proper = rotations.map((each) => matrixOf((row) => scale(each[row], Math.sign(determinant(each)))));
  const withTrace = (trace: number): Matrix[] =>
    proper.filter((each) => Math.abs(each[0][0] + each[1][1] + each[2][2] - trace) < 0.3);
  const quarterTurns = withTrace(1);
  const halfTurns = quarterTurns.length > 0 ? quarterTurns.map((each) => multiply(each, each)) : withTrace(-1);
  // A half turn about n is 2nn − 1.
  const edges = halfTurns.map((turn) =>
    normalise(turn.map((row, at) => add(row, IDENTITY[at])).reduce((a, b) => (norm(b) > norm(a) ? b : a))),
  );
  if (edges.every((edge) => edge.some((part) => Math.abs(part) > 1 - 1e-4))) return IDENTITY;
  const second = edges.find((edge) => Math.abs(dot(edge, edges[0])) < 0.5)!;
  return rotationOf([edges[0], second, cross(edges[0], second)]);
}
