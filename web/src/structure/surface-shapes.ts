import type { CustomShapeSpec } from '3dmol';
import type { Surface } from './scene.js';

/** 3Dmol.js numbers a shape's vertices with 16 bits. */
const TRIANGLES_IN_A_SHAPE = 20_000;

/** For each vertex, the sum of the normals of its triangles, each as long as that is large. */
function normalsOf({ vertices, triangles }: Surface): Float64Array {
  const normals = new Float64Array(vertices.length);
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [3 * triangles[at], 3 * triangles[at + 1], 3 * triangles[at + 2]];
    for (let axis = 0; axis < 3; axis++) {
      const [i, j] = [(axis + 1) % 3, (axis + 2) % 3];
      const part =
        (vertices[b + i] - vertices[a + i]) * (vertices[c + j] - vertices[a + j]) -
        (vertices[b + j] - vertices[a + j]) * (vertices[c + i] - vertices[a + i]);
      for (const corner of [a, b, c]) normals[corner + axis] += part;
    }
  }
  return normals;
}

export function shapeSpecsOf(surface: Surface): CustomShapeSpec[] {
  const { vertices, triangles, colour } = surface;
  const normals = normalsOf(surface);
  const pointOf = (list: ArrayLike<number>, vertex: number, scale = 1) => ({
    x: list[3 * vertex] * scale,
    y: list[3 * vertex + 1] * scale,
    z: list[3 * vertex + 2] * scale,
  });
  const unitNormal = (vertex: number) =>
    pointOf(normals, vertex, 1 / (Math.hypot(...normals.subarray(3 * vertex, 3 * vertex + 3)) || 1));
  return Array.from({ length: Math.ceil(triangles.length / 3 / TRIANGLES_IN_A_SHAPE) }, (_, shape) => {
    const corners = triangles.slice(3 * TRIANGLES_IN_A_SHAPE * shape, 3 * TRIANGLES_IN_A_SHAPE * (shape + 1));
    const used = [...new Set(corners)];
    const placeOf = new Map(used.map((vertex, at) => [vertex, at]));
    return {
      vertexArr: used.map((vertex) => pointOf(vertices, vertex)),
      normalArr: used.map(unitNormal),
      faceArr: corners.map((vertex) => placeOf.get(vertex)!),
      color: colour,
      opacity: 0.85,
    };
  });
}
