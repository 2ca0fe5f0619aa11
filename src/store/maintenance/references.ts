import { inBatches } from '../batches.js';
import type { Transaction } from '../database/database.js';
import { readRecords, type StoredRecord } from '../runs/run-rows.js';

export const RUNS_AT_ONCE = 100;

/** Every record of the runs: all that can point at a chunk, uploads aside. */
export async function* recordsOf(client: Transaction, runIds: readonly string[]): AsyncGenerator<StoredRecord> {
  for (const ids of inBatches(runIds, RUNS_AT_ONCE)) yield* readRecords(client, ids);
}

/** The chunks of the uploads that wait or are being ingested. */
export async function uploadChunks(client: Transaction): Promise<string[]> {
  const jobs = await client.job.findMany({ where: { finishedAt: null }, select: { upload: true } });
  return jobs.flatMap(({ upload }) => JSON.parse(upload) as string[]);
}
