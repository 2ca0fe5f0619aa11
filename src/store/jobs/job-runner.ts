import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { messageOf } from '../../domain/errors.js';
import { withScratch } from '../../ingest/finding/scratch.js';
import { packagePath } from '../../package.js';
import { isDisconnection } from '../database/faults.js';
import type { Store } from '../store.js';
import { abandonAttempt, claimJob, requeue, touchJob, type Attempt } from './jobs.js';

export interface JobOrder {
  readonly location: string;
  readonly arrays: string;
  readonly attempt: Attempt;
}

type Outcome = 'done' | 'failed' | 'outage';

const RECONNECT_MS = 1000;
/** An outage does not use up an attempt, but a job that itself brings the database down must not do so for ever. */
const MAX_OUTAGES = 10;

/** Runs jobs, each in a process of its own, and keeps telling the catalogue that they are alive. */
export class JobRunner {
  readonly #children = new Set<ChildProcess>();
  #isStopped = false;

  constructor(
    private readonly store: Store,
    private readonly log: Logger,
    /** After how long a silence others take a job for abandoned. */
    readonly silentSeconds: number,
  ) {}

  /** Does nothing if the job is not waiting, so it may be announced any number of times. */
  async run(id: string): Promise<void> {
    const attempt = this.#isStopped ? null : await claimJob(this.store.database, id);
    if (!attempt) return;
    this.log.info({ job: id, attempt: attempt.attempts }, 'job started');
    for (let outages = 0; outages < MAX_OUTAGES; outages++) {
      const outcome = await withScratch((scratch) => this.#supervise(attempt, scratch));
      if (outcome === 'done') return this.log.info({ job: id }, 'job ended');
      const { hasJob, hasWaited } = await this.#reconnect(attempt);
      if (this.#isStopped) return requeue(this.store.database, attempt);
      if (!hasJob) return;
      if (outcome === 'failed' && !hasWaited) break;
      this.log.info({ job: id }, 'the database is back, and the job starts again');
    }
    await abandonAttempt(this.store, attempt, "it could not be finished. The worker's log has the cause.");
  }

  /** Waits until the database answers, and tells whether the attempt still has its job. */
  async #reconnect(attempt: Attempt): Promise<{ hasJob: boolean; hasWaited: boolean }> {
    for (let hasWaited = false; !this.#isStopped; hasWaited = true) {
      try {
        return { hasJob: await touchJob(this.store.database, attempt), hasWaited };
      } catch (error) {
        if (!isDisconnection(error)) throw error;
        if (!hasWaited) this.log.warn({ job: attempt.id }, 'waiting for the database');
        await sleep(RECONNECT_MS);
      }
    }
    return { hasJob: false, hasWaited: false };
  }

  /** Ends the jobs under way; they go back into the queue. */
  stop(): void {
    this.#isStopped = true;
    for (const child of this.#children) child.kill('SIGKILL');
  }

  async #supervise(attempt: Attempt, scratch: string): Promise<Outcome> {
    if (this.#isStopped) return 'failed';
    const { store, log } = this;
    const child = fork(packagePath('dist/store/jobs/job-process.js'), {
      env: { ...process.env, TMPDIR: scratch },
      execArgv: [],
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    });
    this.#children.add(child);
    let failure: Outcome = 'failed';
    child.on('message', ({ fault, isOutage }: { fault?: string; isOutage?: boolean }) => {
      if (isOutage) failure = 'outage';
      if (fault) log.error({ job: attempt.id, fault }, isOutage ? 'job interrupted' : 'job failed');
      else child.send({ location: store.location, arrays: store.arraysLocation, attempt } satisfies JobOrder, () => {});
    });
    const beat = (): void =>
      void touchJob(store.database, attempt).catch((error: unknown) =>
        log.warn({ fault: messageOf(error), job: attempt.id }, 'a heartbeat was not written'),
      );
    const heart = setInterval(beat, (1000 * this.silentSeconds) / 5);
    try {
      return (await once(child, 'close'))[0] === 0 ? 'done' : failure;
    } finally {
      clearInterval(heart);
      this.#children.delete(child);
    }
  }
}
