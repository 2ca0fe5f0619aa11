/** What one pass over a grid's values tells. Lost values are counted, and left out of the rest. */
export interface GridSummary {
  /** Null where every value is lost. */
  readonly min: number | null;
  readonly max: number | null;
  readonly sum: number;
  readonly absoluteSum: number;
  readonly lostCount: number;
}

export const EMPTY_SUMMARY: GridSummary = { min: null, max: null, sum: 0, absoluteSum: 0, lostCount: 0 };

/** The summary of earlier values and of these. */
export function summarise(values: Float64Array, earlier: GridSummary = EMPTY_SUMMARY): GridSummary {
  let min = Infinity;
  let max = -Infinity;
  let sum = 0;
  let absoluteSum = 0;
  let lostCount = 0;
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    const size = Math.abs(value);
    if (!(size < Infinity)) {
      lostCount++;
      continue;
    }
    if (value < min) min = value;
    if (value > max) max = value;
    sum += value;
    absoluteSum += size;
  }
  min = Math.min(min, earlier.min ?? Infinity);
  max = Math.max(max, earlier.max ?? -Infinity);
  return {
    min: min <= max ? min : null,
    max: min <= max ? max : null,
    sum: earlier.sum + sum,
    absoluteSum: earlier.absoluteSum + absoluteSum,
    lostCount: earlier.lostCount + lostCount,
  };
}
