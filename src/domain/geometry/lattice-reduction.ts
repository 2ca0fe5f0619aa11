import { add, dot, scale, subtract, type Vector } from '../math/vector.js';

/**
 * The shortest basis of the lattice that one to three vectors span (Minkowski's). In it, a sphere meets few
 * periodic images however steeply the given cell is sheared.
 */
export function reduceBasis(vectors: readonly Vector[]): Vector[] {
  const basis = [...vectors];
  for (let shortened = true; shortened;) {
    shortened = false;
    for (const [index, vector] of basis.entries()) {
      const others = basis.filter((_, other) => other !== index);
      const shorter = shorten(vector, latticeSteps(others));
      if (shorter === vector) continue;
      basis[index] = shorter;
      shortened = true;
    }
  }
  return basis;
}

/** The sums of the vectors with coefficients −1, 0 and 1, one of each ± pair. */
export function latticeSteps(basis: readonly Vector[]): Vector[] {
  return basis.reduce<Vector[]>(
    (steps, vector) => [...steps, vector, ...steps.flatMap((step) => [add(step, vector), subtract(step, vector)])],
    [],
  );
}

/**
 * Subtracts multiples of `steps` while that shortens the vector. With the steps of a reduced basis the result is the
 * shortest there is. A vector that only ties with another image is returned itself.
 */
export function shorten(vector: Vector, steps: readonly Vector[]): Vector {
  let best = vector;
  for (let shortened = true; shortened;) {
    shortened = false;
    for (const step of steps) {
      const projection = dot(best, step) / dot(step, step);
      if (!(Math.abs(projection) > 0.5 + 1e-11)) continue;
      const candidate = subtract(best, scale(step, Math.round(projection)));
      if (!(dot(candidate, candidate) < dot(best, best))) continue;
      best = candidate;
      shortened = true;
    }
  }
  return best;
}
