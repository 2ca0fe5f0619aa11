import { hrefOf } from '../state/location.js';
import { Store } from '../state/store.js';

export interface RunRef {
  readonly id: string;
  readonly name: string;
  readonly project: string;
  readonly tags: readonly string[];
}

/** The ticked runs, which stay ticked across pages, filters and views. */
export const ticked = new Store<readonly RunRef[]>([]);

/** The table's settings when it was last seen, to come back to. */
export const lastSearch = new Store('');

export function setTicked(runs: readonly RunRef[], isTicked: boolean): void {
  const ids = new Set(runs.map(({ id }) => id));
  ticked.set([...ticked.value.filter(({ id }) => !ids.has(id)), ...(isTicked ? runs : [])]);
}

export function compareHref(ids: readonly string[], view = ''): string {
  return hrefOf(view ? `compare/${view}` : 'compare', { runs: ids.join() });
}
