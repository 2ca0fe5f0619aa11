import { limitExceeded } from '../limit-error.js';
import { wrapIndex, type GridGeometry, type Shape } from '../grid/geometry.js';
import { add, dot, norm, scale, subtract, vectorOf, type Vector } from '../math/vector.js';

/** Where values go. */
export interface Canvas {
  readonly geometry: GridGeometry;
  /** Along which axes images count. */
  readonly periodic: readonly boolean[];
  /** For each point of the grid, its place in the target, or −1 to leave it out. Null for all points, in order. */
  readonly places: Int32Array | null;
}

/** A function of the displacement from a site, which is 0 beyond `reach`. */
export interface Brush {
  readonly reach: number;
  readonly at: (x: number, y: number, z: number) => number;
}

/** An orbital that covers more points than this, images included, is refused. */
const MAX_POINTS = 2 ** 31;

const usedRows = new WeakMap<Int32Array, (Uint8Array | null)[]>();

/** For each plane, a flag for each row that has a place; null for a plane with none. A mask leaves few. */
function usedRowsOf(places: Int32Array, [planes, rows, columns]: Shape): (Uint8Array | null)[] {
  if (!usedRows.has(places)) {
    const used = Array.from({ length: planes }, (): Uint8Array | null => null);
    for (let at = 0; at < places.length; at++) {
      if (places[at] < 0) continue;
      const row = Math.floor(at / columns);
      (used[Math.floor(row / rows)] ??= new Uint8Array(rows))[row % rows] = 1;
    }
    usedRows.set(places, used);
  }
  return usedRows.get(places)!;
}

/** Adds `weight` times the function around a site, and around its images, to `target`. */
export function paint(
  { geometry, periodic, places }: Canvas,
  { reach, at }: Brush,
  site: Vector,
  weight: number,
  target: Float64Array,
): void {
  const { shape, cell } = geometry;
  const [a, b, c] = geometry.steps;
  const unwrapped = geometry.indicesAt(site);
  const middle = vectorOf((axis) => (periodic[axis] ? unwrapped[axis] % shape[axis] : unwrapped[axis]));
  const half = vectorOf((axis) => (reach * shape[axis] * norm(cell.reciprocal[axis])) / (2 * Math.PI));
  const low = vectorOf((axis) => Math.max(Math.ceil(middle[axis] - half[axis]), periodic[axis] ? -Infinity : 0));
  const high = vectorOf((axis) =>
    Math.min(Math.floor(middle[axis] + half[axis]), periodic[axis] ? Infinity : shape[axis] - 1),
  );
  if (!(subtract(high, low).reduce((count, span) => count * Math.max(1, span + 1), 1) <= MAX_POINTS)) {
    throw limitExceeded(
      'orbitalPoints',
      'An orbital is so wide that it covers too many images of the cell. Raise its `effectiveCharge` or lower its `width`.',
    );
  }

  const [cx, cy, cz] = c;
  const stepSquared = dot(c, c);
  const columns = shape[2];
  const used = places && usedRowsOf(places, shape);
  for (let i = low[0]; i <= high[0]; i++) {
    const rows = used?.[wrapIndex(i, shape[0])];
    if (rows === null) continue;
    for (let j = low[1]; j <= high[1]; j++) {
      if (rows?.[wrapIndex(j, shape[1])] === 0) continue;
      const start = add(add(scale(a, i - middle[0]), scale(b, j - middle[1])), scale(c, -middle[2]));
      const nearest = -dot(start, c) / stepSquared;
      const chordSquared = nearest * nearest - (dot(start, start) - reach * reach) / stepSquared;
      if (chordSquared < 0) continue;
      const first = Math.max(low[2], Math.ceil(nearest - Math.sqrt(chordSquared)));
      const last = Math.min(high[2], Math.floor(nearest + Math.sqrt(chordSquared)));
      const row = (wrapIndex(i, shape[0]) * shape[1] + wrapIndex(j, shape[1])) * columns;
      const [x, y, z] = start;
      for (let k = first, column = wrapIndex(first, columns); k <= last; k++) {
        const place = places ? places[row + column] : row + column;
        if (place >= 0) target[place] += weight * at(x + k * cx, y + k * cy, z + k * cz);
        if (++column === columns) column = 0;
      }
    }
  }
}
