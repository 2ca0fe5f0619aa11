// Lorensen and Cline, Computer Graphics 21, 163 (1987). The triangles of each case come from the package `isosurface`,
// whose own loop makes objects for every cube and does not share vertices.

import { marchingCubes } from 'isosurface';
import type { Shape } from './geometry.js';

/** Corner c of a cube lies at its bits: 1 along the first axis, 2 along the second, 4 along the third. */
const bitsOf = (corner: number): number[] => [corner & 1, (corner >> 1) & 1, corner >> 2];
const cornerAt = (place: readonly number[]): number => place[0] + 2 * place[1] + 4 * place[2];

/** For each set of corners that are inside, the corners of its triangles. Each is 3 × an edge's lower corner + its axis. */
const cases: Uint8Array[] = [];

function trianglesOf(inside: number): Uint8Array {
  const { positions, cells } = marchingCubes([2, 2, 2], (...place) => ((inside >> cornerAt(place)) & 1 ? 1 : -1));
  const edges = positions.map((middle) => 3 * cornerAt(middle.map(Math.floor)) + middle.indexOf(0.5));
  return Uint8Array.from(cells.flat(), (vertex) => edges[vertex]);
}

/** In steps. A vertex this near a point of the grid is that point, whichever edge it is found on. */
const ON_POINT = 5e-8;

/** Vertices as flat grid indices, and three of them for each triangle. Inside is beyond the level, as seen from 0. */
export function march(values: Float64Array, shape: Shape, level: number): { indices: number[]; corners: number[] } {
  const steps = [shape[1] * shape[2], shape[2], 1];
  const offsets = Array.from({ length: 8 }, (_, corner) =>
    bitsOf(corner).reduce((sum, bit, axis) => sum + bit * steps[axis], 0),
  );
  const sign = level < 0 ? -1 : 1;
  const [indices, corners]: number[][] = [[], []];
  /** For each point of two planes, the vertices on its three edges and on itself. They count from 1. */
  const known = new Int32Array(8 * steps[0]);

  const vertexOn = (from: number, axis: number): number => {
    let share = (values[from] - level) / (values[from] - values[from + steps[axis]]);
    const isOnPoint = share < ON_POINT || share > 1 - ON_POINT;
    const point = share > 1 - ON_POINT ? from + steps[axis] : from;
    const slot = 4 * (point % (2 * steps[0])) + (isOnPoint ? 3 : axis);
    if (known[slot] === 0) {
      if (isOnPoint) share = 0;
      known[slot] =
        indices.push(Math.floor(point / steps[0]), Math.floor(point / steps[1]) % shape[1], point % steps[1]) / 3;
      indices[indices.length - 3 + axis] += share;
    }
    return known[slot] - 1;
  };
  /** Which of the four corners that share a k are inside. */
  const faceAt = (at: number): number => {
    let inside = 0;
    for (let corner = 0; corner < 4; corner++)
      if (sign * (values[at + offsets[corner]] - level) > 0) inside |= 1 << corner;
    return inside;
  };

  for (let i = 0; i < shape[0] - 1; i++) {
    known.fill(0, 4 * steps[0] * ((i + 1) % 2), 4 * steps[0] * (((i + 1) % 2) + 1));
    for (let j = 0; j < shape[1] - 1; j++) {
      const row = i * steps[0] + j * steps[1];
      for (let at = row, inside = faceAt(row) << 4; at < row + shape[2] - 1; at++) {
        inside = (inside >> 4) | (faceAt(at + 1) << 4);
        if (inside === 0 || inside === 255) continue;
        for (const edge of (cases[inside] ??= trianglesOf(inside)))
          corners.push(vertexOn(at + offsets[Math.floor(edge / 3)], edge % 3));
      }
    }
  }
  return { indices, corners };
}
