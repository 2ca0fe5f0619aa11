import { badInput } from '../errors.js';
import { matrixOf, type Matrix } from '../math/matrix.js';
import { add, norm, scale, subtract, vectorOf, type Vector } from '../math/vector.js';
import type { Cell } from '../structure/cell.js';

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
 * Where the points of a grid lie: point (i, j, k) is at origin + (i/n₁)·a + (j/n₂)·b + (k/n₃)·c. They repeat with the
 * cell, and fractional coordinates count from the grid's origin.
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

/** An index along an axis of `count` points, moved into the cell. */
export function wrapIndex(index: number, count: number): number {
  return ((index % count) + count) % count;
}
