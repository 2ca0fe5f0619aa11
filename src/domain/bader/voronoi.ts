// The neighbours of a grid point: those with which its Voronoi cell shares a face.

import type { GridGeometry } from '../grid/geometry.js';
import { add, cross, dot, norm, normalise, scale, subtract, vectorOf, type Vector } from '../math/vector.js';
import { Cell } from '../structure/cell.js';

export interface Facet {
  /** From the point to its neighbour, in indices. */
  readonly offset: Vector;
  /** The area of the face over the distance to the neighbour. */
  readonly conductance: number;
}

/** Of the largest conductance. A smaller face is an edge or a corner, widened by the rounding of the cell. */
const MIN_SHARE = 1e-6;

/** The part of a convex polygon that is nearer to the origin than to `other`. */
function clip(polygon: readonly Vector[], other: Vector): Vector[] {
  const excess = (corner: Vector): number => dot(corner, other) - dot(other, other) / 2;
  return polygon.flatMap((corner, at) => {
    const next = polygon[(at + 1) % polygon.length];
    const [here, there] = [excess(corner), excess(next)];
    const kept = here <= 0 ? [corner] : [];
    return here * there < 0 ? [...kept, add(corner, scale(subtract(next, corner), here / (here - there)))] : kept;
  });
}

function faceArea(neighbour: Vector, all: readonly Vector[]): number {
  const reach = 2 * Math.max(...all.map(norm));
  const across = all.map((each) => cross(neighbour, each)).reduce((a, b) => (norm(a) > norm(b) ? a : b));
  const [u, v] = [across, cross(neighbour, across)].map((side) => scale(normalise(side), reach));
  const square = [u, v, scale(u, -1), scale(v, -1)].map((corner) => add(corner, scale(neighbour, 0.5)));
  const face = all.filter((other) => other !== neighbour).reduce(clip, square);
  const edges = face.map((corner, at) => cross(corner, face[(at + 1) % face.length]));
  return norm(edges.reduce(add, [0, 0, 0])) / 2;
}

/** From 6 for a right-angled grid to 14. Each has its opposite among them. */
export function voronoiFacets(grid: GridGeometry): Facet[] {
  // With the shortest basis, no neighbour is more than one step away along any of its vectors.
  const [a, b, c] = new Cell(grid.steps).reducedBasis;
  const signs = [-1, 0, 1];
  const candidates = signs
    .flatMap((i) => signs.flatMap((j) => signs.map((k) => add(add(scale(a, i), scale(b, j)), scale(c, k)))))
    .filter((step) => norm(step) > 0);
  const half = candidates.slice(0, candidates.length / 2).map((step) => {
    const indices = grid.indexStep(step);
    return {
      offset: vectorOf((axis) => Math.round(indices[axis])),
      conductance: faceArea(step, candidates) / norm(step),
    };
  });
  const largest = Math.max(...half.map(({ conductance }) => conductance));
  return half
    .filter(({ conductance }) => conductance > MIN_SHARE * largest)
    .flatMap((facet) => [facet, { ...facet, offset: scale(facet.offset, -1) }]);
}
