import { vectorOf } from '../math/vector.js';
import { countOf, wrapIndex, type Shape } from './geometry.js';
import { copyOverlap, type Box, type GridValues } from './values.js';

/** A stretch of one axis that stays inside the cell, with each place at which a window holds it. */
interface Stretch {
  readonly start: number;
  readonly length: number;
  readonly places: number[];
}

function stretchesOf(first: number, total: number, count: number): Stretch[] {
  const stretches: Stretch[] = [];
  for (let place = first; place < first + total;) {
    const start = wrapIndex(place, count);
    const length = Math.min(count - start, first + total - place);
    const last = stretches.at(-1);
    if (last?.start === start && last.length === length) last.places.push(place);
    else stretches.push({ start, length, places: [place] });
    place += length;
  }
  return stretches;
}

/** Reads a box that may reach past the faces of a grid, which repeats there. */
export async function readWindow(values: GridValues, shape: Shape, window: Box): Promise<Float64Array> {
  if (window.start.every((start, axis) => start >= 0 && start + window.shape[axis] <= shape[axis]))
    return values.read(window);
  const target = new Float64Array(countOf(window.shape));
  const [alongA, alongB, alongC] = shape.map((count, axis) =>
    stretchesOf(window.start[axis], window.shape[axis], count),
  );
  for (const stretches of alongA.flatMap((a) => alongB.flatMap((b) => alongC.map((c) => [a, b, c])))) {
    const size = vectorOf((axis) => stretches[axis].length);
    const part = await values.read({ start: vectorOf((axis) => stretches[axis].start), shape: size });
    for (const i of stretches[0].places) {
      for (const j of stretches[1].places) {
        for (const k of stretches[2].places) copyOverlap(part, { start: [i, j, k], shape: size }, target, window);
      }
    }
  }
  return target;
}
