import { setImmediate } from 'node:timers/promises';
import type { UnpackQuota } from '../../ingest/finding/unpack-quota.js';
import { packagePath } from '../../package.js';
import { unsettle, usualThreads, type Settled } from '../../threads.js';
import { prepareRun, type ChunkReaders, type Preparation, type ReadTask } from './prepare-run.js';

export interface SizedTask extends ReadTask {
  readonly bytes: number;
}

export type ArraysLocations = Readonly<Record<keyof ChunkReaders, string>>;

export interface ReadResources {
  readonly chunks: ChunkReaders;
  readonly arraysLocations: ArraysLocations;
  readonly quota: UnpackQuota;
  /** The calling thread counts as one. Left out, it follows from the cores and the amount of work. */
  readonly threads?: number;
}

/** About the work that takes as long as starting and warming a thread does, a run counting as `RUN_BYTES` more than its files. */
const THREAD_BYTES = 120e6;
const RUN_BYTES = 100e3;
const GROUP_BYTES = 4e6;

/** Small runs go to a thread together, since each message has a cost. */
function* inGroups(tasks: readonly SizedTask[], limit: number): Generator<SizedTask[]> {
  let [group, bytes]: [SizedTask[], number] = [[], 0];
  for (const task of tasks) {
    group.push(task);
    if ((bytes += task.bytes + RUN_BYTES) < limit) continue;
    yield group;
    [group, bytes] = [[], 0];
  }
  if (group.length > 0) yield group;
}

/** Prepares runs on several threads, this one among them, and hands each to `take` as it is ready. `complete` loads what a group needs from the catalogue, shortly before its turn. */
export async function prepareInParallel(
  tasks: readonly SizedTask[],
  resources: ReadResources,
  complete: (group: readonly SizedTask[]) => Promise<SizedTask[]>,
  take: (task: SizedTask, result: Preparation) => Promise<void>,
): Promise<void> {
  const bytes = tasks.reduce((sum, task) => sum + task.bytes + RUN_BYTES, 0);
  const wanted = resources.threads ?? Math.min(usualThreads(), Math.ceil(bytes / THREAD_BYTES));
  const helpers = Math.max(0, Math.min(wanted, tasks.length) - 1);
  // The lanes share one generator, so when one of them fails and closes it, the others stop too.
  const groups = inGroups(tasks, Math.min(GROUP_BYTES, bytes / (4 * (helpers + 1))));
  const pool =
    helpers > 0 &&
    new (await import('piscina')).Piscina<ReadTask[], Settled<Preparation[]>>({
      filename: packagePath('dist/store/ingestion/prepare-worker.js'),
      workerData: resources.arraysLocations,
      minThreads: helpers,
      maxThreads: helpers,
      // They take what time is left, so that a server on the same machine stays quick.
      niceIncrement: 10,
    });

  const here = async (): Promise<void> => {
    for (const group of groups) {
      for (const task of await complete(group)) {
        await take(task, await prepareRun(task, resources.chunks, resources.quota));
        await setImmediate();
      }
    }
  };
  const there = async (): Promise<void> => {
    if (!pool) return;
    let taking: Promise<unknown> = Promise.resolve();
    for (const bare of groups) {
      const group = await complete(bare);
      // The thread goes on with the next group while this one is being committed.
      const [settled] = await Promise.all([pool.run(group), taking]);
      const results = unsettle(settled);
      taking = (async () => {
        for (const [at, task] of group.entries()) await take(task, results[at]);
      })();
    }
    await taking;
  };
  const outcomes = await Promise.allSettled([here(), ...Array.from({ length: helpers }, there)]);
  if (pool) await pool.destroy();
  for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
}
