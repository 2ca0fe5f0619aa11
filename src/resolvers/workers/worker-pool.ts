import { MessageChannel } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { packagePath } from '../../package.js';
import type { Catalogue } from '../catalogue.js';
import type { Meter } from '../meter.js';
import type { Recipe } from '../recipes/recipe.js';
import { unsettle, type Settled } from '../../threads.js';
import type { Reply, Task, WorkerSettings } from './protocol.js';
import { serveCatalogue } from './remote-catalogue.js';

const IDLE_MS = 5 * 60_000;
const LINGER_MS = 3000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

interface Requester {
  readonly catalogue: Catalogue;
  readonly meter: Meter;
  readonly signal: AbortSignal | undefined;
}

/** Threads that evaluate recipes, started when first needed. One that passes the deadline is ended. */
export class WorkerPool {
  readonly #threads: Piscina<Task, Reply>;

  #running = 0;
  /** The thread that finished last is the likeliest to have the next task's inputs in its cache. */
  #latest = 0;

  constructor(
    private readonly size: number,
    settings: WorkerSettings,
  ) {
    this.#threads = new Piscina({
      filename: packagePath('dist/resolvers/workers/worker.js'),
      workerData: settings,
      minThreads: 0,
      maxThreads: size,
      idleTimeout: IDLE_MS,
      niceIncrement: 10,
      loadBalancer: (_, workers) => {
        const idle = workers.filter(({ currentUsage }) => currentUsage === 0);
        return idle.find(({ id }) => id === this.#latest) ?? idle.at(0) ?? null;
      },
    });
  }

  get waiting(): number {
    return this.#threads.queueSize;
  }

  async run<T>(recipe: Recipe<T>, { catalogue, meter, signal }: Requester, spoolPath?: string): Promise<T> {
    meter.check();
    const { port1, port2 } = new MessageChannel();
    const stop = new AbortController();
    const abort = (): void => stop.abort();
    const deadline = setTimeout(abort, Math.min(meter.millisecondsLeft, LONGEST_TIMER_MS));
    // Ending a thread loses its cache, so work that nobody waits for any more is given a moment to finish.
    let lingering: NodeJS.Timeout | undefined;
    const linger = (): unknown => (lingering = setTimeout(abort, LINGER_MS));
    signal?.addEventListener('abort', linger);
    serveCatalogue(catalogue, port1);
    const threads = Math.max(1, this.size - this.#running++);
    try {
      const task = { recipe, catalogue: port2, meter: meter.memory, threads, spoolPath };
      const reply = await this.#threads.run(task, { transferList: [port2] as never, signal: stop.signal });
      this.#latest = reply.threadId;
      return unsettle(reply as Settled<T>);
    } catch (error) {
      if (stop.signal.aborted) meter.refuseAsLate();
      throw error;
    } finally {
      this.#running--;
      clearTimeout(deadline);
      clearTimeout(lingering);
      signal?.removeEventListener('abort', linger);
      port1.close();
    }
  }

  close(): Promise<void> {
    return this.#threads.destroy();
  }
}
