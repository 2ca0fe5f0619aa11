import type { Store } from '../store.js';
import type { IncomingRun } from './place-runs.js';
import type { RunReport } from './report.js';
import { reportOfSaved } from './run-report.js';
import { previewRuns, saveRuns, type Destination } from './save-runs.js';

// A commit costs a sync, so small runs share one; but a slow ingest should show in a running server as it goes.
const BATCH_RUNS = 200;
const BATCH_CHARACTERS = 8 << 20;
const BATCH_MS = 1000;

/** Commits prepared runs in batches. */
export class CommitQueue {
  readonly reports: RunReport[] = [];
  readonly #lost: string[] = [];
  readonly #batch: IncomingRun[] = [];
  readonly #moved = new Set<string>();
  #characters = 0;
  #lastCommit = Date.now();

  constructor(
    private readonly store: Store,
    private readonly destination: Destination,
  ) {}

  async add(run: IncomingRun): Promise<void> {
    this.#batch.push(run);
    const { structures = [], datasets = [] } = run.packed ?? {};
    for (const { record } of [...structures, ...datasets]) this.#characters += record.length;
    const isFull = this.#batch.length >= BATCH_RUNS || this.#characters >= BATCH_CHARACTERS;
    if (isFull || Date.now() - this.#lastCommit >= BATCH_MS) await this.#commit();
  }

  /** Commits the rest, and gives the sources of the runs that were not stored and have to be read again. */
  async flush(): Promise<string[]> {
    await this.#commit();
    return this.#lost.splice(0);
  }

  async #commit(): Promise<void> {
    const batch = this.#batch.splice(0);
    this.#characters = 0;
    this.#lastCommit = Date.now();
    if (batch.length === 0) return;
    const saved = await (this.destination.dryRun
      ? previewRuns(this.store, batch, this.destination, this.#moved)
      : saveRuns(this.store, batch, this.destination));
    const placed = new Set(saved.map(({ run }) => run));
    this.#lost.push(...batch.filter((run) => !placed.has(run)).map(({ source }) => source));
    this.reports.push(...saved.map(reportOfSaved));
  }
}
