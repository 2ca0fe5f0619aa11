import { cross, dot, norm, normalise, scale, vectorAt, type Vector } from '../math/vector.js';
import type { AtomProperties } from '../structure/atom-columns.js';

/** Of the longest vector; files give as few as four decimals. */
const COLLINEAR_TOLERANCE = 1e-3;

/**
 * The moments that x, y, z vectors stand for. Vectors along one line also give signed moments, up being towards +z,
 * or for a line in the xy plane towards +y, else +x.
 */
export function momentsOfVectors(vectors: Float64Array): Pick<AtomProperties, 'moments' | 'momentVectors'> {
  const count = vectors.length / 3;
  if (vectors.every((value, at) => at % 3 === 2 || !value)) {
    return { moments: Float64Array.from({ length: count }, (_, atom) => vectors[3 * atom + 2]), momentVectors: null };
  }
  let longest: Vector = [0, 0, 0];
  for (let atom = 0; atom < count; atom++) {
    if (norm(vectorAt(vectors, atom)) > norm(longest)) longest = vectorAt(vectors, atom);
  }
  const line = normalise(longest);
  const up = scale(line, Math.sign(line.findLast((value) => Math.abs(value) > COLLINEAR_TOLERANCE) ?? 1));
  const moments = new Float64Array(count);
  for (let atom = 0; atom < count; atom++) {
    const vector = vectorAt(vectors, atom);
    if (norm(cross(vector, up)) > COLLINEAR_TOLERANCE * norm(longest)) return { moments: null, momentVectors: vectors };
    moments[atom] = dot(vector, up);
  }
  return { moments, momentVectors: vectors };
}
