import { setTimeout as sleep } from 'node:timers/promises';
import PgBoss from 'pg-boss';
import type { Logger } from 'pino';
import { messageOf } from '../../domain/errors.js';
import { postgresConfig } from '../database/postgres-config.js';
import type { JobQueue } from './job-queue.js';
import type { JobRunner } from './job-runner.js';

const QUEUE = 'ingest';
const POLL_MS = 500;

export async function postgresQueue(url: string, runner: JobRunner | null, log: Logger): Promise<JobQueue> {
  const connection = (await postgresConfig(url)) as PgBoss.DatabaseOptions;
  const boss = new PgBoss({ ...connection, max: 2, schedule: false, supervise: runner !== null });
  const warn = (error: unknown): void => log.warn({ fault: messageOf(error) }, 'the job queue had an error');
  boss.on('error', warn);
  await boss.start();
  // Under this policy a job that is announced again while it waits is queued only once.
  if (!(await boss.getQueue(QUEUE))) await boss.createQueue(QUEUE, { name: QUEUE, policy: 'short' });

  const closing = new AbortController();
  // Not `boss.work`, which leaves a rejection unhandled, and so ends the process, if PostgreSQL is down as a job ends.
  const work = async (jobs: JobRunner): Promise<void> => {
    while (!closing.signal.aborted) {
      const hadJob = await runNext(boss, jobs).catch(warn);
      if (!hadJob) await sleep(POLL_MS, null, { signal: closing.signal }).catch(() => {});
    }
  };
  const working = runner && work(runner);
  return {
    async announce(id) {
      await boss.send(QUEUE, { id }, { singletonKey: id, retryLimit: 0 }).catch(warn);
    },
    async close() {
      closing.abort();
      await working;
      await boss.stop({ graceful: false, wait: true });
    },
  };
}

/** The announcement is used up at once. A dead worker is told by the catalogue's heartbeat, as pg-boss has none. */
async function runNext(boss: PgBoss, runner: JobRunner): Promise<boolean> {
  const [announcement] = await boss.fetch<{ id: string }>(QUEUE);
  if (!announcement) return false;
  await boss.complete(QUEUE, announcement.id);
  await runner.run(announcement.data.id);
  return true;
}
