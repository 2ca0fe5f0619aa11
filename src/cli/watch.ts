import { watch, type FSWatcher } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '../domain/errors.js';
import type { IngestReport } from '../store/ingestion/report.js';

export interface WatchOptions {
  readonly paths: readonly string[];
  readonly intervalSeconds: number;
  readonly signal: AbortSignal;
  readonly ingest: () => Promise<IngestReport>;
  /** Given the first report whole, and after that what is new. */
  readonly tell: (report: IngestReport) => void;
  readonly onFault: (error: UserError) => void;
}

/** A job writes in bursts, so an event is followed by a moment's wait. */
const SETTLE_MS = 500;
const MAX_WATCHED = 500;

/**
 * Ingests again and again until the signal. An event of the file system brings the next round forward; NFS and Lustre
 * give none for what other machines write, so it also polls. It rests at least as long as each round took.
 */
export async function watchAndIngest({
  paths,
  intervalSeconds,
  signal,
  ingest,
  tell,
  onFault,
}: WatchOptions): Promise<void> {
  let told: Set<string> | undefined;
  let watched = paths;
  while (!signal.aborted) {
    const changed = new AbortController();
    const watchers = watched.flatMap((path) => watchIfPossible(path, () => changed.abort()));
    const start = performance.now();
    try {
      const report = await ingest();
      const runs = report.runs.filter(({ outcome }) => outcome !== 'unchanged');
      const problems = report.problems.filter((problem) => !told?.has(JSON.stringify(problem)));
      if (!told) tell(report);
      else if (runs.length > 0 || problems.length > 0 || report.vanished.length > 0)
        tell({ ...report, runs, problems });
      told = new Set(report.problems.map((problem) => JSON.stringify(problem)));
      const unfinished = report.runs.filter(({ status }) => status === 'INCOMPLETE' || status === 'NOT_STARTED');
      watched = [...paths, ...unfinished.slice(0, MAX_WATCHED).map(({ path }) => path)];
    } catch (error) {
      if (!(error instanceof UserError) || error.code !== 'STORE_UNAVAILABLE') throw error;
      onFault(error);
    }
    const rest = Math.max(SETTLE_MS, performance.now() - start);
    await sleep(Math.max(0, 1000 * intervalSeconds - rest), undefined, {
      signal: AbortSignal.any([signal, changed.signal]),
    }).catch(() => {});
    for (const watcher of watchers) watcher.close();
    await sleep(rest, undefined, { signal }).catch(() => {});
  }
}

function watchIfPossible(path: string, onChange: () => void): FSWatcher[] {
  try {
    return [watch(path, { persistent: false }, onChange).on('error', () => {})];
  } catch {
    return [];
  }
}
