import { badInput, UserError } from '../../domain/errors.js';
import type { Transaction } from '../database/database.js';
import { freeName, setName } from '../runs/naming.js';
import { BEFORE_DROP, revisionAfterDrop } from './drop-results.js';
import { mergeRuns } from './merge-runs.js';
import { writeLabelNotes } from './notes.js';
import { addVersion, rowOf, takeResults, type RunRow } from './versions.js';

/** What the caller may do. */
export interface Permissions {
  canRead(project: string): boolean;
  canWrite(project: string): boolean;
  requireWrite(project: string): void;
}

/** The run that a later ingest has made of the same folder. */
function twinOf(transaction: Transaction, { source, project, sourceProject }: RunRow): Promise<RunRow | null> {
  const where = { isListed: true, source };
  return transaction.run
    .findFirst({ where: { ...where, sourceProject } })
    .then((twin) => twin ?? transaction.run.findFirst({ where: { ...where, project, sourceProject: project } }));
}

async function restoreRun(transaction: Transaction, row: RunRow, permissions: Permissions): Promise<void> {
  const { id, project, deletedAt } = row;
  const twin = await twinOf(transaction, row);
  const isMerged = twin !== null && permissions.canWrite(twin.project);
  if (isMerged) await transaction.run.updateMany({ where: { id: twin.id }, data: { isListed: null } });
  const isTaken = (await transaction.run.count({ where: { project, name: row.name, isListed: true } })) > 0;
  await setName(transaction, id, await freeName(transaction, project, row.name, new Set(isTaken ? [row.name] : [])));
  // A twin that is out of the caller's reach stays as it is, and goes on following the folder.
  const source = twin && !isMerged ? `${id}:${row.source}` : row.source;
  await transaction.run.updateMany({ where: { currentId: id, deletedAt }, data: { deletedAt: null } });
  await transaction.run.updateMany({ where: { id }, data: { deletedAt: null, isListed: true, source } });
  if (isMerged) await mergeRuns(transaction, await rowOf(transaction, id), twin, 'other');
  await writeLabelNotes(transaction, [id]);
}

/** Dropped results go back into their run if it has not changed since. Else they come back as an earlier version. */
async function restoreVersion(
  transaction: Transaction,
  { id, name, version, currentId, revision }: RunRow,
): Promise<string> {
  const run = await rowOf(transaction, currentId!);
  if (run.deletedAt) throw badInput(`${name} belongs to ${run.name}, which is in the trash too. Restore that first.`);
  if (version === BEFORE_DROP && run.revision === revisionAfterDrop(id)) {
    await takeResults(transaction, run.id, id);
    await writeLabelNotes(transaction, [run.id]);
    return run.id;
  }
  // A backup may have brought it back already.
  const twin = await transaction.run.findFirst({ where: { currentId, version, revision, deletedAt: null } });
  if (twin) await transaction.run.deleteMany({ where: { id } });
  else await addVersion(transaction, run.id, id, version);
  return twin?.id ?? id;
}

/** Brings entries back from the trash, and gives the ids of the runs and versions that they now are. */
export async function restoreFromTrash(
  transaction: Transaction,
  ids: readonly string[],
  permissions: Permissions,
): Promise<string[]> {
  const rows: RunRow[] = [];
  for (const id of new Set(ids)) {
    const row = await transaction.run.findFirst({ where: { id, deletedAt: { not: null } } });
    if (!row || !permissions.canRead(row.project))
      throw new UserError('NOT_FOUND', `The trash has nothing with the id "${id}".`);
    permissions.requireWrite(row.project);
    rows.push(row);
  }
  // Deletions are undone from the last to the first, and a run comes before its versions.
  const isVersion = ({ currentId }: RunRow): number => Number(currentId !== null);
  const now = new Map<string, string>();
  for (const { id } of rows.toSorted((a, b) => isVersion(a) - isVersion(b) || +b.deletedAt! - +a.deletedAt!)) {
    const row = await transaction.run.findFirst({ where: { id, deletedAt: { not: null } } });
    if (row?.currentId) now.set(id, await restoreVersion(transaction, row));
    else if (row) await restoreRun(transaction, row, permissions);
  }
  // One of them may have been merged into another.
  const restored: string[] = [];
  for (const id of new Set(rows.map((row) => now.get(row.id) ?? row.id)))
    if ((await transaction.run.count({ where: { id } })) > 0) restored.push(id);
  return restored;
}
