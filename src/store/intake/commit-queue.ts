import type { Store } from '../store.js';
import type { IncomingRun } from './place-runs.js';
import type { RunReport } from './report.js';
import { saveRuns, type Destination } from './save-runs.js';

// A commit costs a sync, so small runs share one; but a slow ingest should show in a running server as it goes.
const BATCH_RUNS = 200;
const BATCH_CHARACTERS = 8 << 20;
const BATCH_MS = 1000;

/** Commits prepared runs in batches. */
export class CommitQueue {
  readonly reports: RunReport[] = [];
  readonly #lost: string[] = [];
  readonly #batch: IncomingRun[] = [];
  #characters = 0;
  #lastCommit = Date.now();

  constructor(
    private readonly store: Store,
    private readonly destination: Destination,
  ) {}

  async add(run: IncomingRun): Promise<void> {
    this.#batch.push(run);
    for (const { record } of [...run.packed.structures, ...run.packed.datasets]) this.#characters += record.length;
    const isFull = this.#batch.length >= BATCH_RUNS || this.#characters >= BATCH_CHARACTERS;
    if (isFull || Date.now() - this.#lastCommit >= BATCH_MS) await this.#commit();
  }

  /** Commits the rest, and gives the sources of the runs that were not stored because a chunk of theirs was gone. */
  async flush(): Promise<string[]> {
    await this.#commit();
    return this.#lost.splice(0);
  }

  async #commit(): Promise<void> {
    const batch = this.#batch.splice(0);
    this.#characters = 0;
    this.#lastCommit = Date.now();
    if (batch.length === 0) return;
    const placements = await saveRuns(this.store, batch, this.destination);
    const placed = new Set(placements.map(({ run }) => run));
    this.#lost.push(...batch.filter((run) => !placed.has(run)).map(({ source }) => source));
    for (const { id, project, name, outcome, run } of placements) {
      const { kind, status, formula } = run.packed.columns;
      this.reports.push({
        id,
        project,
        name,
        path: run.source,
        outcome,
        kind,
        status,
        formula,
        diagnostics: [...run.packed.diagnostics, ...(run.warnings ?? [])],
      });
    }
  }
}
