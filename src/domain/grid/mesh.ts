import { marchingCubes } from 'isosurface';
import { limitExceeded } from '../limit-error.js';
import { determinant } from '../math/matrix.js';
import { cross, norm, subtract, vectorAt } from '../math/vector.js';
import type { ChargeGrid } from './charge-grid.js';
import type { Shape } from './geometry.js';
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

/** `marchingCubes` takes differences under 10⁻⁶ for none, which most of a density's are. */
const MAGNIFICATION = 1e100;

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
  const factor = level < 0 ? -MAGNIFICATION : MAGNIFICATION;
  const { positions, cells } = marchingCubes(
    shape,
    (i, j, k) => factor * (values[(i * shape[1] + j) * shape[2] + k] - level),
  );

  const numbers = new Map<string, number>();
  const flat: number[] = [];
  const welded = positions.map((indices) => {
    const key = indices.map((index) => Math.round(index * 1e7)).join();
    if (!numbers.has(key)) numbers.set(key, flat.push(...grid.positionAt(indices)) / 3 - 1);
    return numbers.get(key)!;
  });
  const isRightHanded = determinant(grid.cell.vectors) > 0;
  const triangles = cells
    .map(([a, b, c]) => (isRightHanded ? [a, c, b] : [a, b, c]).map((corner) => welded[corner]))
    .filter(([a, b, c]) => a !== b && b !== c && c !== a);
  let area = 0;
  for (const corners of triangles) {
    const [a, b, c] = corners.map((corner) => vectorAt(flat, corner));
    area += norm(cross(subtract(b, a), subtract(c, a))) / 2;
  }
  return { vertices: Float64Array.from(flat), triangles: Int32Array.from(triangles.flat()), area };
}
