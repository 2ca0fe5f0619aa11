import { badInput } from '../errors.js';
import { norm, subtract, vectorAt, type Vector } from '../math/vector.js';
import type { Composition } from './composition.js';
import type { Structure } from './structure.js';

/** Whether the species that have atoms are the same, whatever their numbers and counts. */
export function haveSameSpecies(a: Composition, b: Composition): boolean {
  const [first, second] = [a, b].map(({ species, counts }) => species.filter((_, at) => counts[at] > 0));
  return (
    first.every((each) => second.some((other) => each.equals(other))) &&
    second.every((each) => first.some((other) => each.equals(other)))
  );
}

/** Whether atom for atom the species are the same, wherever the atoms are and however the species are numbered. */
export function haveSameAtoms(a: Structure, b: Structure): boolean {
  if (a.atomCount !== b.atomCount) return false;
  const known: boolean[][] = a.species.map(() => []);
  return a.speciesIndices.every((place, row) => {
    const other = b.speciesIndices[row];
    return (known[place][other] ??= a.species[place].equals(b.species[other]));
  });
}

/** The same atoms in the same cell, each within `tolerance` bohr of its counterpart or of an image of it. */
export function areEqual(a: Structure, b: Structure, tolerance: number): boolean {
  if (!(tolerance >= 0)) throw badInput('`tolerance` cannot be negative.');
  const isSmall = (difference: Vector): boolean => norm(difference) <= tolerance;
  const [cell, other] = [a.cell, b.cell];
  const isSameCell =
    cell && other
      ? cell.vectors.every(
          (row, axis) => isSmall(subtract(row, other.vectors[axis])) && cell.periodic[axis] === other.periodic[axis],
        )
      : cell === other;
  if (!isSameCell || !haveSameAtoms(a, b)) return false;
  return a.speciesIndices.every((_, row) => {
    const difference = subtract(vectorAt(a.positions, row), vectorAt(b.positions, row));
    return isSmall(difference) || (cell !== null && isSmall(cell.minimumImage(difference)));
  });
}
