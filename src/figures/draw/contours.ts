import { contours } from 'd3-contour';
import type { Point, Samples } from '../spec.js';
import { isDrawable, valueAlong } from './axes.js';
import type { ColourScale } from './colours.js';

/** Evenly spaced ones lie between the ends of the colour bar. None is at 0, where it would trace the noise. */
export function levelsOf(scale: ColourScale): readonly number[] {
  const { contours: given = [], log } = scale.axis;
  if (typeof given !== 'number') return given;
  const spaced = (count: number): number[] =>
    Array.from({ length: count }, (_, at) => valueAlong(scale, (at + 1) / (count + 1)));
  return spaced(given).filter((level) => log || Math.abs(level) > 1e-9 * (scale.domain[1] - scale.domain[0]));
}

/** The lines of one value, in units of samples (i, j). They end at the edge of the map and at blank samples. */
export function contourLines({ shape: [rows, columns], values }: Samples, level: number): Point[][] {
  const numbers = Array.from(values, (value) => (isDrawable(value) ? value : NaN));
  // d3 closes each line along the edge, and around a blank sample through its neighbours.
  const around = (at: number, count: number): number[] =>
    [Math.ceil(at - 1), Math.round(at), Math.floor(at + 1)].filter((each) => each >= 0 && each < count);
  const isKnown = ([i, j]: Point): boolean =>
    i >= 0 &&
    i <= rows - 1 &&
    j >= 0 &&
    j <= columns - 1 &&
    around(i, rows).every((row) =>
      around(j, columns).every((column) => !Number.isNaN(numbers[row * columns + column])),
    );
  const lines: Point[][] = [];
  for (const ring of contours().size([columns, rows]).contour(numbers, level).coordinates.flat()) {
    lines.push([]);
    for (const [x, y] of ring) {
      const point: Point = [y - 0.5, x - 0.5];
      if (isKnown(point)) lines.at(-1)!.push(point);
      else if (lines.at(-1)!.length > 0) lines.push([]);
    }
  }
  return lines.filter((line) => line.length > 1);
}
