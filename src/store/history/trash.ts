import { inBatches } from '../batches.js';
import type { Database, Prisma, Transaction } from '../database/database.js';
import { isAmong, sql } from '../database/sql.js';
import { IDS_AT_ONCE } from '../runs/tags.js';

/** How long `gc` leaves things in the trash, unless it is told otherwise. */
export const TRASH_DAYS = 30;
const DAY_MS = 86_400_000;

export type TrashEntry = Pick<
  Prisma.RunModel,
  'id' | 'project' | 'name' | 'version' | 'currentId' | 'formula' | 'energy' | 'note'
> & { readonly deletedAt: Date };

/** A run's earlier versions go with it, and get the same time, by which they come back with it. */
export async function moveToTrash(transaction: Transaction, runIds: readonly string[]): Promise<void> {
  const data = { deletedAt: new Date(), isListed: null };
  for (const ids of inBatches(runIds, IDS_AT_ONCE)) {
    await transaction.run.updateMany({ where: { id: { in: ids } }, data });
    await transaction.run.updateMany({ where: { currentId: { in: ids }, deletedAt: null }, data });
  }
}

/** Last deleted first. What belongs to a run that is in the trash itself is left out. Null stands for all projects. */
export function readTrash(database: Database, projects: readonly string[] | null): Promise<TrashEntry[]> {
  return database.rows<TrashEntry>(sql`
    SELECT "id", "project", "name", "version", "currentId", "formula", "energy", "note", "deletedAt" FROM "Run"
    WHERE "deletedAt" IS NOT NULL ${projects ? sql`AND "project" ${isAmong(projects)}` : sql``}
      AND ("currentId" IS NULL OR "currentId" IN (SELECT "id" FROM "Run" WHERE "deletedAt" IS NULL))
    ORDER BY "deletedAt" DESC, "name", "id"`);
}

export function expiryOf({ deletedAt }: TrashEntry): Date {
  return new Date(deletedAt.getTime() + TRASH_DAYS * DAY_MS);
}

/** The rows that have been in the trash for that long. A run's versions went there no later than it did. */
export function expiredAfter(days: number): Prisma.RunWhereInput {
  return { deletedAt: days === 0 ? { not: null } : { lte: new Date(Date.now() - days * DAY_MS) } };
}
