import { badInput } from '../errors.js';
import { IDENTITY, matrixOf, multiply, type Matrix } from '../math/matrix.js';
import { cross, norm, normalise, vectorOf, type Vector } from '../math/vector.js';
import type { Orbital } from './orbital.js';

/** Its rows are what the three axes become in a right-handed turn about one of them. */
function turnAbout(axis: number, angle: number): Matrix {
  const entry = (row: number, column: number): number => {
    if (row === axis || column === axis) return IDENTITY[row][column];
    if (row === column) return Math.cos(angle);
    return column === (row + 1) % 3 ? Math.sin(angle) : -Math.sin(angle);
  };
  return matrixOf((row) => vectorOf((column) => entry(row, column)));
}

function isParallel(a: Vector, b: Vector): boolean {
  return !(norm(cross(a, b)) > 1e-9 * norm(a) * norm(b));
}

/** Rows: the orbital's own x, y and z. */
export function axesOf({ zAxis, xAxis, rotation }: Orbital): Matrix {
  const z = zAxis ?? IDENTITY[2];
  const x = xAxis ?? (isParallel(z, IDENTITY[0]) ? IDENTITY[1] : IDENTITY[0]);
  if (isParallel(z, x))
    throw badInput('`zAxis` and `xAxis` have to be two different directions, and neither may be 0.');
  const y = normalise(cross(z, x));
  const frame: Matrix = [cross(y, normalise(z)), y, normalise(z)];
  return (rotation ?? []).reduce((axes: Matrix, angle, axis) => multiply(turnAbout(axis, angle), axes), frame);
}
