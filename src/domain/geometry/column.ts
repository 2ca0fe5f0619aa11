import KDBush from 'kdbush';
import { requirePositive } from '../errors.js';
import { add, norm, scale, subtract, vectorAt, type Vector } from '../math/vector.js';
import type { Cell } from '../structure/cell.js';
import { latticeSteps, reduceBasis, shorten } from './lattice-reduction.js';
import { DISTANCE_TOLERANCE } from './neighbour-index.js';

/** The line through (x, y) along z, and a radius around it; in bohr. */
export interface Column {
  readonly x: number;
  readonly y: number;
  readonly radius: number;
}

interface Atoms {
  readonly positions: Float64Array;
  readonly cell: Cell | null;
}

const indexes = new WeakMap<Atoms, ColumnIndex>();

/** A k-d tree of the atoms as seen along z. It is periodic along the two cell vectors nearest the xy plane. */
export class ColumnIndex {
  readonly #tree: KDBush;
  readonly #steps: readonly Vector[];
  /** Atoms and queries are moved into the Wigner–Seitz cell, so an atom's nearest image is at most two cells away. */
  readonly #shifts: readonly Vector[];

  private constructor({ positions, cell }: Atoms) {
    const basis = reduceBasis(cell ? inPlaneVectors(cell) : []);
    this.#steps = latticeSteps(basis);
    this.#shifts = basis.reduce<Vector[]>(
      (shifts, vector) => shifts.flatMap((shift) => [-2, -1, 0, 1, 2].map((count) => add(shift, scale(vector, count)))),
      [[0, 0, 0]],
    );
    this.#tree = new KDBush(positions.length / 3);
    for (let at = 0; at < positions.length; at += 3) {
      const [x, y] = shorten([positions[at], positions[at + 1], 0], this.#steps);
      this.#tree.add(x, y);
    }
    this.#tree.finish();
  }

  /** Built on first use, and kept as long as the structure is. */
  static of(atoms: Atoms): ColumnIndex {
    if (!indexes.has(atoms)) indexes.set(atoms, new ColumnIndex(atoms));
    return indexes.get(atoms)!;
  }

  /** The rows (from 0, rising) of the atoms that have an image in the column. */
  within({ x, y, radius }: Column): Int32Array {
    requirePositive(radius, "The column's radius");
    const centre = shorten([x, y, 0], this.#steps);
    const rows = new Set<number>();
    for (const shift of this.#shifts) {
      for (const row of this.#tree.within(centre[0] + shift[0], centre[1] + shift[1], radius + DISTANCE_TOLERANCE))
        rows.add(row);
      if (rows.size === this.#tree.numItems) break;
    }
    return Int32Array.from(rows).sort();
  }
}

/** The rows (from 0) of all atoms that have an image within `radius` of a segment, and of some others. */
export function rowsNear(atoms: Atoms, from: Vector, to: Vector, radius: number): Iterable<number> {
  const { cell, positions } = atoms;
  const middle = scale(add(from, to), 0.5);
  const reach = radius + Math.hypot(to[0] - from[0], to[1] - from[1]) / 2;
  const around = ([x, y]: Vector): Int32Array => ColumnIndex.of(atoms).within({ x, y, radius: reach });
  const upright = cell ? uprightAxis(cell) : 2;
  const lean = cell?.periodic[upright] ? cell.vectors[upright] : null;
  if (!cell || !lean || (lean[0] === 0 && lean[1] === 0)) return around(middle);

  // Images along a leaning third vector lie in other columns.
  const height = (position: Vector): number => cell.toFractional(position)[upright];
  const slack = ((radius + norm(subtract(to, from)) / 2) * norm(cell.reciprocal[upright])) / (2 * Math.PI);
  const images = new Set<number>();
  for (let row = 0; 3 * row < positions.length; row++) {
    const offset = height(middle) - height(vectorAt(positions, row));
    for (let image = Math.ceil(offset - slack); image <= offset + slack; image++) images.add(image);
  }
  return new Set([...images].flatMap((image) => [...around(subtract(middle, scale(lean, image)))]));
}

/** The axis whose opposite face lies flattest. */
function uprightAxis({ inverse }: Cell): number {
  const flatness = [0, 1, 2].map((axis) => Math.abs(inverse[2][axis]) / Math.hypot(...inverse.map((row) => row[axis])));
  return flatness.lastIndexOf(Math.max(...flatness));
}

function inPlaneVectors(cell: Cell): Vector[] {
  const upright = uprightAxis(cell);
  return cell.vectors.filter((_, axis) => axis !== upright && cell.periodic[axis]).map(([x, y]) => [x, y, 0]);
}
