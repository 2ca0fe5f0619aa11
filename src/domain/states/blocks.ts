import { countOf, type Shape } from '../grid/geometry.js';
import { apply, type Matrix } from '../math/matrix.js';
import { vectorOf, type Vector } from '../math/vector.js';

/** Point (i, j, k) lies at origin + (i, j, k)·steps, and is listed with k fastest. */
export interface PointMesh {
  readonly shape: Shape;
  readonly origin: Vector;
  readonly steps: Matrix;
  /** Added to the z of each point. */
  readonly lifts?: Float64Array;
}

export const BLOCK_POINTS = 64;

/** Points close enough together to share their list of atoms. */
export interface Block {
  /** Their places in the mesh. */
  readonly indices: readonly number[];
  /** Their x, y, z from `centre`. */
  readonly offsets: Float64Array;
  readonly centre: Vector;
  readonly radius: number;
}

function blockingOf({ shape }: PointMesh): { size: Shape; counts: Shape } {
  const size: Shape = shape[2] === 1 ? [8, 8, 1] : [4, 4, 4];
  return { size, counts: vectorOf((axis) => Math.ceil(shape[axis] / size[axis])) };
}

export function blockCount(mesh: PointMesh): number {
  return countOf(blockingOf(mesh).counts);
}

/** From 0. */
export function blockAt(mesh: PointMesh, number: number): Block {
  const { size, counts } = blockingOf(mesh);
  const places = [
    Math.floor(number / (counts[1] * counts[2])),
    Math.floor(number / counts[2]) % counts[1],
    number % counts[2],
  ];
  const start = vectorOf((axis) => places[axis] * size[axis]);
  return blockOf(
    mesh,
    start,
    vectorOf((axis) => Math.min(start[axis] + size[axis], mesh.shape[axis])),
  );
}

function blockOf({ shape, origin, steps, lifts }: PointMesh, start: Shape, end: Shape): Block {
  const indices: number[] = [];
  const offsets = new Float64Array(3 * BLOCK_POINTS);
  const sum = [0, 0, 0];
  for (let i = start[0]; i < end[0]; i++) {
    for (let j = start[1]; j < end[1]; j++) {
      for (let k = start[2]; k < end[2]; k++) {
        const index = (i * shape[1] + j) * shape[2] + k;
        const position = apply([i, j, k], steps);
        const at = 3 * indices.length;
        sum[0] += offsets[at] = position[0];
        sum[1] += offsets[at + 1] = position[1];
        sum[2] += offsets[at + 2] = position[2] + (lifts?.[index] ?? 0);
        indices.push(index);
      }
    }
  }
  const mean = vectorOf((axis) => sum[axis] / indices.length);
  let farthest = 0;
  for (let at = 0; at < 3 * indices.length; at += 3) {
    for (let axis = 0; axis < 3; axis++) offsets[at + axis] -= mean[axis];
    farthest = Math.max(farthest, offsets[at] ** 2 + offsets[at + 1] ** 2 + offsets[at + 2] ** 2);
  }
  return { indices, offsets, centre: vectorOf((axis) => origin[axis] + mean[axis]), radius: Math.sqrt(farthest) };
}
