import { Worker } from 'node:worker_threads';
import { packagePath } from '../package.js';
import type { Order } from './helper.js';

/** What a helper gives for a part that it could not do. */
export const UNDONE = Symbol('undone');

const IDLE_MS = 30_000;

/** This thread's end of a helper. It keeps the process alive only while it has parts to do. */
export class HelperThread {
  state: 'starting' | 'ready' | 'ended' = 'starting';
  readonly #waiting: ((result: unknown) => void)[] = [];
  #worker: Worker | undefined;
  #idle: NodeJS.Timeout | undefined;

  constructor() {
    try {
      this.#worker = new Worker(packagePath('dist/parallel/helper.js'), { execArgv: [] });
    } catch {
      // A login node may allow no more threads.
      this.state = 'ended';
      return;
    }
    this.#worker
      .on('message', (result) => this.#receive(result))
      .on('error', () => {})
      .on('exit', () => {
        this.state = 'ended';
        for (const resolve of this.#waiting.splice(0)) resolve(UNDONE);
      })
      .unref();
  }

  get load(): number {
    return this.#waiting.length;
  }

  begin(task: string, setup: unknown): void {
    clearTimeout(this.#idle);
    this.#send({ task, setup });
  }

  do(part: unknown): Promise<unknown> {
    this.#send({ part });
    this.#worker!.ref();
    return new Promise((resolve) => this.#waiting.push(resolve));
  }

  /** Frees what the task held, and ends the thread unless another task comes soon. */
  release(): void {
    this.#send({ task: null });
    this.#idle = setTimeout(() => this.end(), IDLE_MS).unref();
  }

  end(): void {
    this.state = 'ended';
    void this.#worker?.terminate();
  }

  #send(order: Order): void {
    this.#worker?.postMessage(order);
  }

  #receive(result: unknown): void {
    if (this.state === 'starting') this.state = 'ready';
    else this.#waiting.shift()?.(result);
    if (this.load === 0) this.#worker!.unref();
  }
}
