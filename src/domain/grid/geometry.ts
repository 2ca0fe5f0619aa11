import { badInput } from '../errors.js';
import { matrixOf, type Matrix } from '../math/matrix.js';
import { add, norm, scale, subtract, vectorOf, type Vector } from '../math/vector.js';
import { Cell } from '../structure/cell.js';

/** Points along a, b and c. */
export type Shape = readonly [number, number, number];

export interface GridGeometryData {
  readonly shape: Shape;
  readonly cell: Cell;
  /** Where point (0, 0, 0) lies; the Cartesian origin if left out. */
  readonly origin?: Vector;
}

export function countOf(shape: Shape): number {
  return shape[0] * shape[1] * shape[2];
}

export function describeShape(shape: readonly number[]): string {
  return shape.join('×');
}

/**
 * Where the points of a grid lie: point (i, j, k) is at origin + (i/n₁)·a + (j/n₂)·b + (k/n₃)·c. They repeat along the
 * cell's periodic axes; any other axis is bounded, and ends at its last point. Fractional coordinates count from the origin.
 */
export class GridGeometry {
  readonly shape: Shape;
  readonly cell: Cell;
  readonly origin: Vector;

  constructor({ shape, cell, origin = [0, 0, 0] }: GridGeometryData) {
    if (!shape.every((count) => Number.isSafeInteger(count) && count > 0))
      throw badInput(`A grid cannot have ${describeShape(shape)} points.`);
    this.shape = shape;
    this.cell = cell;
    this.origin = origin;
  }

  get pointCount(): number {
    return countOf(this.shape);
  }

  /** Rows: from a point to the next along each axis. */
  get steps(): Matrix {
    return matrixOf((axis) => scale(this.cell.vectors[axis], 1 / this.shape[axis]));
  }

  /** The shortest of the three steps. */
  get spacing(): number {
    return Math.min(...this.steps.map(norm));
  }

  get voxelVolume(): number {
    return this.cell.volume / this.pointCount;
  }

  /** Other counts of points over the same region: a bounded axis keeps its first point and its last. */
  withShape(shape: Shape): GridGeometry {
    const { vectors, periodic } = this.cell;
    const stretch = (axis: number): number =>
      periodic[axis] || Math.min(shape[axis], this.shape[axis]) < 2
        ? 1
        : (1 - 1 / this.shape[axis]) / (1 - 1 / shape[axis]);
    const cell = new Cell(
      matrixOf((axis) => scale(vectors[axis], stretch(axis))),
      periodic,
    );
    return new GridGeometry({ shape, cell, origin: this.origin });
  }

  /** The points that cover the region from face to face: a periodic axis has its first plane once more. */
  get closedShape(): Shape {
    return vectorOf((axis) => this.shape[axis] + (this.cell.periodic[axis] ? 1 : 0));
  }

  /** Indices moved into the cell along its periodic axes. */
  wrap(indices: Vector): Vector {
    return vectorOf((axis) => (this.cell.periodic[axis] ? wrapIndex(indices[axis], this.shape[axis]) : indices[axis]));
  }

  /** Indices count from 0, and need be neither whole nor inside the cell. */
  positionAt(indices: Vector): Vector {
    return add(this.origin, this.cell.toCartesian(vectorOf((axis) => indices[axis] / this.shape[axis])));
  }

  /** The inverse of `positionAt`. */
  indicesAt(position: Vector): Vector {
    return this.indexStep(subtract(position, this.origin));
  }

  /** How the indices change along a Cartesian displacement. */
  indexStep(displacement: Vector): Vector {
    const fractional = this.cell.toFractional(displacement);
    return vectorOf((axis) => fractional[axis] * this.shape[axis]);
  }
}

/** A cell that repeats along an axis only where it did before and `repeats` says so. */
export function boundedCell({ vectors, periodic }: Cell, repeats: (axis: number) => boolean): Cell {
  return new Cell(vectors, [periodic[0] && repeats(0), periodic[1] && repeats(1), periodic[2] && repeats(2)]);
}

/** An index along an axis of `count` points, moved into the cell. */
export function wrapIndex(index: number, count: number): number {
  return ((index % count) + count) % count;
}
