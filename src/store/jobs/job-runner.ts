import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import type { Logger } from 'pino';
import { withScratch } from '../../ingest/finding/scratch.js';
import { packagePath } from '../../package.js';
import type { Store } from '../store.js';
import { abandonAttempt, claimJob, requeue, touchJob, type Attempt } from './jobs.js';

export interface JobOrder {
  readonly location: string;
  readonly arrays: string;
  readonly attempt: Attempt;
}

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
    if (await withScratch((scratch) => this.#supervise(attempt, scratch))) this.log.info({ job: id }, 'job ended');
    else if (this.#isStopped) await requeue(this.store.database, attempt);
    else await abandonAttempt(this.store, attempt, "it could not be finished. The worker's log has the cause.");
  }

  /** Ends the jobs under way; they go back into the queue. */
  stop(): void {
    this.#isStopped = true;
    for (const child of this.#children) child.kill('SIGKILL');
  }

  async #supervise(attempt: Attempt, scratch: string): Promise<boolean> {
    if (this.#isStopped) return false;
    const { store, log } = this;
    const child = fork(packagePath('dist/store/jobs/job-process.js'), {
      env: { ...process.env, TMPDIR: scratch },
      execArgv: [],
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    });
    this.#children.add(child);
    child.on('message', ({ fault }: { fault?: string }) => {
      if (fault) log.error({ job: attempt.id, fault }, 'job failed');
      else child.send({ location: store.location, arrays: store.arraysLocation, attempt } satisfies JobOrder, () => {});
    });
    const beat = (): void =>
      void touchJob(store.database, attempt).catch((err: unknown) =>
        log.warn({ err, job: attempt.id }, 'a heartbeat was not written'),
      );
    const heart = setInterval(beat, (1000 * this.silentSeconds) / 5);
    try {
      return (await once(child, 'exit'))[0] === 0;
    } finally {
      clearInterval(heart);
      this.#children.delete(child);
    }
  }
}
