import { inBatches } from '../batches.js';
import type { Transaction } from '../database/database.js';
import { IDS_AT_ONCE } from '../runs/tags.js';

/** A run's earlier versions go with it, and get the same time, by which they come back with it. */
export async function moveToTrash(transaction: Transaction, runIds: readonly string[]): Promise<void> {
  const data = { deletedAt: new Date(), isListed: null };
  for (const ids of inBatches(runIds, IDS_AT_ONCE)) {
    await transaction.run.updateMany({ where: { id: { in: ids } }, data });
    await transaction.run.updateMany({ where: { currentId: { in: ids }, deletedAt: null }, data });
  }
}
