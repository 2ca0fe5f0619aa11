import { limitExceeded } from '../limit-error.js';
import { determinant } from '../math/matrix.js';
import { cross, norm, subtract, vectorAt } from '../math/vector.js';
import type { ChargeGrid } from './charge-grid.js';
import type { Shape } from './geometry.js';
import { march } from './marching-cubes.js';
import { wholeBox } from './values.js';
import { readWindow } from './window.js';

/** Triangles that share their vertices. They wind anticlockwise as seen from the side where values are nearer 0. */
export interface Mesh {
  /** Flat Cartesian x, y, z. */
  readonly vertices: Float64Array;
  /** Three vertices each, counted from 0. */
  readonly triangles: Int32Array;
  readonly area: number;
}

/** The edges between neighbouring points that a level crosses. Each becomes a vertex. */
function countCrossings(values: Float64Array, shape: Shape, level: number): number {
  const plane = shape[1] * shape[2];
  let count = 0;
  for (let i = 0, at = 0; i < shape[0]; i++) {
    for (let j = 0; j < shape[1]; j++) {
      for (let k = 0; k < shape[2]; k++, at++) {
        const isAbove = values[at] > level;
        if (i > 0 && isAbove !== values[at - plane] > level) count++;
        if (j > 0 && isAbove !== values[at - shape[2]] > level) count++;
        if (k > 0 && isAbove !== values[at - 1] > level) count++;
      }
    }
  }
  return count;
}

/** By marching cubes over the whole cell. The surface is open where it meets the cell's faces. */
export async function isosurface(grid: ChargeGrid, level: number, maxVertices = Infinity): Promise<Mesh> {
  await grid.requireComplete('An isosurface');
  const shape = grid.closedShape;
  const values = await readWindow(grid.real, grid.shape, wholeBox(shape));
  const count = countCrossings(values, shape, level);
  if (count > maxVertices) {
    throw limitExceeded(
      'listValues',
      `That surface has ${count} vertices, and the limit is ${maxVertices}. Resample the grid on fewer points.`,
    );
  }
  const { indices, corners } = march(values, shape, level);
  const vertices = new Float64Array(indices.length);
  for (let at = 0; at < indices.length / 3; at++) vertices.set(grid.positionAt(vectorAt(indices, at)), 3 * at);
  const [second, third] = determinant(grid.cell.vectors) > 0 ? [2, 1] : [1, 2];
  const triangles: number[] = [];
  let area = 0;
  for (let at = 0; at < corners.length; at += 3) {
    const [a, b, c] = [corners[at], corners[at + second], corners[at + third]];
    if (a === b || b === c || c === a) continue;
    triangles.push(a, b, c);
    const first = vectorAt(vertices, a);
    area += norm(cross(subtract(vectorAt(vertices, b), first), subtract(vectorAt(vertices, c), first))) / 2;
  }
  return { vertices, triangles: Int32Array.from(triangles), area };
}
