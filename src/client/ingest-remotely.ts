import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, UserError } from '../domain/errors.js';
import { withArchive } from '../ingest/finding/archive-runs.js';
import { fingerprintOf, folderOf, type Candidate, type Findings, type Problem } from '../ingest/finding/candidate.js';
import type { DiskFolder } from '../ingest/disk-folder.js';
import { FolderSearch } from '../ingest/finding/find-folders.js';
import { sentSource } from '../ingest/finding/manifest.js';
import { withScratch } from '../ingest/finding/scratch.js';
import { isGoneFromDisk, realPathsOf, wasExpected } from '../store/history/gone-folders.js';
import type { IngestOptions } from '../store/ingestion/ingest-paths.js';
import type { KnownRun } from '../store/ingestion/known-runs.js';
import type { Outcome } from '../store/ingestion/place-runs.js';
import { isReadAs } from '../store/ingestion/provenance.js';
import { reportOf, withNothingFound, type IngestReport, type RunReport } from '../store/ingestion/report.js';
import { ownOrigin } from './origin.js';
import { UploadBatch } from './upload-batch.js';
import { Remote, type RemoteOptions } from './remote.js';

export interface RemoteIngestOptions extends IngestOptions, RemoteOptions {
  readonly origin?: string;
  readonly onWait?: (jobId: string) => void;
}

type ServerRun = KnownRun & Omit<RunReport, 'path' | 'outcome'> & { readonly tags: readonly string[] };

interface Holdings {
  readonly readerVersion: number;
  readonly uploadBytes: number;
  readonly runs: readonly ServerRun[];
}

interface JobState {
  readonly status: string;
  readonly error: string | null;
  readonly report: Pick<IngestReport, 'runs' | 'problems'> | null;
}

/** An upload that breaks is sent again whole, so each is kept small. */
const BATCH_BYTES = 256 << 20;
const BATCH_RUNS = 500;
const QUEUED_TOO_LONG_MS = 20_000;
const JOB_QUERY = `query ($id: ID!) { job(id: $id) { status error report { problems { path line message }
  runs { id project name path outcome kind status formula diagnostics { severity code message file line } } } } }`;

/** Sends a server the runs under the paths that it does not have as they are, and waits for its report. */
export async function ingestRemotely(paths: readonly string[], options: RemoteIngestOptions): Promise<IngestReport> {
  const remote = new Remote(options);
  const { project = 'default', origin = ownOrigin() } = options;
  const holdings = await remote.call<Holdings>(`/uploads/known?${new URLSearchParams({ project, origin }).toString()}`);
  const sender = new Sender(remote, holdings, { ...options, project, origin });
  const search = new FolderSearch(options);
  for (const path of paths) search.add(path);
  const found = search.finish();
  await sender.take(found);
  for (const archive of found.archives) await withArchive(archive, options, (findings) => sender.take(findings));
  const vanished = await sender.tellOfVanished(realPathsOf(paths));
  return withNothingFound(reportOf(sender.reports, sender.problems, vanished), paths);
}

class Sender {
  readonly reports: RunReport[] = [];
  readonly problems: Problem[] = [];
  readonly #known: ReadonlyMap<string, ServerRun>;
  #gone: string[] | undefined;

  constructor(
    private readonly remote: Remote,
    private readonly holdings: Holdings,
    private readonly options: RemoteIngestOptions & { project: string; origin: string },
  ) {
    this.#known = new Map(holdings.runs.map((run) => [run.source, run]));
  }

  async take({ candidates, problems }: Findings): Promise<void> {
    this.problems.push(...problems);
    let batch = new UploadBatch();
    for (const [done, candidate] of candidates.entries()) {
      this.options.onProgress?.(done, candidates.length, candidate.name);
      const folder = folderOf(candidate);
      const known = this.#known.get(candidate.source);
      if (known && this.#isUnchanged(known, candidate, folder)) {
        const { id, project, name, kind, status, formula, diagnostics } = known;
        this.reports.push({
          id,
          project,
          name,
          path: candidate.source,
          outcome: 'unchanged',
          kind,
          status,
          formula,
          diagnostics,
        });
        continue;
      }
      if (
        batch.runs.length >= BATCH_RUNS ||
        batch.byteLength + folder.byteLength > Math.min(BATCH_BYTES, this.holdings.uploadBytes)
      ) {
        await this.#send(batch);
        batch = new UploadBatch();
      }
      await batch
        .add(candidate, folder)
        .catch((error: unknown) =>
          this.problems.push({ path: candidate.source, message: `was not sent: ${messageOf(error)}` }),
        );
    }
    await this.#send(batch);
  }

