import type { RunKind, RunStatus } from '../../domain/run/run.js';
import { describeDiagnostic } from '../../domain/run/diagnostic.js';
import { Allowance } from '../../ingest/finding/allowance.js';
import { folderOf, type Candidate, type Problem } from '../../ingest/finding/candidate.js';
import { READER_VERSION } from '../../ingest/read-run.js';
import { readDiagnostics } from '../runs/run-parts.js';
import type { Store } from '../store.js';
import { CommitQueue } from './commit-queue.js';
import { previousRecords, readKnownRuns, type KnownRun } from './known-runs.js';
import { droppedResults, newlyUnreadable } from './losses.js';
import type { IncomingRun } from './place-runs.js';
import { prepareInParallel, type SizedTask, type Workshop } from './prepare-in-parallel.js';
import { hasSameFiles, isReadAs, speciesFor, type SpeciesMap } from './provenance.js';
import { reportOf, type IngestReport, type RunReport } from './report.js';
import { addTags, type Destination } from './save-runs.js';

export interface IntakeOptions extends Destination, Partial<Workshop> {
  readonly species?: SpeciesMap;
  /** Called as each candidate is done with. */
  readonly onProgress?: (done: number, total: number, name: string) => void;
}

const TRIES = 3;

/** One ingest: it takes candidates into the store, and reports on each. */
export class Intake {
  readonly problems: Problem[] = [];
  readonly #skipped: KnownRun[] = [];
  readonly #queue: CommitQueue;
  readonly #workshop: Workshop;
  #done = 0;
  #total = 0;

  private constructor(
    private readonly store: Store,
    private readonly options: IntakeOptions,
    /** The runs that earlier ingests into this project stored, by source. */
    readonly known: ReadonlyMap<string, KnownRun>,
  ) {
    const {
      chunks = store.chunks,
      arraysLocation = store.arraysLocation,
      allowance = new Allowance(),
      threads,
    } = options;
    this.#workshop = { chunks, arraysLocation, allowance, threads };
    this.#queue = new CommitQueue(store, options);
  }

  static async begin(store: Store, options: IntakeOptions): Promise<Intake> {
    return new Intake(store, options, await readKnownRuns(store.database, options.project, options.writable));
  }

  /** Whether a known run needs no reading, as long as its files are the same. */
  isCurrent(known: KnownRun | undefined): known is KnownRun {
    return known !== undefined && !this.options.force && isReadAs(known, READER_VERSION, this.options.species);
  }

  skip(known: KnownRun): void {
    this.#skipped.push(known);
  }

  /** The sources of the runs found so far. */
  get sources(): string[] {
    return [...this.#skipped.map(({ source }) => source), ...this.#queue.reports.map(({ path }) => path)];
  }

  /** When it resolves, they are committed and their files are no longer needed. */
  async take(candidates: readonly Candidate[]): Promise<void> {
    this.#total += candidates.length;
    const names = new Set<string>();
    const [tasks, namesakes]: SizedTask[][] = [[], []];
    for (const candidate of candidates) {
      const task = await this.#taskFor(candidate);
      if (task) (names.has(candidate.name) ? namesakes : tasks).push(task);
      else this.#progress(candidate);
      names.add(candidate.name);
    }
    await this.#read(tasks, this.#workshop);
    // One at a time and last, so that which of them gets `~2` does not depend on a race between threads.
    await this.#read(namesakes, { ...this.#workshop, threads: 1 });
  }

  async finish(): Promise<IngestReport> {
    const { database } = this.store;
    const { tags, dryRun } = this.options;
    const reports: RunReport[] = [...this.#queue.reports];
    const ids = this.#skipped.map(({ id }) => id);
    if (ids.length > 0 && tags.length > 0 && !dryRun)
      await database.write((transaction) => addTags(transaction, ids, tags));
    const diagnostics = await readDiagnostics(database, ids);
    for (const [at, { id, project, name, source, kind, status, formula }] of this.#skipped.entries()) {
      const summary = { kind: kind as RunKind, status: status as RunStatus, formula, diagnostics: diagnostics[at] };
      reports.push({ id, project, name, path: source, outcome: 'unchanged', ...summary });
    }
    return reportOf(reports, this.problems);
  }

  async #taskFor(candidate: Candidate): Promise<SizedTask | null> {
    const { force, dryRun } = this.options;
    const folder = folderOf(candidate);
    const known = this.known.get(candidate.source);
    const isCurrent = this.isCurrent(known);
    if (isCurrent && hasSameFiles(known, candidate, folder)) {
      this.skip(known);
      return null;
    }
    const mayResume = isCurrent && !dryRun && known.readerVersion === READER_VERSION;
    const previous = mayResume ? await previousRecords(this.store.database, known.id) : undefined;
    return {
      candidate,
      species: speciesFor(this.options.species, known),
      previous,
      rewrite: force,
      bytes: folder.byteLength,
    };
  }

  /** A run whose chunks went missing before its commit, as when `gc` ran meanwhile, is read again from nothing. */
  async #read(tasks: readonly SizedTask[], workshop: Workshop, tries = 1): Promise<void> {
    if (tasks.length === 0) return;
    const lost = new Set<string>();
    await prepareInParallel(tasks, workshop, async ({ candidate }, result) => {
      const { source, name } = candidate;
      if (tries === 1) this.#progress(candidate);
      if (!result) return;
      if ('packed' in result) await this.#store({ ...result, source, name });
      else if (result.lostChunks) lost.add(source);
      else this.problems.push(result.problem);
    });
    for (const source of await this.#queue.flush()) lost.add(source);
    const again = tasks
      .filter(({ candidate }) => lost.has(candidate.source))
      .map((task) => ({ ...task, previous: undefined, rewrite: true }));
    if (tries < TRIES) await this.#read(again, workshop, tries + 1);
    else
      for (const path of lost)
        this.problems.push({
          path,
          message: 'was not stored: its chunks keep vanishing. Is `gc --grace 0` running over and over?',
        });
  }

  /** A fault of the disk or of permissions may pass, so it does not replace what was stored. */
  async #store(run: IncomingRun): Promise<void> {
    const { database } = this.store;
    const known = this.known.get(run.source);
    if (!known) return this.#queue.add(run);
    const fault = !this.options.force && (await newlyUnreadable(database, known.id, run.packed));
    if (!fault) return this.#queue.add({ ...run, warnings: await droppedResults(database, known.id, run.packed) });
    const message = `${describeDiagnostic(fault)} The stored run stays as it was; --force stores it without that file.`;
    this.problems.push({ path: run.source, message });
  }

  #progress({ name }: Candidate): void {
    this.options.onProgress?.(++this.#done, this.#total, name);
  }
}
