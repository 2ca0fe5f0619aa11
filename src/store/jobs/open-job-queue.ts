import type { Logger } from 'pino';
import { messageOf } from '../../domain/errors.js';
import type { Store } from '../store.js';
import type { JobQueue } from './job-queue.js';
import { JobRunner } from './job-runner.js';
import { freeSilentJobs, waitingJobs } from './jobs.js';

export interface QueueOptions {
  readonly log: Logger;
  /** Whether this process runs jobs, or only announces them. */
  readonly works: boolean;
  readonly silentSeconds?: number;
}

export async function openJobQueue(store: Store, { log, works, silentSeconds = 30 }: QueueOptions): Promise<JobQueue> {
  const runner = works && !store.database.isReadOnly ? new JobRunner(store, log, silentSeconds) : null;
  const queue =
    store.database.provider === 'postgresql'
      ? await (await import('./postgres-queue.js')).postgresQueue(store.location, runner, log)
      : localQueue(runner, log);
  if (!runner) return queue;

  let failedAt = -Infinity;
  const announceWaiting = async (): Promise<void> => {
    // No worker could write a heartbeat during an outage, so each gets its full time again after one.
    if (performance.now() - failedAt > 1000 * silentSeconds) await freeSilentJobs(store, silentSeconds);
    for (const id of await waitingJobs(store.database)) await queue.announce(id);
  };
  let sweeping = Promise.resolve();
  const sweep = (): void => {
    sweeping = sweeping.then(announceWaiting).catch((error: unknown) => {
      failedAt = performance.now();
      log.warn({ fault: messageOf(error) }, 'waiting jobs could not be listed');
    });
  };
  sweep();
  const sweeper = setInterval(sweep, (1000 * silentSeconds) / 5);
  return {
    announce: (id) => queue.announce(id),
    async close() {
      clearInterval(sweeper);
      runner.stop();
      await sweeping;
      await queue.close();
    },
  };
}

/** One job after another, in this process. */
function localQueue(runner: JobRunner | null, log: Logger): JobQueue {
  const waiting = new Set<string>();
  let last: Promise<unknown> = Promise.resolve();
  return {
    announce(id) {
      if (runner && !waiting.has(id)) {
        waiting.add(id);
        last = last
          .then(() => runner.run(id))
          .catch((err: unknown) => log.error({ err, job: id }, 'a job could not be run'))
          .finally(() => waiting.delete(id));
      }
      return Promise.resolve();
    },
    close: () => last.then(() => {}),
  };
}
