import { inBatches } from '../batches.js';
import type { Transaction } from '../database/database.js';
import { insertRows } from '../database/insert-rows.js';
import { writeLabelNotes } from '../history/notes.js';

/** With the tags, these stay under the 999 values that a statement may have on SQLite. */
export const IDS_AT_ONCE = 800;

/** A tag that a run has from an earlier version is thereby confirmed for this one. */
export async function addTags(
  transaction: Transaction,
  runIds: readonly string[],
  tags: readonly string[],
): Promise<void> {
  if (tags.length === 0) return;
  for (const ids of inBatches(runIds, IDS_AT_ONCE)) {
    await insertRows(
      transaction,
      'Tag',
      ids.flatMap((runId) => tags.map((name) => ({ runId, name }))),
      'skip',
    );
    const where = { runId: { in: ids }, name: { in: [...tags] }, writtenFor: { not: null } };
    const { count } = await transaction.tag.updateMany({ where, data: { writtenFor: null } });
    if (count > 0) await writeLabelNotes(transaction, ids);
  }
}

export async function removeTags(
  transaction: Transaction,
  runIds: readonly string[],
  tags: readonly string[],
): Promise<void> {
  for (const ids of inBatches(runIds, IDS_AT_ONCE)) {
    await transaction.tag.deleteMany({ where: { runId: { in: ids }, name: { in: [...tags] } } });
    await writeLabelNotes(transaction, ids);
  }
}
