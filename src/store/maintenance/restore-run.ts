import { badInput } from '../../domain/errors.js';
import type { Transaction } from '../database/database.js';
import { insertRows } from '../database/insert-rows.js';
import { mergeRuns } from '../history/merge-runs.js';
import { restoreFromTrash, type Permissions } from '../history/restore.js';
import { rowOf, type RunRow } from '../history/versions.js';
import { newRunId } from '../runs/naming.js';
import { copyParts } from '../runs/run-rows.js';
import type { Store } from '../store.js';
import { ChunkCopier, copyParameterSets } from './copy-parts.js';

/** Copies rows into the trash of `target`, each under its own id where that is free. Gives the first one's id. */
async function copyIntoTrash(
  source: Transaction,
  target: Transaction,
  rows: readonly RunRow[],
  chunks: ChunkCopier,
): Promise<string> {
  const ids = new Map<string, string>();
  for (const { id } of rows) ids.set(id, (await target.run.count({ where: { id } })) > 0 ? newRunId() : id);
  await copyParameterSets(source, target, [...new Set(rows.flatMap((row) => [row.givenSetId, row.defaultSetId]))]);
  const trashed = { deletedAt: new Date(), isListed: null };
  await insertRows(
    target,
    'Run',
    rows.map((row) => ({ ...row, ...trashed, id: ids.get(row.id)!, currentId: ids.get(row.currentId ?? '') ?? null })),
  );
  await chunks.copyOfRecords(await copyParts(source, target, ids));
  return ids.get(rows[0].id)!;
}

/**
 * Brings one run of a backup, with its versions, tags and note, into a database that is in use, and gives its id
 * there. Where the database still has the run, it gets what it lacks, and loses nothing.
 */
export function restoreRun(backup: Store, to: Store, runId: string, permissions: Permissions): Promise<string> {
  if (backup.location === to.location) throw badInput('A database cannot be restored from itself.');
  return backup.database.snapshot((source) =>
    to.database.write(async (target) => {
      const id = (await rowOf(source, runId)).currentId ?? runId;
      const versions = await source.run.findMany({ where: { currentId: id, deletedAt: null } });
      const rows = [await rowOf(source, id), ...versions];
      const copyId = await copyIntoTrash(source, target, rows, new ChunkCopier(backup, to));
      if (copyId === id) return (await restoreFromTrash(target, [id], permissions))[0];
      const live = await rowOf(target, (await rowOf(target, id)).currentId ?? id);
      if (live.deletedAt) await restoreFromTrash(target, [live.id], permissions);
      await target.run.updateMany({ where: { currentId: copyId }, data: { deletedAt: null } });
      await mergeRuns(target, await rowOf(target, live.id), await rowOf(target, copyId), 'kept');
      return live.id;
    }),
  );
}
