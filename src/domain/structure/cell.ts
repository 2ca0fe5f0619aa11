import { badInput } from '../errors.js';
import { latticeSteps, reduceBasis, shorten } from '../geometry/lattice-reduction.js';
import { apply, applyToAll, determinant, invert, matrixOf, transpose, type Matrix } from '../math/matrix.js';
import { angleBetween, norm, scale, vectorOf, type Vector } from '../math/vector.js';

export type Periodicity = readonly [boolean, boolean, boolean];

export interface CellRecord {
  readonly vectors: Matrix;
  readonly periodic: Periodicity;
}

/** A fraction this close under a whole number is rounding noise of that number, and wraps to 0, not to 0.999…. */
const FACE_TOLERANCE = 1e-11;
/** In bohr. Far below it, the inverse of a cell overflows. */
const SHORTEST_VECTOR = 1e-9;

/** Three lattice vectors in bohr, of any shape and either hand. */
export class Cell {
  readonly inverse: Matrix;
  #reducedBasis: readonly Vector[] | undefined;
  #steps: readonly Vector[] | undefined;

  /** `periodic` is false along an axis that only bounds a slab, wire or molecule. */
  constructor(
    readonly vectors: Matrix,
    readonly periodic: Periodicity = [true, true, true],
  ) {
    if (!vectors.every((row) => row.every(Number.isFinite))) throw badInput('A cell vector is not a finite number.');
    const [a, b, c] = this.lengths;
    if (Math.min(a, b, c) < SHORTEST_VECTOR)
      throw badInput('The cell has no volume: one of its vectors has no length.');
    if (!(this.volume > 1e-12 * a * b * c)) throw badInput('The cell has no volume: its vectors lie in one plane.');
    this.inverse = invert(vectors);
  }

  static orthorhombic(a: number, b: number, c: number): Cell {
    return new Cell([
      [a, 0, 0],
      [0, b, 0],
      [0, 0, c],
    ]);
  }

  static fromRecord({ vectors, periodic }: CellRecord): Cell {
    return new Cell(vectors, periodic);
  }

  get lengths(): Vector {
    return vectorOf((axis) => norm(this.vectors[axis]));
  }

  /** α, β, γ in radians. */
  get angles(): Vector {
    return vectorOf((axis) => angleBetween(this.vectors[(axis + 1) % 3], this.vectors[(axis + 2) % 3]));
  }

  get volume(): number {
    return Math.abs(determinant(this.vectors));
  }

  /** Rows a*, b*, c* in 1/bohr, with the factor 2π. */
  get reciprocal(): Matrix {
    const rows = transpose(this.inverse);
    return matrixOf((row) => scale(rows[row], 2 * Math.PI));
  }

  /** Whether a, b and c lie along +x, +y and +z, as CONQUEST needs them to. */
  get isOrthorhombic(): boolean {
    return this.vectors.every((row, i) => row.every((value, j) => i === j || Math.abs(value) <= 1e-9 * row[i]));
  }

  /** The shortest vectors that give the same periodic images: one for each periodic axis. */
  get reducedBasis(): readonly Vector[] {
    return (this.#reducedBasis ??= reduceBasis(this.vectors.filter((_, axis) => this.periodic[axis])));
  }

  toCartesian(fractional: Vector): Vector {
    return apply(fractional, this.vectors);
  }

  toFractional(position: Vector): Vector {
    return apply(position, this.inverse);
  }

  /** In [0, 1) along each periodic axis. */
  toWrappedFractional(position: Vector): Vector {
    const fractional = this.toFractional(position);
    return vectorOf((axis) => {
      const value = fractional[axis];
      return this.periodic[axis] ? Math.max(0, value - Math.floor(value + FACE_TOLERANCE)) : value;
    });
  }

  /** Flat Cartesian positions, moved into the cell by lattice vectors. Those inside keep every digit. */
  wrapAll(positions: Float64Array): Float64Array {
    const shifts = applyToAll(positions, this.inverse);
    for (let axis = 0; axis < 3; axis++) {
      const periodic = this.periodic[axis];
      for (let at = axis; at < shifts.length; at += 3) {
        shifts[at] = periodic ? Math.floor(shifts[at] + FACE_TOLERANCE) : 0;
      }
    }
    const wrapped = applyToAll(shifts, this.vectors, shifts);
    for (let at = 0; at < wrapped.length; at++) wrapped[at] = positions[at] - wrapped[at];
    return wrapped;
  }

  /** The shortest of a displacement's periodic images. */
  minimumImage(displacement: Vector): Vector {
    return shorten(displacement, (this.#steps ??= latticeSteps(this.reducedBasis)));
  }

  toRecord(): CellRecord {
    return { vectors: this.vectors, periodic: this.periodic };
  }
}
