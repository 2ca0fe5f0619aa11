import { limitExceeded } from '../../domain/limit-error.js';
import { RunChanges } from '../../store/runs/change-runs.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import { requireRun } from '../catalogue.js';
import type { RequestContext } from '../context.js';

type Change = (changes: RunChanges) => Promise<string[]>;

/** Makes a change to the runs with these ids as the caller, and lets the rest of the request see it. */
export async function applyChange(context: RequestContext, ids: readonly string[], change: Change): Promise<string[]> {
  const { pageRuns } = context.limits;
  if (ids.length > pageRuns)
    throw limitExceeded('pageRuns', `That is ${ids.length} runs, and one change may have ${pageRuns}.`);
  const changed = await change(new RunChanges(context.services.store.database, context.access));
  context.refresh();
  return changed;
}

/** The same, giving the runs as they then are. */
export async function changedRuns(
  context: RequestContext,
  ids: readonly string[],
  change: Change,
): Promise<StoredRun[]> {
  const changed = await applyChange(context, ids, change);
  return Promise.all(changed.map((id) => requireRun(context.catalogue, id)));
}
