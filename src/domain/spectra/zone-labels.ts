import type { Matrix } from '../math/matrix.js';
import { dot, norm, type Vector } from '../math/vector.js';

const SAME = 1e-6;

/** By the axes along which the point is at ½: a counts 1, b 2 and c 4. */
const ORTHORHOMBIC = ['Γ', 'X', 'Y', 'S', 'Z', 'U', 'T', 'R'];
/** By how many axes are at ½. */
const CUBIC = ['Γ', 'X', 'M', 'R'];
/** By whether the unique axis is at ½, and then by how many of the others are. */
const TETRAGONAL = [
  ['Γ', 'X', 'M'],
  ['Z', 'R', 'A'],
];

/**
 * The name of a special point in the zone of the cell as it was calculated, which for a supercell is not the zone of
 * the crystal. Only cells with right angles have any but Γ.
 */
export function zoneLabel(fractional: Vector, lattice: Matrix | null): string | null {
  const halves = fractional.map((value) => Math.round(2 * Math.abs(value)));
  if (halves.some((half, axis) => half > 1 || Math.abs(Math.abs(fractional[axis]) - half / 2) > SAME)) return null;
  const count = halves[0] + halves[1] + halves[2];
  if (count === 0) return 'Γ';
  if (!lattice) return null;
  const others = [0, 1, 2].map((axis) => [lattice[(axis + 1) % 3], lattice[(axis + 2) % 3]]);
  if (others.some(([u, v]) => Math.abs(dot(u, v)) > SAME * norm(u) * norm(v))) return null;
  const isSquare = others.map(([u, v]) => Math.abs(norm(u) - norm(v)) <= SAME * norm(u));
  if (isSquare.every(Boolean)) return CUBIC[count];
  const unique = isSquare.indexOf(true);
  if (unique >= 0) return TETRAGONAL[halves[unique]][count - halves[unique]];
  return ORTHORHOMBIC[halves[0] + 2 * halves[1] + 4 * halves[2]];
}
