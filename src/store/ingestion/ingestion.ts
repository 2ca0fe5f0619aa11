import type { RunKind, RunStatus } from '../../domain/run/run.js';
import { UnpackQuota } from '../../ingest/finding/unpack-quota.js';
import { folderOf, type Candidate, type Problem } from '../../ingest/finding/candidate.js';
import { READER_VERSION } from '../../ingest/read-run.js';
import { ChunkReader } from '../arrays/chunk-reader.js';
import { FileChunkStore } from '../arrays/file-chunk-store.js';
import { markFoldersGone, wasExpected } from '../history/gone-folders.js';
import { MovedRuns } from '../history/moved-runs.js';
import { readStoredStates } from '../history/stored-state.js';
import { readDiagnostics } from '../runs/run-parts.js';
import { addTags } from '../runs/tags.js';
import type { Store } from '../store.js';
import { CommitQueue } from './commit-queue.js';
import { readKnownRuns, type KnownRun } from './known-runs.js';
import { prepareInParallel, type SizedTask, type ReadResources } from './prepare-in-parallel.js';
import type { Preparation } from './prepare-run.js';
import { hasSameFiles, isReadAs, speciesFor, type SpeciesMap } from './provenance.js';
import { reportOf, type IngestReport, type RunReport } from './report.js';
import type { Destination } from './save-runs.js';

export interface IngestionOptions extends Destination, Partial<Pick<ReadResources, 'quota' | 'threads'>> {
  readonly species?: SpeciesMap;
  /** Whether nothing is left at a stored run's source. */
  readonly isGone: (source: string) => boolean;
  /** A folder to write arrays to in place of the store, for a dry run. */
  readonly scratchArrays?: string;
  /** Called as each candidate is done with. */
  readonly onProgress?: (done: number, total: number, name: string) => void;
}

const TRIES = 3;

/** One ingest: it takes candidates into the store, and reports on each. */
export class Ingestion {
  readonly problems: Problem[] = [];
  readonly #skipped: KnownRun[] = [];
  readonly #seen = new Set<string>();
  readonly #queue: CommitQueue;
  readonly #resources: ReadResources;
  #total = 0;

  private constructor(
    private readonly store: Store,
    private readonly options: IngestionOptions,
    /** The runs that earlier ingests into this project stored, by source. */
    readonly known: Map<string, KnownRun>,
  ) {
    const { scratchArrays, quota = new UnpackQuota(), threads } = options;
    const written = scratchArrays ? new ChunkReader(new FileChunkStore(scratchArrays)) : store.chunks;
    const arraysLocations = { written: scratchArrays ?? store.arraysLocation, stored: store.arraysLocation };
    this.#resources = { chunks: { written, stored: store.chunks }, arraysLocations, quota, threads };
    this.#queue = new CommitQueue(store, options);
  }

