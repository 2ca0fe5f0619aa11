import { setImmediate } from 'node:timers/promises';
import { badInput } from '../domain/errors.js';
import { setSharing, type Sharing } from '../domain/shared-work.js';
import { HelperThread, UNDONE } from './helper-thread.js';

/** Work that is over by then would not repay starting a thread. */
const ALONE_MS = 50;
/** So that a helper has its next part at hand while this thread is busy with its own. */
const PARTS_AHEAD = 3;
/** Results that may wait for an earlier one, for each thread. */
const MOST_WAITING = 16;

let allowed = 1;
let hired = 0;
let resting: HelperThread[] = [];

/**
 * Lets one band density, STM image or RDF of a trajectory use that many threads, the calling one among
 * them. The numbers come out the same for any count.
 */
export function useThreads(count: number): void {
  if (!(Number.isInteger(count) && count >= 1)) throw badInput('The number of threads must be a whole number from 1.');
  allowed = count;
  setSharing(count > 1 ? withHelpers : null);
}

/** Those that other tasks of this thread leave free. */
function hire(mayStart: boolean): HelperThread[] {
  resting = resting.filter(({ state }) => state !== 'ended');
  const free = Math.max(0, allowed - 1 - hired);
  const helpers = resting.splice(0, free);
  while (mayStart && helpers.length < free) helpers.push(new HelperThread());
  hired += helpers.length;
  return helpers;
}

function dismiss(helpers: readonly HelperThread[]): void {
  hired -= helpers.length;
  for (const helper of helpers) helper.rest();
  resting.push(...helpers);
}

const withHelpers: Sharing = async (task, setup, parts, take) => {
  const work = task.prepare(setup);
  const start = performance.now();
  const helpers: HelperThread[] = [];
  const pending: { readonly finish: () => Promise<void>; isDone: boolean }[] = [];
  try {
    for await (const part of parts) {
      for (const helper of hire(performance.now() - start > ALONE_MS)) {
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
      while (pending[0]?.isDone || pending.length > MOST_WAITING * allowed) await pending.shift()!.finish();
    }
    for (const { finish } of pending) await finish();
  } finally {
    dismiss(helpers);
  }
};
