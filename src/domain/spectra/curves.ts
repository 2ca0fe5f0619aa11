// Functions that are sampled at rising energies.

/** In Ha: a few times the rounding of an energy in PostProcessCQ's files. */
export const SAME_ENERGY = 1e-6;

export function evenGrid(min: number, max: number, points: number): Float64Array {
  return Float64Array.from({ length: points }, (_, at) =>
    at === points - 1 ? max : min + (at * (max - min)) / (points - 1),
  );
}

export function stepOf(grid: Float64Array): number {
  return (grid.at(-1)! - grid[0]) / (grid.length - 1);
}

/** Linear between samples, and level beyond the ends. A point that is a sample but for rounding takes its value. */
export function resample(from: Float64Array, values: Float64Array, onto: ArrayLike<number>): Float64Array {
  const result = new Float64Array(onto.length);
  const tolerance = Math.min(SAME_ENERGY, stepOf(from) / 10);
  let below = 0;
  for (let at = 0; at < onto.length; at++) {
    const energy = onto[at];
    while (below + 2 < from.length && from[below + 1] <= energy) below++;
    const [left, right] = [energy - from[below], from[below + 1] - energy];
    if (left <= tolerance) result[at] = values[below];
    else if (right <= tolerance) result[at] = values[below + 1];
    else result[at] = (values[below] * right + values[below + 1] * left) / (left + right);
  }
  return result;
}

/** The integral from the first sample to each, by trapezoids. */
export function cumulative(grid: Float64Array, values: Float64Array): Float64Array {
  const sums = new Float64Array(grid.length);
  for (let at = 1; at < grid.length; at++)
    sums[at] = sums[at - 1] + ((values[at - 1] + values[at]) * (grid[at] - grid[at - 1])) / 2;
  return sums;
}

export function addTo(sum: Float64Array, values: Float64Array): void {
  for (let at = 0; at < sum.length; at++) sum[at] += values[at];
}
