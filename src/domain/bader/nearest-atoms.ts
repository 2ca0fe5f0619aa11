import type { NeighbourIndex, Hit } from '../geometry/neighbour-index.js';
import type { GridGeometry } from '../grid/geometry.js';
import type { Matrix } from '../math/matrix.js';
import { norm, subtract, vectorOf } from '../math/vector.js';

/** Points along each side of a block. */
const BLOCK = 8;
/** In bohr. Atoms whose distances differ by less are equally near. A cube file rounds its steps by about this much. */
const TIE = 1e-4;

/**
 * The atoms nearest to points of a grid. Every point of an empty vacuum is asked for, so the few atoms that can be
 * nearest are found once for each block of points.
 */
export class NearestAtoms {
  /** The answer of the last `find`: rows of the structure, an atom once for each of its images that ties. */
  readonly atoms: number[] = [];
  distance = 0;
  readonly #steps: Matrix;
  /** From the centre of a block to its farthest point. */
  readonly #radius: number;
  readonly #candidates = new Map<number, Hit[]>();
  readonly #distances: number[] = [];

  constructor(
    private readonly grid: GridGeometry,
    private readonly index: NeighbourIndex,
  ) {
    this.#steps = grid.steps;
    const corners = [1, -1].flatMap((j) => [1, -1].map((k) => subtract(grid.positionAt([1, j, k]), grid.origin)));
    this.#radius = (Math.max(...corners.map(norm)) * BLOCK) / 2;
  }

  /** `point` is a place in the flat array. It gives how many of `atoms` are the answer. */
  find(point: number): number {
    const { shape } = this.grid;
    const row = Math.floor(point / shape[2]);
    const i = Math.floor(row / shape[1]) % BLOCK;
    const j = (row % shape[1]) % BLOCK;
    const k = (point % shape[2]) % BLOCK;
    const hits = this.#candidatesOf(point - (i * shape[1] + j) * shape[2] - k);
    const steps = this.#steps;
    const distances = this.#distances;
    let least = Infinity;
    for (let at = 0; at < hits.length; at++) {
      let square = 0;
      for (let axis = 0; axis < 3; axis++) {
        const fromCentre =
          (i - BLOCK / 2) * steps[0][axis] + (j - BLOCK / 2) * steps[1][axis] + (k - BLOCK / 2) * steps[2][axis];
        square += (hits[at].vector[axis] - fromCentre) ** 2;
      }
      least = Math.min(least, (distances[at] = Math.sqrt(square)));
    }
    this.distance = least;
    let count = 0;
    for (let at = 0; at < hits.length; at++) if (distances[at] < least + TIE) this.atoms[count++] = hits[at].index;
    return count;
  }

  /** `first` is the block's first point. */
  #candidatesOf(first: number): Hit[] {
    const known = this.#candidates.get(first);
    if (known) return known;
    const [, rows, columns] = this.grid.shape;
    const corner = [Math.floor(first / (rows * columns)), Math.floor(first / columns) % rows, first % columns];
    const centre = this.grid.positionAt(vectorOf((axis) => corner[axis] + BLOCK / 2));
    const [nearest] = this.index.nearest(centre, 1);
    const reach = nearest.distance + 2 * this.#radius + TIE;
    // Another atom can be nearest only if the plane halfway between it and this one cuts the block.
    const hits = this.index
      .within(centre, reach)
      .filter(
        ({ distance, vector }) =>
          distance ** 2 - nearest.distance ** 2 <=
          2 * this.#radius * norm(subtract(vector, nearest.vector)) + 4 * reach * TIE,
      );
    this.#candidates.set(first, hits);
    return hits;
  }
}
