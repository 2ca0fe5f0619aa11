import { lostValues } from '../../domain/grid/charge-grid.js';
import { summarise } from '../../domain/grid/summary.js';

/** For a list that may hold no null. `purpose` names it in the error, like "This slice". */
export function completeList(values: Float64Array, purpose: string): number[] {
  const { lostCount } = summarise(values);
  if (lostCount > 0) throw lostValues(purpose, lostCount);
  return Array.from(values);
}
