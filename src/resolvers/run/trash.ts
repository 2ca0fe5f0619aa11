import { BEFORE_DROP, resultLabel } from '../../store/history/drop-results.js';
import { isReadersKind } from '../../store/history/stored-state.js';
import { readTrash, type TrashEntry } from '../../store/history/trash.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import type { RequestContext } from '../context.js';

export interface Trashed extends TrashEntry {
  readonly kind: 'RUN' | 'VERSION' | 'RESULTS';
}

function described(entry: TrashEntry): Trashed {
  if (entry.currentId === null) return { ...entry, kind: 'RUN' };
  if (entry.version !== BEFORE_DROP) return { ...entry, kind: 'VERSION' };
  return { ...entry, kind: 'RESULTS', name: entry.name.slice(0, entry.name.lastIndexOf('@')) };
}

/** What was deleted is hidden from those who may only read. */
export async function trashOf({ services, access }: RequestContext, project?: string | null): Promise<Trashed[]> {
  const entries = await readTrash(services.store.database, project == null ? access.writable : [project]);
  return entries.filter((each) => access.canRead(each.project) && access.canWrite(each.project)).map(described);
}

/** The results that can be dropped from a run, as a user names them. */
export async function storedResultsOf({ catalogue }: RequestContext, run: StoredRun): Promise<string[]> {
  const labelsOf = async (kind: string): Promise<string[]> =>
    (await catalogue.datasets(run.id, kind)).map(({ name }) => resultLabel({ kind, name }));
  return [...new Set((await Promise.all(run.datasetKinds.filter(isReadersKind).map(labelsOf))).flat())];
}
