import { MessageChannel } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { UserError } from '../../domain/errors.js';
import { packagePath } from '../../package.js';
import type { Catalogue } from '../catalogue.js';
import type { Recipe } from '../recipes/recipe.js';
import { unsettle, type Settled, type Task, type WorkerSettings } from './protocol.js';
import { serveCatalogue } from './remote-catalogue.js';

const IDLE_MS = 5 * 60_000;

/** Threads that evaluate recipes, started when first needed. One that passes the deadline is ended. */
export class WorkerPool {
  readonly #threads: Piscina<Task, Settled<unknown>>;

  constructor(
    threads: number,
    private readonly settings: WorkerSettings,
  ) {
    this.#threads = new Piscina({
      filename: packagePath('dist/resolvers/workers/worker.js'),
      workerData: settings,
      minThreads: 0,
      maxThreads: threads,
      idleTimeout: IDLE_MS,
      niceIncrement: 5,
    });
  }

  async run<T>(recipe: Recipe<T>, catalogue: Catalogue, spoolPath?: string): Promise<T> {
    const { computeSeconds } = this.settings.limits;
    const { port1, port2 } = new MessageChannel();
    const signal = AbortSignal.timeout(Math.ceil(1000 * computeSeconds));
    serveCatalogue(catalogue, port1);
    try {
      const task = { recipe, catalogue: port2, spoolPath };
      return unsettle((await this.#threads.run(task, { transferList: [port2] as never, signal })) as Settled<T>);
    } catch (error) {
      if (!signal.aborted) throw error;
      throw new UserError(
        'LIMIT_EXCEEDED',
        `That took more than the ${computeSeconds} s allowed. Ask for less at once.`,
      );
    } finally {
      port1.close();
    }
  }

  close(): Promise<void> {
    return this.#threads.destroy();
  }
}