  static async begin(store: Store, options: IngestionOptions): Promise<Ingestion> {
    return new Ingestion(store, options, await readKnownRuns(store.database, options.project, options.writable));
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
    let waiting: SizedTask[] = [];
    for (const candidate of candidates) {
      const folder = folderOf(candidate);
      const known = this.known.get(candidate.source);
      if (this.isCurrent(known) && hasSameFiles(known, candidate, folder)) {
        this.skip(known);
        this.#progress(candidate);
      } else waiting.push({ candidate, bytes: folder.byteLength });
    }
    const changed = new Map(waiting.map(({ candidate }) => [candidate.source, candidate]));
    const moved = new MovedRuns(this.store.database, this.#resources.quota, this.known, this.options.isGone, changed);

    // New folders come first: after `mv run run.old`, the stored run follows its files and leaves `run` to a new one.
    const isKnown = ({ candidate }: SizedTask): boolean => this.known.has(candidate.source);
    while (!waiting.every(isKnown)) {
      const unknown = waiting.filter((task) => !isKnown(task));
      waiting = waiting.filter(isKnown);
      const names = new Set<string>();
      const [first, namesakes, found]: SizedTask[][] = [[], [], []];
      for (const task of unknown) {
        (names.has(task.candidate.name) ? namesakes : first).push(task);
        names.add(task.candidate.name);
      }
      const isMoved = async (task: SizedTask, result: Preparation): Promise<boolean> => {
        const run = result && 'packed' in result && (await moved.find(task.candidate, result.packed!, result.fileList));
        if (!run) return false;
        this.known.delete(run.source);
        this.known.set(task.candidate.source, run);
        found.push({ candidate: task.candidate, bytes: task.bytes });
        return true;
      };
      await this.#read(first, this.#resources, isMoved);
      // One at a time and last, so that which of them gets `~2` does not depend on a race between threads.
      await this.#read(namesakes, { ...this.#resources, threads: 1 }, isMoved);
      await this.#read(found, this.#resources);
    }
    await this.#read(waiting, this.#resources);
  }

  /** `roots` are the folders that were searched, so that a stored run under one of them that was not found is missed. */
  async finish(roots: readonly string[] = []): Promise<IngestReport> {
    const { database } = this.store;
    const { tags, dryRun, isGone } = this.options;
    const reports: RunReport[] = [...this.#queue.reports];
    const ids = this.#skipped.map(({ id }) => id);
    if (ids.length > 0 && tags.length > 0 && !dryRun)
      await database.write((transaction) => addTags(transaction, ids, tags));
    const diagnostics = await readDiagnostics(database, ids);
    for (const [at, { id, project, name, source, kind, status, formula }] of this.#skipped.entries()) {
      const summary = { kind: kind as RunKind, status: status as RunStatus, formula, diagnostics: diagnostics[at] };
      reports.push({ id, project, name, path: source, outcome: 'unchanged', ...summary });
    }
    const vanished = [...this.known]
      .filter(([source, run]) => !this.#seen.has(source) && wasExpected(run, roots) && isGone(source))
      .map(([, run]) => run);
    if (!dryRun) await markFoldersGone(database, vanished);
    return reportOf(reports, this.problems, vanished.map(({ name }) => name).sort());
  }

  /** Adds what the catalogue holds of each task's run. */
  async #withStored(tasks: readonly SizedTask[]): Promise<SizedTask[]> {
    const { species, force, dryRun } = this.options;
    const known = tasks.flatMap(({ candidate }) => this.known.get(candidate.source) ?? []);
    const states = new Map(
      (await readStoredStates(this.store.database, known)).map((state) => [state?.known.id, state]),
    );
    return tasks.map((task) => {
      const run = this.known.get(task.candidate.source);
      const rewrite = force || task.rewrite;
      const mayResume = this.isCurrent(run) && run.readerVersion === READER_VERSION && !dryRun && !rewrite;
      return {
        ...task,
        species: speciesFor(species, run),
        stored: run && states.get(run.id),
        mayResume,
        rewrite,
        force,
      };
    });
  }

  /**
   * A run is read again from nothing if its chunks went missing before its commit, as when `gc` ran meanwhile, or if
   * another ingest changed it. `isTakenOver` may keep a result from being stored.
   */
  async #read(
    tasks: readonly SizedTask[],
    resources: ReadResources,
    isTakenOver?: (task: SizedTask, result: Preparation) => Promise<boolean>,
    tries = 1,
  ): Promise<void> {
    if (tasks.length === 0) return;
    const lost = new Map<string, Problem | null>();
    const take = async (task: SizedTask, result: Preparation): Promise<void> => {
      const { source, name } = task.candidate;
      this.#progress(task.candidate);
      if (!result || (await isTakenOver?.(task, result))) return;
      if ('packed' in result) await this.#queue.add({ ...result, source, name, stored: task.stored ?? null });
      else if (result.lostChunks) lost.set(source, result.problem);
      else this.problems.push(result.problem);
    };
    await prepareInParallel(tasks, resources, (group) => this.#withStored(group), take);
    for (const source of await this.#queue.flush()) lost.set(source, null);
    if (lost.size === 0) return;
    if (tries === TRIES) {
      const message =
        'was not stored: its data was deleted or changed several times during the ingest. Is another ingest or `gc --grace 0` running repeatedly?';
      for (const [path, problem] of lost) this.problems.push(problem ?? { path, message });
      return;
    }
    const now = await readKnownRuns(this.store.database, this.options.project, this.options.writable);
    for (const source of lost.keys()) {
      const before = this.known.get(source);
      // A run that is being moved here is still stored under its old source.
      const run = now.get(source) ?? (before && now.get(before.source));
      if (run) this.known.set(source, run);
      else this.known.delete(source);
    }
    const again = tasks
      .filter(({ candidate }) => lost.has(candidate.source))
      .map((task) => ({ ...task, rewrite: true }));
    await this.#read(again, resources, undefined, tries + 1);
  }

  #progress({ source, name }: Candidate): void {
    if (this.#seen.has(source)) return;
    this.#seen.add(source);
    this.options.onProgress?.(this.#seen.size, this.#total, name);
  }
}
