import { add, dot, norm, scale, subtract, vectorAt, type Vector } from '../../src/domain/math/vector.js';
import { withMove } from '../../src/domain/phonons/undisplaced.js';
import { Cell } from '../../src/domain/structure/cell.js';
import { Structure } from '../../src/domain/structure/structure.js';

export const STIFFNESS = 0.02;
export const EDGE = 8;

const FACES: Vector[] = [
  [0, 0, 0],
  [0, 4, 4],
  [4, 0, 4],
  [4, 4, 0],
];
const cube = Cell.orthorhombic(EDGE, EDGE, EDGE);
const onFaces = (symbol: string, shift: Vector) => FACES.map((place) => [symbol, add(place, shift)] as const);

export const COPPER = Structure.of(onFaces('Cu', [0, 0, 0]), cube);
export const SALT = Structure.of([...onFaces('Na', [0, 0, 0]), ...onFaces('Cl', [4, 0, 0])], cube);

/** With the forces of harmonic springs between the atoms of `rest` that are within `reach`, and of `extra`. */
export function withSprings(
  rest: Structure,
  moved: Structure,
  { reach = 5.7, extra = (_row: number, _shift: Vector): Vector => [0, 0, 0] } = {},
): Structure {
  const rows = [...rest.speciesIndices.keys()];
  const between = (from: Vector, to: Vector) => rest.cell!.minimumImage(subtract(to, from));
  const shifts = rows.map((row) => between(vectorAt(rest.positions, row), vectorAt(moved.positions, row)));
  const forces = rows.flatMap((row) =>
    rows.reduce(
      (force, other) => {
        const bond = between(vectorAt(rest.positions, row), vectorAt(rest.positions, other));
        if (other === row || norm(bond) > reach) return force;
        return add(force, scale(bond, (STIFFNESS * dot(bond, subtract(shifts[other], shifts[row]))) / dot(bond, bond)));
      },
      extra(row, shifts[row]),
    ),
  );
  return moved.with({ forces: Float64Array.from(forces) });
}

export function displaced(rest: Structure, row: number, vector: Vector, options?: Parameters<typeof withSprings>[2]) {
  return withSprings(rest, withMove(rest, { row, vector }).wrapped(), options);
}
