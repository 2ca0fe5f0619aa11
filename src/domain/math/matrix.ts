import { cross, dot, scale, vectorOf, type Vector } from './vector.js';

/** Three rows. Vectors are rows too, and multiply from the left. */
export type Matrix = readonly [Vector, Vector, Vector];

export const IDENTITY: Matrix = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export function matrixOf(row: (index: number) => Vector): Matrix {
  return [row(0), row(1), row(2)];
}

export function determinant(m: Matrix): number {
  return dot(m[0], cross(m[1], m[2]));
}

export function transpose(m: Matrix): Matrix {
  return matrixOf((row) => vectorOf((column) => m[column][row]));
}

export function invert(m: Matrix): Matrix {
  const factor = 1 / determinant(m);
  return transpose(matrixOf((row) => scale(cross(m[(row + 1) % 3], m[(row + 2) % 3]), factor)));
}

/** v · m */
export function apply(v: Vector, m: Matrix): Vector {
  return [
    v[0] * m[0][0] + v[1] * m[1][0] + v[2] * m[2][0],
    v[0] * m[0][1] + v[1] * m[1][1] + v[2] * m[2][1],
    v[0] * m[0][2] + v[1] * m[1][2] + v[2] * m[2][2],
  ];
}

export function multiply(a: Matrix, b: Matrix): Matrix {
  return matrixOf((row) => apply(a[row], b));
}

/** v · m for every row of a flat x, y, z list. `target` may be `flat` itself. */
export function applyToAll(
  flat: Float64Array,
  m: Matrix,
  target: Float64Array = new Float64Array(flat.length),
): Float64Array {
  const [[ax, ay, az], [bx, by, bz], [cx, cy, cz]] = m;
  for (let at = 0; at < flat.length; at += 3) {
    const u = flat[at];
    const v = flat[at + 1];
    const w = flat[at + 2];
    target[at] = u * ax + v * bx + w * cx;
    target[at + 1] = u * ay + v * by + w * cy;
    target[at + 2] = u * az + v * bz + w * cz;
  }
  return target;
}