  /** Tells the server of the runs under `roots` whose folders are gone, and gives their names. */
  async tellOfVanished(roots: string[]): Promise<string[]> {
    const [foundIds, foundPaths] = [
      new Set(this.reports.map(({ id }) => id)),
      new Set(this.reports.map(({ path }) => path)),
    ];
    const vanished = this.holdings.runs.filter(
      (run) =>
        !foundIds.has(run.id) && !foundPaths.has(run.source) && wasExpected(run, roots) && isGoneFromDisk(run.source),
    );
    if (vanished.length > 0) await this.#send(new UploadBatch(), roots);
    return vanished.map(({ name }) => name).sort();
  }

  /** The server keeps the client's fingerprint as it got it, with the names of the outside files that it covers. */
  #isUnchanged(known: ServerRun, candidate: Candidate, folder: DiskFolder): boolean {
    const { force, species, tags = [] } = this.options;
    if (
      force ||
      !isReadAs(known, this.holdings.readerVersion, species) ||
      !tags.every((tag) => known.tags.includes(tag.trim()))
    )
      return false;
    const [fingerprint, externalFiles] = JSON.parse(known.fingerprint) as [string, string[]];
    return fingerprint === fingerprintOf(candidate, folder, externalFiles);
  }

  async #send(batch: UploadBatch, roots: string[] = []): Promise<void> {
    if (batch.runs.length === 0 && roots.length === 0) return;
    // A new folder may be a stored run that was renamed, which the server can tell only if it knows what is gone.
    const needsGone = roots.length > 0 || batch.runs.some(({ source }) => !this.#known.has(source));
    const gone = needsGone ? (this.#gone ??= [...this.#known.keys()].filter(isGoneFromDisk)) : [];
    const { project, origin, tags = [], species, force } = this.options;
    const query = new URLSearchParams([
      ['name', 'runs.tar.gz'],
      ['project', project],
      ['force', String(force ?? false)],
      ...tags.map((tag) => ['tag', tag]),
    ]);
    if (species) query.set('species', [...species].map((entry) => entry.join('=')).join());
    const fail = (message: string | null): void =>
      void this.problems.push(
        ...batch.runs.map(({ source }) => ({ path: source, message: `was not stored: ${message}` })),
      );
    try {
      const { id } = await withScratch(async (scratch) => {
        const file = join(scratch, 'batch');
        await batch.write({ origin, roots, gone }, file);
        return this.remote.call<{ id: string }>(`/uploads?${query.toString()}`, { file });
      });
      const { report, error } = await this.#outcomeOf(id);
      if (!report) return fail(error);
      const local = (path: string): string => path.replace(sentSource(origin, ''), '');
      this.reports.push(
        ...report.runs.map((run) => ({ ...run, path: local(run.path), outcome: run.outcome.toLowerCase() as Outcome })),
      );
      this.problems.push(...report.problems.map((problem) => ({ ...problem, path: local(problem.path) })));
    } catch (error) {
      if (!(error instanceof UserError) || !['LIMIT_EXCEEDED', 'CONFLICT', 'BAD_FILE'].includes(error.code))
        throw error;
      fail(error.message);
    }
  }

  async #outcomeOf(id: string): Promise<JobState> {
    let warnAt = Date.now() + QUEUED_TOO_LONG_MS;
    for (let pause = 100; ; pause = Math.min(2000, 1.3 * pause)) {
      const { job } = await this.remote.query<{ job: JobState | null }>(JOB_QUERY, { id });
      if (!job) throw new UserError('NOT_FOUND', `The server no longer knows the job ${id}.`);
      if (job.status === 'DONE' || job.status === 'FAILED') return job;
      if (job.status === 'QUEUED' && Date.now() > warnAt) {
        this.options.onWait?.(id);
        warnAt = Infinity;
      }
      await sleep(pause);
    }
  }
}
