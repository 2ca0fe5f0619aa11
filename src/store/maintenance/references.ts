import { inBatches } from '../batches.js';
import type { Transaction } from '../database/database.js';

export const RUNS_AT_ONCE = 100;

export interface StoredRecord {
  readonly runId: string;
  readonly record: string;
}

/** Every record of the runs: all that can point at a chunk, uploads aside. */
export async function* recordsOf(client: Transaction, runIds: readonly string[]): AsyncGenerator<StoredRecord> {
  for (const ids of inBatches(runIds, RUNS_AT_ONCE)) {
    const query = { where: { runId: { in: ids } }, select: { runId: true, record: true } };
    yield* await client.structure.findMany(query);
    yield* await client.dataset.findMany(query);
  }
}

/** The chunks of the uploads that wait or are being ingested. */
export async function uploadChunks(client: Transaction): Promise<string[]> {
  const jobs = await client.job.findMany({ where: { finishedAt: null }, select: { upload: true } });
  return jobs.flatMap(({ upload }) => JSON.parse(upload) as string[]);
}
