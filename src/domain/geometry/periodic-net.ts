import Delaunator from 'delaunator';
import { add, angleBetween, cross, dot, norm, scale, subtract, type Vector } from '../math/vector.js';

/** An image of one of the points. */
export interface Corner {
  /** From 0. */
  readonly point: number;
  readonly position: Vector;
}

export interface Face {
  readonly corners: readonly Corner[];
  readonly sides: readonly number[];
}

/** The edges and faces of one cell of a net. */
export interface Net {
  readonly edges: readonly (readonly [Corner, Corner])[];
  readonly faces: readonly Face[];
}

/** The angles opposite an edge add up to 180° where its two triangles share a circle, and to 141° on bcc (110). */
const SHARED_CIRCLE_ANGLE = (160 * Math.PI) / 180;

const flat = ([x, y]: Vector): Vector => [x, y, 0];
const next = (edge: number): number => (edge % 3 === 2 ? edge - 2 : edge + 1);

/**
 * The Delaunay net of points that repeat along `a` and `b`, a reduced basis in the xy plane. Triangles that nearly share
 * a circle are one face, so a square or a hexagon has no diagonal, also when its corners have moved a little.
 */
export function periodicNet(points: readonly Vector[], a: Vector, b: Vector): Net {
  const images = imagesOf(points, a, b);
  const { triangles, halfedges } = new Delaunator(Float64Array.from(images.flatMap(({ position: [x, y] }) => [x, y])));
  const start = (edge: number): Vector => flat(images[triangles[edge]].position);
  const lengthOf = (edge: number): number => norm(subtract(start(next(edge)), start(edge)));
  const angleOpposite = (edge: number): number => {
    const apex = start(next(next(edge)));
    return angleBetween(subtract(start(edge), apex), subtract(start(next(edge)), apex));
  };
  const isDiagonal = (edge: number): boolean => {
    const twin = halfedges[edge];
    if (twin < 0) return false;
    const [one, other] = [angleOpposite(edge), angleOpposite(twin)];
    if (one + other < SHARED_CIRCLE_ANGLE) return false;
    // The long side of a narrow rectangle has such angles too, but there the centres of the circles lie far apart.
    const apart = (lengthOf(edge) * Math.abs(1 / Math.tan(one) + 1 / Math.tan(other))) / 2;
    return apart < Math.min(...[edge, twin].flatMap((each) => [next(each), next(next(each))]).map(lengthOf)) / 2;
  };

  // Of all images of an edge or a face, the one counts whose first corner lies in the home cell.
  const edges: [Corner, Corner][] = [];
  const faces: Face[] = [];
  const seen = new Set<number>();
  for (let first = 0; first < triangles.length; first++) {
    const [from, to] = [triangles[first], triangles[next(first)]];
    if (!images[from].isHome) continue;
    if (from < to && !isDiagonal(first)) edges.push([images[from], images[to]]);
    if (seen.has(Math.floor(first / 3))) continue;
    const members = new Set([Math.floor(first / 3)]);
    const [corners, sides] = [new Set<number>(), [] as number[]];
    for (const triangle of members) {
      seen.add(triangle);
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        corners.add(triangles[edge]);
        if (isDiagonal(edge)) members.add(Math.floor(halfedges[edge] / 3));
        else sides.push(lengthOf(edge));
      }
    }
    const sorted = [...corners].sort((one, other) => one - other).map((at) => images[at]);
    if (sorted[0].isHome) faces.push({ corners: sorted, sides });
  }
  return { edges, faces };
}

/** As far around the home cell as an empty circle can reach. Their order is the same as seen from any cell. */
function imagesOf(points: readonly Vector[], a: Vector, b: Vector): (Corner & { isHome: boolean })[] {
  const normal = cross(a, b);
  const duals = [cross(b, normal), cross(normal, a)].map((each) => scale(each, 1 / dot(normal, normal)));
  const [alongA, alongB] = duals.map((dual) => Math.ceil((norm(a) + norm(b)) * norm(dual) - 1e-9));
  return points.flatMap((given, point) => {
    const [homeA, homeB] = duals.map((dual) => Math.floor(dot(given, dual)));
    const images = [];
    for (let i = -alongA; i <= alongA; i++) {
      for (let j = -alongB; j <= alongB; j++) {
        const position = add(given, add(scale(a, i - homeA), scale(b, j - homeB)));
        images.push({ point, position, isHome: i === 0 && j === 0 });
      }
    }
    return images;
  });
}
