import PgBoss from 'pg-boss';
import type { Logger } from 'pino';
import type { JobQueue } from './job-queue.js';
import type { JobRunner } from './job-runner.js';

const QUEUE = 'ingest';
/** pg-boss's longest. It has no heartbeat, so a dead worker is told by the catalogue's, not by this. */
const EXPIRY_HOURS = 23;

export async function postgresQueue(url: string, runner: JobRunner | null, log: Logger): Promise<JobQueue> {
  const boss = new PgBoss({ connectionString: url, max: 2, schedule: false, supervise: runner !== null });
  boss.on('error', (err) => log.warn({ err }, 'the job queue had an error'));
  await boss.start();
  // Under this policy a job that is announced again while it waits is queued only once.
  if (!(await boss.getQueue(QUEUE))) await boss.createQueue(QUEUE, { name: QUEUE, policy: 'short' });
  if (runner)
    await boss.work<{ id: string }>(QUEUE, { pollingIntervalSeconds: 0.5 }, ([{ data }]) => runner.run(data.id));
  return {
    async announce(id) {
      await boss.send(QUEUE, { id }, { singletonKey: id, retryLimit: 0, expireInHours: EXPIRY_HOURS });
    },
    close: () => boss.stop({ graceful: true, wait: true, timeout: 5000 }),
  };
}
