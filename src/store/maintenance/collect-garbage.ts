import type { ChunkEntry } from '../arrays/chunk-store.js';
import { mapChunks } from '../arrays/map-chunks.js';
import type { Transaction } from '../database/database.js';
import { expiredAfter, TRASH_DAYS } from '../history/trash.js';
import type { Store } from '../store.js';
import { chunksIn } from '../arrays/record-codec.js';
import { inBatches } from '../batches.js';
import { recordsOf, uploadChunks } from './references.js';

export interface GarbageOptions {
  /** Younger chunks are spared, since an ingest that is under way may be about to commit them. */
  readonly graceMinutes?: number;
  /** What has been in the trash for this long is deleted for good. */
  readonly trashDays?: number;
  readonly dryRun?: boolean;
}

export interface GarbageReport {
  readonly chunks: number;
  readonly bytes: number;
  /** Unused, but within the grace. */
  readonly spared: number;
  /** The runs and versions that left the trash, and those that stay there. */
  readonly emptied: number;
  readonly inTrash: number;
}

const DELETED_AT_ONCE = 1000;

/**
 * Empties the trash of what is old, and deletes the chunks that nothing points at. That is safe beside an ingest whatever the grace: chunks are deleted only
 * under the write lock, after a look at the runs committed meanwhile, and a commit checks under the same lock that its
 * chunks are still there.
 */
export async function collectGarbage(
  { database, chunks }: Store,
  { graceMinutes = 60, trashDays = TRASH_DAYS, dryRun = false }: GarbageOptions = {},
): Promise<GarbageReport> {
  const where = expiredAfter(trashDays);
  const { run: table } = await database.client();
  const trashed = await table.count({ where: expiredAfter(0) });
  const ignored = new Set(dryRun ? (await table.findMany({ where, select: { id: true } })).map(({ id }) => id) : []);
  const emptied = dryRun ? ignored.size : (await database.write(({ run }) => run.deleteMany({ where }))).count;

  const needed = new Set<string>();
  const marked = new Set<string>();
  const markNewRuns = async (client: Transaction): Promise<void> => {
    const runs = (await client.run.findMany({ select: { id: true, revision: true } })).filter(
      ({ id, revision }) => !marked.has(id + revision) && !ignored.has(id),
    );
    for await (const { record } of recordsOf(
      client,
      runs.map(({ id }) => id),
    ))
      for (const name of chunksIn(record)) needed.add(name);
    for (const { id, revision } of runs) marked.add(id + revision);
    for (const name of await uploadChunks(client)) needed.add(name);
  };

  await database.snapshot(markNewRuns);
  const unused: ChunkEntry[] = [];
  for await (const entry of chunks.store.list()) if (!needed.has(entry.name)) unused.push(entry);
  const old = unused.filter(
    ({ writtenAt }) => graceMinutes === 0 || Date.now() - writtenAt.getTime() >= graceMinutes * 60_000,
  );
  const deleted: ChunkEntry[] = dryRun ? old : [];
  for (const batch of inBatches(dryRun ? [] : old, DELETED_AT_ONCE)) {
    await database.write(async (transaction) => {
      await markNewRuns(transaction);
      const garbage = batch.filter(({ name }) => !needed.has(name));
      await mapChunks(garbage, ({ name }) => chunks.store.delete(name));
      deleted.push(...garbage);
    });
  }
  if (!dryRun) {
    await database.write((transaction) =>
      transaction.parameterSet.deleteMany({ where: { givenIn: { none: {} }, defaultIn: { none: {} } } }),
    );
  }
  return {
    chunks: deleted.length,
    bytes: deleted.reduce((sum, { size }) => sum + size, 0),
    spared: unused.length - old.length,
    emptied,
    inTrash: Math.max(0, trashed - emptied),
  };
}
