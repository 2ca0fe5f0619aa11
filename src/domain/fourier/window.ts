import { badInput } from '../errors.js';
import type { ChargeGrid } from '../grid/charge-grid.js';
import { wrapIndex } from '../grid/geometry.js';
import { apply } from '../math/matrix.js';
import { dot, subtract, vectorOf, type Vector } from '../math/vector.js';

export type Complex = readonly [re: number, im: number];

/** Rounding may put a limit that was typed exactly just beyond itself. */
const SLACK = 1e-9;

/**
 * The one cell of a periodic grid that is transformed, with nothing around it. Where it is cut out makes no difference
 * at whole (h, k, l), and all the difference between them.
 */
export class CellWindow {
  /** The grid's indices of the window's first point. */
  readonly start: Vector;
  /** From where phases count to the window's first point. */
  readonly corner: Vector;
  readonly #cornerFraction: Vector;
  readonly #voxelVolume: number;

  /** With a `centre`, phases count from it, else from the Cartesian origin. It moves the window along periodic axes. */
  constructor(
    readonly grid: ChargeGrid,
    readonly centre: Vector | null = null,
  ) {
    const middle = centre && grid.indicesAt(centre);
    const { periodic } = grid.cell;
    this.start = vectorOf((axis) =>
      middle && periodic[axis] ? Math.round(middle[axis] - (grid.shape[axis] - 1) / 2 - SLACK) : 0,
    );
    this.corner = subtract(grid.positionAt(this.start), centre ?? [0, 0, 0]);
    this.#cornerFraction = grid.cell.toFractional(this.corner);
    this.#voxelVolume = grid.voxelVolume;
  }

  /** For each of the grid's indices along an axis, its place in the window. */
  places(axis: number): Int32Array {
    const count = this.grid.shape[axis];
    return Int32Array.from({ length: count }, (_, index) => wrapIndex(index - this.start[axis], count));
  }

  /** In 1/bohr, with the factor 2π. */
  wavevector(hkl: Vector): Vector {
    return apply(hkl, this.grid.cell.reciprocal);
  }

  indicesOf(wavevector: Vector): Vector {
    return vectorOf((axis) => dot(wavevector, this.grid.cell.vectors[axis]) / (2 * Math.PI));
  }

  /** What turns a plain sum over the window's points into F(hkl). */
  weight(hkl: Vector): Complex {
    const angle = -2 * Math.PI * dot(hkl, this.#cornerFraction);
    return [this.#voxelVolume * Math.cos(angle), this.#voxelVolume * Math.sin(angle)];
  }

  /** n points cannot tell h from h − n, so they resolve only |h| < n/2. */
  requireResolved(hkl: Vector): void {
    const { shape } = this.grid;
    if (hkl.every((index, axis) => Math.abs(index) < shape[axis] / 2 - SLACK)) return;
    const shown = hkl.map((index) => Number(index.toPrecision(6))).join(', ');
    const [h, k, l] = shape.map((count) => count / 2);
    throw badInput(
      `(${shown}) is beyond what a grid of ${shape.join('×')} points resolves: |h| < ${h}, |k| < ${k} and |l| < ${l}. It needs a finer grid.`,
    );
  }

  /** The largest size on the window's faces over that in all of it: near 0 if it cuts through nothing. */
  async edgeRatio(): Promise<number> {
    const [re, im] = [await this.grid.values(), await this.grid.imaginaryValues()];
    const [first, second, third] = this.grid.shape.map((count, axis) =>
      Array.from(this.places(axis), (place) => place === 0 || place === count - 1),
    );
    let [edge, peak, at] = [0, 0, 0];
    for (const onFirst of first) {
      for (const onSecond of second) {
        for (let k = 0; k < third.length; k++, at++) {
          const square = re[at] ** 2 + (im ? im[at] ** 2 : 0);
          if (square > peak) peak = square;
          if (square > edge && (onFirst || onSecond || third[k])) edge = square;
        }
      }
    }
    return peak > 0 ? Math.sqrt(edge / peak) : 0;
  }
}

export function product([a, b]: Complex, [c, d]: Complex): Complex {
  return [a * c - b * d, a * d + b * c];
}

/** The two other axes, in rising order. */
export function axesAcross(axis: number): readonly [number, number] {
  return [axis === 0 ? 1 : 0, axis === 2 ? 1 : 2];
}
