import { badInput } from '../errors.js';
import { determinant, matrixOf, type Matrix } from '../math/matrix.js';
import { normalise, scale, vectorOf, type Vector } from '../math/vector.js';
import { Cell } from '../structure/cell.js';
import { fromUnit } from '../units.js';

/** With a along x and b in the xy plane. `lengths` are in bohr, and α, β, γ in degrees. */
export function cellFromParameters(lengths: Vector, degrees: Vector): Cell {
  if (!lengths.every((length) => length > 0)) throw badInput('The lengths of a cell have to be positive.');
  const [alpha, beta, gamma] = vectorOf((at) => (degrees[at] === 90 ? 0 : Math.cos(fromUnit(degrees[at], 'DEGREE'))));
  const sine = Math.sqrt(1 - gamma ** 2);
  const y = (alpha - beta * gamma) / sine;
  const height = Math.sqrt(1 - beta ** 2 - y ** 2);
  if (!(height > 1e-6) || !degrees.every((angle) => angle > 0 && angle < 180)) {
    throw badInput(`No cell has the angles ${degrees.join('°, ')}°.`);
  }
  const directions: Matrix = [
    [1, 0, 0],
    [gamma, sine, 0],
    [beta, y, height],
  ];
  return new Cell(matrixOf((row) => scale(directions[row], lengths[row])));
}

export function isLeftHanded(cell: Cell): boolean {
  return determinant(cell.vectors) < 0;
}

/** The same lattice, lengths and angles. Read back from those, a left-handed cell would mirror its atoms. */
export function rightHanded(cell: Cell): Cell {
  return isLeftHanded(cell)
    ? new Cell(
        matrixOf((row) => scale(cell.vectors[row], -1)),
        cell.periodic,
      )
    : cell;
}

/** Whether it lies as `cellFromParameters` lays a cell. */
export function hasStandardOrientation(cell: Cell): boolean {
  return unitAxes(cell).every((row, i) => row[i] > 0 && row.every((value, j) => j <= i || Math.abs(value) < 1e-9));
}

/** Unit vectors along a, b and c, along which crystallographers give moments. */
export function unitAxes(cell: Cell): Matrix {
  return matrixOf((row) => normalise(cell.vectors[row]));
}
