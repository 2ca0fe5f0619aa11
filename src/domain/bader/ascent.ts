// The weight method of Yu and Trinkle, J. Chem. Phys. 134, 064111 (2011).
//
// The paper gives each point a weight in each basin: the mean of the weights of its higher neighbours, by the flux to
// each. An integral over a basin is linear in those weights. So the same sums come from handing each point's content to
// its higher neighbours, by the same fluxes, until all of it lies on maxima. That needs no weights and no sorting: a
// point is ready as soon as its lower neighbours are done.

import { wrapIndex, type GridGeometry } from '../grid/geometry.js';
import { voronoiFacets } from './voronoi.js';

/** In a point's state: some of its neighbours lie across a face of the cell. The other bits count its lower neighbours. */
const AT_FACE = 0x80;
const WAITING = AT_FACE - 1;
/** Keeps a flux above 0 where the tail of a density underflows. */
const MIN_FLUX = 1e-300;

class Stencil {
  readonly conductances: Float64Array;
  /** From a point to each neighbour in the flat array, away from the faces. */
  readonly strides: Int32Array;
  /** For each axis and index, AT_FACE or 0. */
  readonly isAtFace: Uint8Array[];
  /** For each axis, index and neighbour: that axis's part of the stride. NaN past the end of a bounded axis. */
  readonly #parts: Float64Array[];
  readonly #wrapped: Int32Array;

  constructor(private readonly grid: GridGeometry) {
    const { shape, cell } = grid;
    const units = [shape[1] * shape[2], shape[2], 1];
    const facets = voronoiFacets(grid);
    this.conductances = Float64Array.from(facets, ({ conductance }) => conductance);
    this.strides = Int32Array.from(facets, ({ offset }) => offset[0] * units[0] + offset[1] * units[1] + offset[2]);
    this.#wrapped = new Int32Array(facets.length);
    this.#parts = shape.map((count, axis) =>
      Float64Array.from({ length: count * facets.length }, (_, at) => {
        const index = Math.floor(at / facets.length);
        const next = index + facets[at % facets.length].offset[axis];
        const inside = wrapIndex(next, count);
        return inside === next || cell.periodic[axis] ? (inside - index) * units[axis] : NaN;
      }),
    );
    this.isAtFace = shape.map((count, axis) => {
      const reach = Math.max(...facets.map(({ offset }) => offset[axis]));
      return Uint8Array.from({ length: count }, (_, index) => (index < reach || index >= count - reach ? AT_FACE : 0));
    });
  }

  /** The strides of a point at a face. A neighbour that does not exist is the point itself, to which nothing flows. */
  stridesAt(point: number): Int32Array {
    const { shape } = this.grid;
    const wrapped = this.#wrapped;
    const parts = this.#parts;
    const row = Math.floor(point / shape[2]);
    const i = Math.floor(row / shape[1]) * wrapped.length;
    const j = (row % shape[1]) * wrapped.length;
    const k = (point % shape[2]) * wrapped.length;
    for (let n = 0; n < wrapped.length; n++) wrapped[n] = parts[0][i + n] + parts[1][j + n] + parts[2][k + n] || 0;
    return wrapped;
  }
}

function statesOf({ shape }: GridGeometry, stencil: Stencil, heights: Float64Array): Uint8Array {
  const states = new Uint8Array(heights.length);
  const [alongA, alongB, alongC] = stencil.isAtFace;
  const count = stencil.strides.length;
  for (let i = 0, point = 0; i < shape[0]; i++) {
    for (let j = 0; j < shape[1]; j++) {
      for (let k = 0; k < shape[2]; k++, point++) {
        let state = alongA[i] | alongB[j] | alongC[k];
        const strides = state ? stencil.stridesAt(point) : stencil.strides;
        const height = heights[point];
        for (let n = 0; n < count; n++) state += Number(heights[point + strides[n]] < height);
        states[point] = state;
      }
    }
  }
  return states;
}

/**
 * Moves `contents`, which has two or three numbers for each point, up the `heights`. `atMaximum` is called for each point
 * with no higher neighbour, once its numbers are the sums over its basin.
 */
export function ascend(
  grid: GridGeometry,
  heights: Float64Array,
  contents: Float64Array,
  atMaximum: (point: number) => void,
): void {
  const stencil = new Stencil(grid);
  const { conductances } = stencil;
  const count = conductances.length;
  const width = contents.length > 2 * heights.length ? 3 : 2;
  const states = statesOf(grid, stencil, heights);
  const higher = new Int32Array(count);
  const fluxes = new Float64Array(count);
  // The points that became ready after the scan had passed them.
  const stack = new Int32Array(heights.length);
  /** Hands on the content of a ready point, and of all earlier ones that this makes ready. */
  const handOn = (scanned: number): void => {
    stack[0] = scanned;
    for (let depth = 1; depth > 0;) {
      const point = stack[--depth];
      const strides = states[point] & AT_FACE ? stencil.stridesAt(point) : stencil.strides;
      const height = heights[point];
      let found = 0;
      // Each neighbour is written, and kept only if it is higher: a branch here would often be mispredicted.
      for (let n = 0; n < count; n++) {
        const neighbour = point + strides[n];
        const rise = heights[neighbour] - height;
        higher[found] = neighbour;
        fluxes[found] = conductances[n] * rise + MIN_FLUX;
        found += Number(rise > 0);
      }
      if (found === 0) atMaximum(point);
      let total = 0;
      for (let n = 0; n < found; n++) total += fluxes[n];
      const perFlux = 1 / total;
      const first = contents[point * width];
      const second = contents[point * width + 1];
      const third = width > 2 ? contents[point * width + 2] : 0;
      for (let n = 0; n < found; n++) {
        const neighbour = higher[n];
        const share = fluxes[n] * perFlux;
        contents[neighbour * width] += share * first;
        contents[neighbour * width + 1] += share * second;
        if (width > 2) contents[neighbour * width + 2] += share * third;
        if ((--states[neighbour] & WAITING) === 0 && neighbour < scanned) stack[depth++] = neighbour;
      }
    }
  };
  for (let point = 0; point < heights.length; point++) if ((states[point] & WAITING) === 0) handOn(point);
}
