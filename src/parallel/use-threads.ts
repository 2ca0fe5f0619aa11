import { setImmediate } from 'node:timers/promises';
import { badInput } from '../domain/errors.js';
import { setSharing, type Sharing } from '../domain/shared-work.js';
import { HelperThread, UNDONE } from './helper-thread.js';

/** Less work than this, in one task or in several, would not repay starting a thread. */
const ALONE_MS = 50;
/** So that a helper has its next part at hand while this thread is busy with its own. */
const PARTS_AHEAD = 3;
/** Results that may wait for an earlier one, for each thread. */
const MAX_WAITING = 16;

let allowed = 1;
let inUse = 0;
let workedMs = 0;
let idle: HelperThread[] = [];

/**
 * Lets one band density, STM image, FFT, RDF of a trajectory or reading of a raw density use that many threads, the calling one
 * among them. The numbers come out the same for any count.
 */
export function useThreads(count: number): void {
  if (!(Number.isInteger(count) && count >= 1)) throw badInput('The number of threads must be a whole number from 1.');
  allowed = count;
  setSharing(count > 1 ? withHelpers : null);
}

/** Those that other tasks of this thread leave free. */
function acquire(mayStart: boolean): HelperThread[] {
  idle = idle.filter(({ state }) => state !== 'ended');
  const free = Math.max(0, allowed - 1 - inUse);
  const helpers = idle.splice(0, free);
  while (mayStart && helpers.length < free) helpers.push(new HelperThread());
  inUse += helpers.length;
  return helpers;
}

function release(helpers: readonly HelperThread[]): void {
  inUse -= helpers.length;
  for (const helper of helpers) helper.release();
  idle.push(...helpers);
}

const withHelpers: Sharing = async (task, setup, parts, take) => {
  const work = task.prepare(setup);
  const start = performance.now();
  const helpers: HelperThread[] = [];
  const pending: { readonly finish: () => Promise<void>; isDone: boolean }[] = [];
  try {
    for await (const part of parts) {
      for (const helper of acquire(workedMs + performance.now() - start > ALONE_MS)) {
        helper.begin(task.name, setup);
        helpers.push(helper);
      }
      const helper = helpers.find(({ state, load }) => state === 'ready' && load < PARTS_AHEAD);
      const outcome = helper ? helper.do(part) : Promise.resolve(work(part));
      const entry = {
        isDone: false,
        finish: () => outcome.then((result) => take(result === UNDONE ? work(part) : (result as never))),
      };
      void outcome.then(() => (entry.isDone = true));
      pending.push(entry);
      if (!helper) await setImmediate();
      while (pending[0]?.isDone || pending.length > MAX_WAITING * allowed) await pending.shift()!.finish();
    }
    for (const { finish } of pending) await finish();
  } finally {
    workedMs = helpers.length > 0 ? 0 : workedMs + performance.now() - start;
    release(helpers);
  }
};
