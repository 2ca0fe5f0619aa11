import { lostValues } from '../../domain/grid/charge-grid.js';
import { summarise } from '../../domain/grid/summary.js';

/** For a list that may hold no null. `purpose` names it in the error, like "This slice". */
export function completeList(values: Float64Array, purpose: string, remedy?: string): number[] {
  const { lostCount } = summarise(values);
  if (lostCount > 0) throw lostValues(purpose, lostCount, remedy);
  return Array.from(values);
}

export function listWithNulls(values: Float64Array): (number | null)[] {
  return Array.from(values, (value) => (Number.isNaN(value) ? null : value));
}
