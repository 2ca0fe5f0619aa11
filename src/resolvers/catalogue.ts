import DataLoader from 'dataloader';
import { UserError } from '../domain/errors.js';
import type { Diagnostic } from '../domain/run/diagnostic.js';
import type { Database } from '../store/database/database.js';
import { readFileLists, type FileList } from '../store/history/file-list.js';
import { readComparedParts, type ComparedParts } from '../store/runs/compared-parts.js';
import type { ParameterEntries } from '../store/runs/records.js';
import * as parts from '../store/runs/run-parts.js';
import type { StoredRun } from '../store/runs/stored-run.js';
import type { Access } from './access.js';
import { comparedRowOf, type ComparedRow } from './comparison/compared-row.js';

/** Reads the parts of runs that a caller may see. All that goes in or out is plain data, so a worker can ask too. */
export interface Catalogue {
  /** Null also for a run that the caller may not read. */
  run(id: string): Promise<StoredRun | null>;
  tags(runId: string): Promise<string[]>;
  diagnostics(runId: string): Promise<Diagnostic[]>;
  results(runId: string): Promise<parts.StoredResult[]>;
  /** `id` is one of the run's two. */
  parameterSet(runId: string, id: string): Promise<ParameterEntries>;
  structure(runId: string, key: string, column: 'outline' | 'record'): Promise<string | null>;
  datasets(runId: string, kind: string): Promise<parts.StoredDataset[]>;
  /** Many runs at once, in the order given. */
  comparedRows(runIds: readonly string[]): Promise<ComparedRow[]>;
}

/** SQLite is read on the server's own thread, which one statement should not hold for long. */
const BATCHES = { maxBatchSize: 1000 };

/** The catalogue for one request: what its fields ask for together is read in one statement, and only once. */
export class BatchingCatalogue implements Catalogue {
  /** The row that the request saw first stands. */
  readonly #known = new Map<string, StoredRun>();
  readonly #loaders = new Map<string, DataLoader<string, unknown>>();

  constructor(
    private readonly database: Database,
    private readonly access: Access,
  ) {}

  async run(id: string): Promise<StoredRun | null> {
    const run = this.#known.get(id) ?? (await this.#runs.load(id));
    if (run) this.remember(run);
    return this.knownRun(id);
  }

  /** As `run`, but only for one that the request has seen. It needs no promise, of which thousands are slow. */
  knownRun(id: string): StoredRun | null {
    const run = this.#known.get(id);
    return run && this.access.canRead(run.project) ? run : null;
  }

  /** Saves reading again a run that a search has returned. */
  remember(run: StoredRun): void {
    if (!this.#known.has(run.id)) this.#known.set(run.id, run);
  }

  /** Call it after a change, so that the rest of the request sees that change. */
  forget(): void {
    this.#known.clear();
    this.#loaders.clear();
  }

  async tags(runId: string): Promise<string[]> {
    await this.#require(runId);
    return this.#loader('tags', (ids) => parts.readTags(this.database, ids)).load(runId);
  }

  async results(runId: string): Promise<parts.StoredResult[]> {
    await this.#require(runId);
    return this.#loader('results', (ids) => parts.readResults(this.database, ids)).load(runId);
  }

  /** Newest first. */
  async earlierVersions(runId: string): Promise<StoredRun[]> {
    const { version, currentId } = await this.#require(runId);
    if (version === 1) return [];
    const all = await this.#loader('versions', (ids) => parts.readEarlierVersions(this.database, ids)).load(
      currentId ?? runId,
    );
    for (const run of all) this.remember(run);
    return all.filter((run) => run.version < version);
  }

  async fileList(runId: string): Promise<FileList | null> {
    await this.#require(runId);
    return this.#loader('file lists', (ids) => readFileLists(this.database, ids)).load(runId);
  }

  async diagnostics(runId: string): Promise<Diagnostic[]> {
    await this.#require(runId);
    return this.#loader('diagnostics', (ids) => parts.readDiagnostics(this.database, ids)).load(runId);
  }

  async parameterSet(runId: string, id: string): Promise<ParameterEntries> {
    await this.#require(runId);
    return this.#loader('parameters', (ids) => parts.readParameterSets(this.database, ids)).load(id);
  }

  async structure(runId: string, key: string, column: 'outline' | 'record'): Promise<string | null> {
    const run = await this.#require(runId);
    const loader = this.#loader(`structure ${column}`, (places) =>
      parts.readStructures(
        this.database,
        column,
        places.map((place) => JSON.parse(place) as parts.StructurePlace),
      ),
    );
    const row = await loader.load(JSON.stringify([runId, key]));
    if (row && row.revision !== run.revision) throw changedMeanwhile(run);
    return row?.json ?? null;
  }

  async datasets(runId: string, kind: string): Promise<parts.StoredDataset[]> {
    const run = await this.#require(runId);
    if (!run.datasetKinds.includes(kind)) return [];
    const rows = await this.#loader(`dataset ${kind}`, (ids) => parts.readDatasets(this.database, kind, ids)).load(
      runId,
    );
    if (rows[0]?.revision !== run.revision) throw changedMeanwhile(run);
    return rows;
  }

  async comparedRows(runIds: readonly string[]): Promise<ComparedRow[]> {
    const known = runIds.map((id) => this.knownRun(id));
    const runs = known.includes(null)
      ? await Promise.all(runIds.map((id) => this.#require(id)))
      : (known as StoredRun[]);
    const found = await this.comparedParts(runs);
    return runs.map((run) => {
      const own = found.get(run.id);
      if (own?.revision !== run.revision) throw changedMeanwhile(run);
      return comparedRowOf(run, own);
    });
  }

  protected comparedParts(runs: readonly StoredRun[]): Promise<Map<string, ComparedParts>> {
    return readComparedParts(
      this.database,
      runs.map(({ id }) => id),
    );
  }

  get #runs(): DataLoader<string, StoredRun | null> {
    return this.#loader('runs', (ids) => parts.readRuns(this.database, ids));
  }

  #require(runId: string): Promise<StoredRun> {
    return requireRun(this, runId);
  }

  #loader<T>(name: string, read: (keys: readonly string[]) => Promise<T[]>): DataLoader<string, T> {
    if (!this.#loaders.has(name)) this.#loaders.set(name, new DataLoader(read, BATCHES));
    return this.#loaders.get(name) as DataLoader<string, T>;
  }
}

export async function requireRun(catalogue: Catalogue, id: string): Promise<StoredRun> {
  const run = await catalogue.run(id);
  if (!run) throw new UserError('NOT_FOUND', `There is no run with the id "${id}".`);
  return run;
}

/** An answer must not mix the numbers of two revisions of a run. */
function changedMeanwhile({ name }: StoredRun): UserError {
  return new UserError('CONFLICT', `The run ${name} was changed while this answer was being made. Ask again.`);
}
