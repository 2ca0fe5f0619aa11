import { apply, IDENTITY, invert, matrixOf, transpose, type Matrix } from '../math/matrix.js';
import { cross, dot, norm, normalise, scale, subtract, vectorAt, vectorOf, type Vector } from '../math/vector.js';
import type { Cell, Periodicity } from '../structure/cell.js';

/** The box that is cut into bins: the reduced cell along periodic axes, and the atoms' extent along the others. */
interface Frame {
  readonly vectors: Matrix;
  /** The fractional coordinate of the box's corner. */
  readonly corner: Vector;
  readonly periodic: Periodicity;
}

/** Atoms sorted into a periodic cell list, the last axis running fastest. */
export class BinGrid {
  readonly vectors: Matrix;
  readonly periodic: Periodicity;
  /** The distances between opposite faces of the box. */
  readonly heights: Vector;
  readonly shape: Vector;
  /** How many times thinner the bins are along the last axis. */
  readonly slices: number;
  /** Bin b holds the slots from `starts[b]` up to `starts[b + 1]`. */
  readonly starts: Int32Array;
  /** The atom (from 0) in each slot. */
  readonly atoms: Int32Array;
  /** The position in each slot, wrapped into the box. */
  readonly positions: Float64Array;
  /** The fractional coordinate of the box's corner. */
  readonly corner: Vector;
  /** A point's product with each of these, less the corner, is its `fraction`. */
  readonly duals: Matrix;

  /**
   * `members` are the atoms to take (from 0), or null for all. Bins are at least `width` thick where the box is, but
   * are then cut into up to `slices` along the last axis, as far as there are atoms to fill them.
   */
  constructor(positions: Float64Array, cell: Cell | null, members: Int32Array | null, width: number, slices = 1) {
    const count = members?.length ?? positions.length / 3;
    const frame = frameAround(positions, cell);
    this.vectors = frame.vectors;
    this.periodic = frame.periodic;
    this.corner = frame.corner;
    this.duals = transpose(invert(frame.vectors));
    this.heights = vectorOf((axis) => 1 / norm(this.duals[axis]));
    const [a, b, c] = shapeFor(this.heights, width, count);
    this.slices = Math.max(1, Math.min(slices, Math.floor(count / (a * b * c))));
    this.shape = [a, b, c * this.slices];
    this.starts = new Int32Array(this.shape[0] * this.shape[1] * this.shape[2] + 1);
    this.atoms = new Int32Array(count);
    this.positions = new Float64Array(3 * count);
    this.#sort(positions, members);
  }

  get byteLength(): number {
    return this.starts.byteLength + this.atoms.byteLength + this.positions.byteLength;
  }

  /** A point's coordinate along one axis of the box: 0 to 1 inside it. */
  fraction(point: Vector, axis: number): number {
    return dot(point, this.duals[axis]) - this.corner[axis];
  }

  #sort(positions: Float64Array, members: Int32Array | null): void {
    const { starts, atoms, positions: sorted } = this;
    const bins = this.#binsOf(positions, members);
    for (let bin = 1; bin < starts.length; bin++) starts[bin] += starts[bin - 1];
    for (let member = bins.length - 1; member >= 0; member--) {
      const bin = bins[member];
      const slot = --starts[bin < 0 ? ~bin : bin];
      const atom = (atoms[slot] = members ? members[member] : member);
      sorted[3 * slot] = positions[3 * atom];
      sorted[3 * slot + 1] = positions[3 * atom + 1];
      sorted[3 * slot + 2] = positions[3 * atom + 2];
      if (bin < 0) this.#wrap(slot);
    }
  }

  /** Each member's bin, or its complement for one outside the box. It counts the members of each bin in `starts`. */
  #binsOf(positions: Float64Array, members: Int32Array | null): Int32Array {
    const { starts } = this;
    const bins = new Int32Array(this.atoms.length);
    const [[ux, uy, uz], [vx, vy, vz], [wx, wy, wz]] = this.duals;
    const [[u0, v0, w0], [sizeU, sizeV, sizeW]] = [this.corner, this.shape];
    for (let member = 0; member < bins.length; member++) {
      const at = 3 * (members ? members[member] : member);
      const x = positions[at];
      const y = positions[at + 1];
      const z = positions[at + 2];
      const u = x * ux + y * uy + z * uz - u0;
      const v = x * vx + y * vy + z * vz - v0;
      const w = x * wx + y * wy + z * wz - w0;
      const bin = (digitOf(u, sizeU) * sizeV + digitOf(v, sizeV)) * sizeW + digitOf(w, sizeW);
      starts[bin]++;
      bins[member] = u >= 0 && u < 1 && v >= 0 && v < 1 && w >= 0 && w < 1 ? bin : ~bin;
    }
    return bins;
  }

  /** Only periodic axes can need it, since along the others the box takes in all atoms. */
  #wrap(slot: number): void {
    const point = vectorAt(this.positions, slot);
    const turns = vectorOf((axis) => Math.floor(this.fraction(point, axis)));
    this.positions.set(subtract(point, apply(turns, this.vectors)), 3 * slot);
  }
}

function digitOf(fraction: number, size: number): number {
  const digit = ((fraction - Math.floor(fraction)) * size) | 0;
  return digit < size ? digit : size - 1;
}

/** Widens the bins until there are only a few for each atom, so that vacuum costs no memory. */
function shapeFor(heights: Vector, width: number, count: number): Vector {
  for (let tried = width; ; tried *= 1.25) {
    const shape = vectorOf((axis) => Math.max(1, Math.floor(heights[axis] / tried)));
    if (shape[0] * shape[1] * shape[2] <= 4 * count + 8) return shape;
  }
}

function frameAround(positions: Float64Array, cell: Cell | null): Frame {
  const basis = cell?.reducedBasis ?? [];
  const directions = completeBasis(basis);
  const extents = directions.map((direction, axis) => (axis < basis.length ? null : extentAlong(positions, direction)));
  return {
    vectors: matrixOf((axis) => scale(directions[axis], extents[axis]?.length ?? 1)),
    corner: vectorOf((axis) => (extents[axis] ? extents[axis].start / extents[axis].length : 0)),
    periodic: [basis.length > 0, basis.length > 1, basis.length > 2],
  };
}

/** Adds unit vectors at right angles to the given ones, until there are three. */
function completeBasis(basis: readonly Vector[]): readonly Vector[] {
  if (basis.length === 0) return IDENTITY;
  if (basis.length === 3) return basis;
  const [first] = basis;
  const leastAligned = IDENTITY.reduce((a, b) => (Math.abs(dot(a, first)) <= Math.abs(dot(b, first)) ? a : b));
  const second = basis[1] ?? normalise(cross(first, leastAligned));
  return [first, second, normalise(cross(first, second))];
}

function extentAlong(positions: Float64Array, [x, y, z]: Vector): { start: number; length: number } {
  let low = positions.length > 0 ? Infinity : 0;
  let high = -low;
  for (let at = 0; at < positions.length; at += 3) {
    const along = positions[at] * x + positions[at + 1] * y + positions[at + 2] * z;
    if (along < low) low = along;
    if (along > high) high = along;
  }
  return { start: low - 0.5, length: high - low + 1 };
}
