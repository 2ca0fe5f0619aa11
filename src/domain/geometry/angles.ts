import { badInput } from '../errors.js';
import { angleBetween, cross, dot, norm, scale, type Vector } from '../math/vector.js';
import type { Structure } from '../structure/structure.js';

/** From each atom to the nearest image of the next. */
function chain(structure: Structure, atoms: readonly number[], length: number, quantity: string): Vector[] {
  if (atoms.length !== length) throw badInput(`${quantity} takes ${length} atoms, not ${atoms.length}.`);
  return atoms.slice(1).map((to, step) => structure.displacement(atoms[step], to));
}

export function distanceBetween(structure: Structure, atoms: readonly number[]): number {
  return norm(chain(structure, atoms, 2, 'A distance')[0]);
}

export function angleAt(structure: Structure, atoms: readonly number[]): number {
  const [first, second] = chain(structure, atoms, 3, 'An angle');
  if (Math.min(norm(first), norm(second)) < 1e-9) throw badInput('Two of those atoms coincide, so they make no angle.');
  return angleBetween(scale(first, -1), second);
}

/** IUPAC's torsion angle of four atoms, in (−π, π]: positive when clockwise seen along the middle bond. */
export function dihedralAt(structure: Structure, atoms: readonly number[]): number {
  const [first, middle, last] = chain(structure, atoms, 4, 'A dihedral angle');
  const near = cross(first, middle);
  const far = cross(middle, last);
  if (norm(near) <= 1e-9 * norm(first) * norm(middle) || norm(far) <= 1e-9 * norm(middle) * norm(last)) {
    throw badInput('Three of those atoms lie on a line, so they make no dihedral angle.');
  }
  const angle = Math.atan2(norm(middle) * dot(first, far), dot(near, far));
  return angle <= -Math.PI + 1e-12 ? Math.PI : angle;
}
