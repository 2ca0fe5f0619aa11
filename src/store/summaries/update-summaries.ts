import type { ChunkReader } from '../arrays/chunk-reader.js';
import type { Database } from '../database/database.js';
import { selectRows } from '../database/select-rows.js';
import { sql } from '../database/sql.js';
import { SUMMARY_VERSION } from './results.js';

/** Finds a run that an earlier conquestdb summarised. */
export const OUTDATED_RUN = sql`WHERE "summaryVersion" < ${SUMMARY_VERSION} ORDER BY "summaryVersion" LIMIT 1`;

/** Costs one look into an index, and loads no more code, unless there is something to do. */
export async function updateSummaries(database: Database, chunks: ChunkReader): Promise<void> {
  if ((await selectRows(database, 'Run', ['id'], OUTDATED_RUN)).length === 0) return;
  await (await import('./summarise-stored.js')).summariseStoredRuns(database, chunks);
}
