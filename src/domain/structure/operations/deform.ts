import { badInput, requirePositive } from '../../errors.js';
import { applyToAll, determinant, IDENTITY, matrixOf, multiply, transpose, type Matrix } from '../../math/matrix.js';
import { add, cross, dot, normalise, scale, vectorOf } from '../../math/vector.js';
import { Cell } from '../cell.js';
import type { Structure } from '../structure.js';
import { requireMatrix, requireVector } from './checks.js';
import { NO_TOTALS } from './rows.js';
import { requireCell } from './supercell.js';

/** Every position and cell vector r becomes r · map. */
function deform(structure: Structure, map: Matrix): Structure {
  const { cell, positions } = structure;
  return structure.with({
    ...NO_TOTALS,
    cell: cell && new Cell(multiply(cell.vectors, map), cell.periodic),
    positions: applyToAll(positions, map),
  });
}

export function strain(structure: Structure, tensor: readonly (readonly number[])[]): Structure {
  const epsilon = transpose(requireMatrix(tensor, '`tensor`'));
  const map = matrixOf((row) => add(IDENTITY[row], epsilon[row]));
  if (!(determinant(map) > 0) || map.some((row, axis) => row[axis] <= 0)) {
    throw badInput('That strain flattens or inverts the structure. It is a change: 0.01 stretches by 1%.');
  }
  return deform(structure, map);
}

/** One factor for all lengths, or one for each cell vector. */
export function scaleLengths(structure: Structure, factors: number | readonly number[]): Structure {
  const each = typeof factors === 'number' ? [factors, factors, factors] : requireVector(factors, '`factors`');
  const stretch = matrixOf((axis) => scale(IDENTITY[axis], requirePositive(each[axis], 'A scale factor')));
  if (each.every((factor) => factor === 1)) return structure;
  if (typeof factors === 'number') return deform(structure, stretch);
  const { inverse, vectors } = requireCell(structure, 'Scaling each cell vector');
  return deform(structure, multiply(multiply(inverse, stretch), vectors));
}

export function scaleToVolume(structure: Structure, volume: number): Structure {
  const ratio = requirePositive(volume, '`volume`') / requireCell(structure, 'Scaling to a volume').volume;
  return scaleLengths(structure, Math.cbrt(ratio));
}

export function translate(structure: Structure, vector: readonly number[]): Structure {
  const shift = requireVector(vector, '`vector`');
  return structure.with({ ...NO_TOTALS, positions: structure.positions.map((value, at) => value + shift[at % 3]) });
}

/** In the middle of a new orthorhombic cell, with `vacuum` bohr between the outermost atoms and each face. */
export function box(structure: Structure, vacuum: number): Structure {
  requirePositive(vacuum, '`vacuum`');
  if (structure.cell?.periodic.some(Boolean)) {
    throw badInput('Only a molecule can be put in a box. This structure is periodic, and its bonds would be cut.');
  }
  const { positions } = structure;
  const [low, high] = [Infinity, -Infinity].map((start) => [start, start, start]);
  for (let at = 0; at < positions.length; at++) {
    low[at % 3] = Math.min(low[at % 3], positions[at]);
    high[at % 3] = Math.max(high[at % 3], positions[at]);
  }
  const cell = Cell.orthorhombic(...vectorOf((axis) => high[axis] - low[axis] + 2 * vacuum));
  const shift = vectorOf((axis) => vacuum - low[axis]);
  return translate(structure, shift).with({ cell: new Cell(cell.vectors, [false, false, false]) });
}

/** Rotated so that a lies along x and b in the xy plane. A left-handed cell has c reversed, which is the same lattice. */
export function align(structure: Structure): Structure {
  const { vectors, periodic } = requireCell(structure, 'Aligning');
  const x = normalise(vectors[0]);
  const z = normalise(cross(vectors[0], vectors[1]));
  const axes: Matrix = [x, cross(z, x), z];
  const rotation = transpose(axes);
  const rotate = (column: Float64Array | null): Float64Array | null => column && applyToAll(column, rotation);
  const hand = [1, 1, Math.sign(determinant(vectors))];
  const aligned = matrixOf((row) =>
    vectorOf((axis) => {
      const value = hand[row] * dot(vectors[row], axes[axis]);
      return Math.abs(value) < 1e-12 * Math.hypot(...vectors[row]) ? 0 : value;
    }),
  );
  return structure.with({
    ...NO_TOTALS,
    cell: new Cell(aligned, periodic),
    positions: applyToAll(structure.positions, rotation),
    forces: rotate(structure.forces),
    velocities: rotate(structure.velocities),
    momentVectors: rotate(structure.momentVectors),
    fixed: structure.fixed && rotateConstraints(structure.fixed, axes),
  });
}

function rotateConstraints(fixed: Uint8Array, axes: Matrix): Uint8Array {
  return fixed.map((_, at) => {
    const start = at - (at % 3);
    const [x, y, z] = axes[at % 3];
    const share = fixed[start] * x * x + fixed[start + 1] * y * y + fixed[start + 2] * z * z;
    if (Math.abs(share - Math.round(share)) < 1e-9) return Math.round(share);
    throw badInput(
      `Atom ${start / 3 + 1} is fixed along a direction that is not an axis once the cell is aligned. First free the atom, or fix it along all axes.`,
    );
  });
}
