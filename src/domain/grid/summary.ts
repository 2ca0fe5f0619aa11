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

function extremesAndSums(values: Float64Array): [number, number, number, number] {
  let min = Infinity;
  let max = -Infinity;
  let sum = 0;
  let absoluteSum = 0;
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (value < min) min = value;
    if (value > max) max = value;
    sum += value;
    absoluteSum += Math.abs(value);
  }
  return [min, max, sum, absoluteSum];
}

/** The summary of earlier values and of these. */
export function summarise(values: Float64Array, earlier: GridSummary = EMPTY_SUMMARY): GridSummary {
  // Lost values are rare, and looking for them in the loop makes it three times as slow.
  const ofAll = extremesAndSums(values);
  const known = ofAll[3] < Infinity ? values : values.filter(Number.isFinite);
  const [least, most, sum, absoluteSum] = known === values ? ofAll : extremesAndSums(known);
  const [min, max] = [Math.min(least, earlier.min ?? Infinity), Math.max(most, earlier.max ?? -Infinity)];
  return {
    min: min <= max ? min : null,
    max: min <= max ? max : null,
    sum: earlier.sum + sum,
    absoluteSum: earlier.absoluteSum + absoluteSum,
    lostCount: earlier.lostCount + values.length - known.length,
  };
}
