import type { Cell } from './model.js';
import { AXES, cross, dot, norm, plus, times, ZERO, type Vector } from './vector.js';

/** In Å. An atom this near a face counts as on it, so a relaxed or a warm crystal looks like the ideal one. */
export const ON_FACE = 0.25;
/** In Å. A wider gap between planes of atoms is vacuum. */
const VACUUM = 5;

const NO_CELL: Cell = {
  origin: ZERO,
  vectors: AXES.map((row) => AXES.map((column) => Number(row === column))),
  periodic: [false, false, false],
};

/** The middle of the widest gap between fractional coordinates, and its width. */
function widestGap(fractions: Float64Array): { middle: number; width: number } {
  const sorted = fractions.map((value) => value - Math.floor(value)).sort();
  let widest = { middle: 0, width: 0 };
  for (let at = 0; at < sorted.length; at++) {
    const width = (sorted[at + 1] ?? sorted[0] + 1) - sorted[at];
    if (width > widest.width) widest = { middle: sorted[at] + width / 2, width };
  }
  return widest;
}

/** The part of space that is drawn: the cell, but cut in the middle of any vacuum, so that a slab stays in one piece. */
export class Boundary {
  readonly cell: Cell;
  /** For each axis, the fractional coordinate where it starts. */
  readonly starts = [0, 0, 0];
  readonly hasVacuum = [false, false, false];
  readonly #duals: Vector[];

  constructor(cell: Cell | null, positions: readonly Vector[]) {
    const { vectors, periodic } = (this.cell = cell ?? NO_CELL);
    const normals = AXES.map((axis) => cross(vectors[(axis + 1) % 3], vectors[(axis + 2) % 3]));
    this.#duals = normals.map((normal, axis) => times(normal, 1 / dot(normal, vectors[axis])));
    const fractions = positions.map((position) => this.fractional(position));
    for (const axis of AXES.filter((each) => periodic[each])) {
      const { middle, width } = widestGap(Float64Array.from(fractions, (each) => each[axis]));
      if (width <= this.#share(VACUUM, axis)) continue;
      this.hasVacuum[axis] = true;
      this.starts[axis] = middle - Math.floor(middle + 0.5 + this.#share(ON_FACE, axis));
    }
  }

  /** Whether there is vacuum all round, as for a molecule in a box. */
  get isIsolated(): boolean {
    return this.hasVacuum.every(Boolean);
  }

  #share(length: number, axis: number): number {
    return length * norm(this.#duals[axis]);
  }

  fractional(position: Vector): Vector {
    const offset = plus(position, this.cell.origin, -1);
    return this.#duals.map((dual) => dot(dual, offset));
  }

  shifted(position: Vector, [i, j, k]: Vector): Vector {
    const [a, b, c] = this.cell.vectors;
    return i || j || k ? plus(plus(plus(position, a, i), b, j), c, k) : position;
  }

  /** The images of a point that lie inside, or at most `margin` Å past a face that is not in vacuum. */
  imagesOf(position: Vector, margin = ON_FACE): Vector[] {
    const [as, bs, cs] = this.fractional(position).map((fraction, axis) => {
      if (!this.cell.periodic[axis]) return [0];
      const slack = this.hasVacuum[axis] ? 0 : this.#share(margin, axis);
      const steps = [Math.ceil(this.starts[axis] - slack - fraction) + 0];
      while (fraction + steps.at(-1)! < this.starts[axis] + slack) steps.push(steps.at(-1)! + 1);
      return steps;
    });
    const images: Vector[] = [];
    for (const i of as) for (const j of bs) for (const k of cs) images.push([i, j, k]);
    return images;
  }

  /** Whether a bond starts on a face and goes out through that face. */
  leavesFromFace(from: Vector, to: Vector): boolean {
    const [start, end] = [this.fractional(from), this.fractional(to)];
    return AXES.some((axis) => {
      if (!this.cell.periodic[axis] || this.hasVacuum[axis]) return false;
      const slack = this.#share(ON_FACE, axis);
      return (start[axis] < slack && end[axis] < -slack) || (start[axis] > 1 - slack && end[axis] > 1 + slack);
    });
  }
}

export function edgesOf({ origin, vectors }: Cell): [Vector, Vector][] {
  return vectors.flatMap((along, axis) => {
    const [u, v] = [vectors[(axis + 1) % 3], vectors[(axis + 2) % 3]];
    const starts = [origin, plus(origin, u), plus(origin, v), plus(plus(origin, u), v)];
    return starts.map((start): [Vector, Vector] => [start, plus(start, along)]);
  });
}
