import { badInput } from '../errors.js';
import { angleBetween, cross, dot, norm, scale, type Vector } from '../math/vector.js';

/** The angle where two steps of a chain of atoms meet. */
export function angleOfChain(first: Vector, second: Vector): number {
  if (Math.min(norm(first), norm(second)) < 1e-9) throw badInput('Two of those atoms coincide, so they make no angle.');
  return angleBetween(scale(first, -1), second);
}

/** IUPAC's torsion angle of three steps of a chain, in (−π, π]: positive when clockwise seen along the middle step. */
export function dihedralOfChain(first: Vector, middle: Vector, last: Vector): number {
  const near = cross(first, middle);
  const far = cross(middle, last);
  if (norm(near) <= 1e-9 * norm(first) * norm(middle) || norm(far) <= 1e-9 * norm(middle) * norm(last)) {
    throw badInput('Three of those atoms lie on a line, so they make no dihedral angle.');
  }
  const angle = Math.atan2(norm(middle) * dot(first, far), dot(near, far));
  return angle <= -Math.PI + 1e-12 ? Math.PI : angle;
}
