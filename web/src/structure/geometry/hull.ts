import { cross, dot, meanOf, norm, plus, unit, type Vector } from './vector.js';

/** In Å. Points this near a plane lie in it. */
const IN_PLANE = 1e-3;

function inOrderAround(normal: Vector, face: number[], points: readonly Vector[]): number[] {
  const middle = meanOf(face.map((at) => points[at]));
  const u = plus(points[face[0]], middle, -1);
  const v = cross(normal, u);
  const angleOf = (at: number) => {
    const offset = plus(points[at], middle, -1);
    return Math.atan2(dot(offset, v), dot(offset, u));
  };
  return face.sort((a, b) => angleOf(a) - angleOf(b));
}

/** The faces of the convex hull of a few points, each as its corners in order. A square stays one face. */
export function facesOf(points: readonly Vector[]): number[][] {
  const faces: number[][] = [];
  for (let i = 0; i < points.length; i++) {
    const offsets = points.map((point) => plus(point, points[i], -1));
    for (let j = i + 1; j < points.length; j++) {
      for (let k = j + 1; k < points.length; k++) {
        const area = cross(offsets[j], offsets[k]);
        if (norm(area) < IN_PLANE) continue;
        const normal = unit(area);
        const heights = offsets.map((offset) => dot(offset, normal));
        if (heights.some((height) => height > IN_PLANE) && heights.some((height) => height < -IN_PLANE)) continue;
        if (faces.some((face) => face.includes(i) && face.includes(j) && face.includes(k))) continue;
        const face = [...points.keys()].filter((at) => Math.abs(heights[at]) <= IN_PLANE);
        faces.push(inOrderAround(normal, face, points));
      }
    }
  }
  return faces;
}
