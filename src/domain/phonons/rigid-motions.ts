import type { ComplexMatrix } from '../math/hermitian.js';
import { IDENTITY } from '../math/matrix.js';
import { cross, scale, subtract, vectorAt, type Vector } from '../math/vector.js';

/** In bohr: atoms that lie this near a line, on average, are a linear molecule. */
const LINEAR = 0.02;

const dot = (a: Float64Array, b: Float64Array): number => a.reduce((sum, value, at) => sum + value * b[at], 0);

/** Orthonormal and weighted by the roots of the masses: three translations, and for a molecule its rotations. */
export function rigidMotions(positions: Float64Array, masses: readonly number[], canRotate: boolean): Float64Array[] {
  const weighted = (motion: (site: number) => Vector): Float64Array =>
    Float64Array.from(masses.flatMap((mass, site) => scale(motion(site), Math.sqrt(mass))));
  const arm = (site: number): Vector => subtract(vectorAt(positions, site), vectorAt(positions, 0));
  const least = LINEAR ** 2 * masses.reduce((a, b) => a + b);
  let rest = [
    ...IDENTITY.map((axis) => weighted(() => axis)),
    ...(canRotate ? IDENTITY.map((axis) => weighted((site) => cross(axis, arm(site)))) : []),
  ];
  const motions: Float64Array[] = [];
  for (;;) {
    const next = motions.length < 3 ? rest[motions.length] : rest.reduce((a, b) => (dot(b, b) > dot(a, a) ? b : a));
    const square = dot(next, next);
    if (square < least) return motions;
    const unit = next.map((value) => value / Math.sqrt(square));
    motions.push(unit);
    rest = rest.map((each) => {
      const share = dot(each, unit);
      return each.map((value, at) => value - share * unit[at]);
    });
  }
}

/** The product of the real part of a Hermitian matrix, from its lower triangle, and a vector. */
function times({ size, re }: ComplexMatrix, vector: Float64Array): Float64Array {
  return vector.map((_, i) =>
    vector.reduce((sum, value, j) => sum + value * re[Math.max(i, j) * size + Math.min(i, j)], 0),
  );
}

/** Makes each of the motions a mode of no frequency of a real matrix. */
export function projectOut(matrix: ComplexMatrix, motions: readonly Float64Array[]): void {
  const { size, re } = matrix;
  for (const motion of motions) {
    const image = times(matrix, motion);
    const stiffness = dot(motion, image);
    for (let i = 0; i < size; i++)
      for (let j = 0; j <= i; j++)
        re[i * size + j] += motion[i] * (stiffness * motion[j] - image[j]) - image[i] * motion[j];
  }
}
