import type { UnpackLimits } from '../../ingest/finding/unpack-quota.js';
import type { Database, Prisma } from '../database/database.js';
import { storable } from '../database/insert-rows.js';
import type { IngestReport } from '../ingestion/report.js';
import type { Store } from '../store.js';

export const JOB_STATUSES = ['QUEUED', 'RUNNING', 'DONE', 'FAILED'] as const;
export type JobStatus = (typeof JOB_STATUSES)[number];

/** How to ingest an upload, as its sender asked and was allowed. */
export interface JobRequest {
  readonly tags: readonly string[];
  readonly species?: readonly (readonly [number, string])[];
  readonly force: boolean;
  readonly writable: readonly string[] | null;
  readonly limits: UnpackLimits;
}

export const JOB_COLUMNS = {
  id: true,
  project: true,
  name: true,
  status: true,
  attempts: true,
  done: true,
  total: true,
  error: true,
  createdAt: true,
  finishedAt: true,
} as const satisfies Prisma.JobSelect;

export type Job = Prisma.JobGetPayload<{ select: typeof JOB_COLUMNS }>;

/** One try at a job. A try that has been given up for dead can no longer change it. */
export interface Attempt {
  readonly id: string;
  readonly attempts: number;
}

/** An upload that ends every process that tries it must not be tried for ever. */
const MAX_ATTEMPTS = 3;

/** Null if someone else has it, or it is over. */
export async function claimJob(database: Database, id: string): Promise<Attempt | null> {
  const client = await database.client();
  const job = await client.job.findFirst({ where: { id, status: 'QUEUED' }, select: { attempts: true } });
  if (!job) return null;
  const attempts = job.attempts + 1;
  const data = { status: 'RUNNING', attempts, done: 0, heartbeatAt: new Date() };
  const { count } = await client.job.updateMany({ where: { id, status: 'QUEUED', attempts: job.attempts }, data });
  return count === 1 ? { id, attempts } : null;
}

/** Tells that the attempt is alive, and whether it still has the job. */
export async function touchJob(
  database: Database,
  { id, attempts }: Attempt,
  progress?: { done: number; total: number },
): Promise<boolean> {
  const client = await database.client();
  const { count } = await client.job.updateMany({
    where: { id, attempts, status: 'RUNNING' },
    data: { ...progress, heartbeatAt: new Date() },
  });
  return count === 1;
}

export async function finishJob(
  { database, chunks }: Store,
  { id, attempts }: Attempt,
  result: { report: IngestReport } | { error: string },
): Promise<void> {
  const where = { id, attempts, status: 'RUNNING' };
  const client = await database.client();
  const job = await client.job.findFirst({ where, select: { upload: true, total: true } });
  if (!job) return;
  const outcome =
    'report' in result
      ? { status: 'DONE', report: JSON.stringify(result.report) }
      : { status: 'FAILED', error: storable(result.error) };
  const { count } = await client.job.updateMany({
    where,
    data: { ...outcome, upload: '[]', finishedAt: new Date() },
  });
  if (count === 1) for (const name of JSON.parse(job.upload) as string[]) await chunks.store.delete(name);
}

/** Puts a job whose attempt came to no end back in the queue, or fails it after the last. */
export async function abandonAttempt(store: Store, { id, attempts }: Attempt, cause: string): Promise<void> {
  if (attempts >= MAX_ATTEMPTS)
    return finishJob(store, { id, attempts }, { error: `It was tried ${attempts} times; the last time, ${cause}` });
  await requeue(store.database, { id, attempts });
}

export async function requeue(database: Database, { id, attempts }: Attempt): Promise<void> {
  const client = await database.client();
  await client.job.updateMany({
    where: { id, attempts, status: 'RUNNING' },
    data: { status: 'QUEUED', heartbeatAt: new Date() },
  });
}

/** Frees the jobs whose workers have gone silent. */
export async function freeSilentJobs(store: Store, silentSeconds: number): Promise<void> {
  const { job } = await store.database.client();
  const where = { status: 'RUNNING', heartbeatAt: { lt: new Date(Date.now() - 1000 * silentSeconds) } };
  for (const attempt of await job.findMany({ where, select: { id: true, attempts: true } }))
    await abandonAttempt(store, attempt, 'its worker stopped responding.');
}

/** The ids of the jobs that wait, the oldest first. */
export async function waitingJobs(database: Database): Promise<string[]> {
  const { job } = await database.client();
  return (await job.findMany({ where: { status: 'QUEUED' }, orderBy: { createdAt: 'asc' }, select: { id: true } })).map(
    ({ id }) => id,
  );
}
