import type { RunKind, RunStatus } from '../../domain/run/run.js';
import type { Database } from '../database/database.js';
import { readDiagnostics } from '../runs/run-parts.js';
import type { IncomingRun } from './place-runs.js';
import type { Provenance } from './prepare-run.js';
import type { RunReport } from './report.js';
import { addTags, saveRuns, type Destination } from './save-runs.js';

export interface KnownRun extends Provenance {
  readonly id: string;
  readonly project: string;
  readonly name: string;
  readonly source: string;
  readonly kind: string;
  readonly status: string;
  readonly formula: string | null;
}

// A commit costs a sync, so small runs share one; but a slow ingest should show in a running server as it goes.
const BATCH_RUNS = 200;
const BATCH_CHARACTERS = 8 << 20;
const BATCH_MS = 1000;
const IDS_AT_ONCE = 900;

/** Takes the runs of one ingest into the catalogue, in batches, and reports on each. */
export class Intake {
  readonly #reports: RunReport[] = [];
  readonly #skipped: KnownRun[] = [];
  #batch: IncomingRun[] = [];
  #characters = 0;
  #lastCommit = Date.now();

  constructor(
    private readonly database: Database,
    private readonly destination: Destination,
  ) {}

  /** The runs that earlier ingests into this project stored, by source. */
  async knownRuns(): Promise<Map<string, KnownRun>> {
    const identity = { id: true, project: true, name: true, source: true, kind: true, status: true, formula: true };
    const rows = await this.database.client.run.findMany({
      where: { sourceProject: this.destination.project },
      select: { ...identity, fingerprint: true, outsiders: true, readOptions: true, readerVersion: true },
    });
    return new Map(rows.map((row) => [row.source, row]));
  }

  skip(known: KnownRun): void {
    this.#skipped.push(known);
  }

  async add(run: IncomingRun): Promise<void> {
    this.#batch.push(run);
    for (const { record } of [...run.packed.structures, ...run.packed.datasets]) this.#characters += record.length;
    const isFull = this.#batch.length >= BATCH_RUNS || this.#characters >= BATCH_CHARACTERS;
    if (isFull || Date.now() - this.#lastCommit >= BATCH_MS) await this.#commit();
  }

  async finish(): Promise<RunReport[]> {
    await this.#commit();
    for (let start = 0; start < this.#skipped.length; start += IDS_AT_ONCE) {
      await this.#finishSkipped(this.#skipped.slice(start, start + IDS_AT_ONCE));
    }
    return this.#reports;
  }

  async #commit(): Promise<void> {
    const batch = this.#batch;
    this.#batch = [];
    this.#characters = 0;
    if (batch.length === 0) return;
    for (const { id, project, name, outcome, run } of await saveRuns(this.database, batch, this.destination)) {
      const { kind, status, formula } = run.packed.columns;
      this.#reports.push({
        id,
        project,
        name,
        path: run.source,
        outcome,
        kind,
        status,
        formula,
        diagnostics: run.packed.diagnostics,
      });
    }
    this.#lastCommit = Date.now();
  }

  async #finishSkipped(runs: readonly KnownRun[]): Promise<void> {
    const ids = runs.map(({ id }) => id);
    const { tags } = this.destination;
    if (tags.length > 0) await this.database.write((transaction) => addTags(transaction, ids, tags));
    const diagnostics = await readDiagnostics(this.database, ids);
    for (const [at, { id, project, name, source, kind, status, formula }] of runs.entries()) {
      const summary = { kind: kind as RunKind, status: status as RunStatus, formula, diagnostics: diagnostics[at] };
      this.#reports.push({ id, project, name, path: source, outcome: 'unchanged', ...summary });
    }
  }
}
