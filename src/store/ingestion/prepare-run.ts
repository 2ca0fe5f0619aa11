import { messageOf, UserError } from '../../domain/errors.js';
import { describeDiagnostic, type Diagnostic } from '../../domain/run/diagnostic.js';
import { Diagnostics } from '../../formats/diagnostics.js';
import { FormatError } from '../../formats/format-error.js';
import { readBytes } from '../../formats/input-file.js';
import { isRunFolder } from '../../ingest/calculation/run-files.js';
import type { DiskFolder } from '../../ingest/disk-folder.js';
import type { UnpackQuota } from '../../ingest/finding/unpack-quota.js';
import { fingerprintOf, folderOf, type Candidate, type Problem } from '../../ingest/finding/candidate.js';
import { withPlainFiles } from '../../ingest/finding/compressed-files.js';
import { importFile, READER_VERSION, readRun } from '../../ingest/read-run.js';
import { givesDataset } from '../../ingest/result-files.js';
import type { RunFolder } from '../../ingest/run-folder.js';
import type { ChunkReader } from '../arrays/chunk-reader.js';
import { ChunkSink } from '../arrays/chunk-sink.js';
import { chunksIn, unpackRecord } from '../arrays/record-codec.js';
import type { FileList } from '../history/file-list.js';
import { isLost, isNew } from '../history/folder-changes.js';
import { isSameResult } from '../history/keep-results.js';
import { listFiles } from '../history/list-files.js';
import { planReading, type ReadingPlan } from '../history/plan-reading.js';
import { joinWithStored, withPlannedFolder } from '../history/read-again.js';
import { hasResults } from '../history/same-calculation.js';
import { readersDatasets, sourcesOf, type StoredState } from '../history/stored-state.js';
import { keepSources } from './keep-sources.js';
import { packRun, type PackedRun } from './pack-run.js';
import { encodeReadOptions, hasSameFiles, type Provenance, type SpeciesMap } from './provenance.js';

/** One candidate to read. Plain data, like its result, so that any thread can do it. */
export interface ReadTask {
  readonly candidate: Candidate;
  readonly species?: SpeciesMap;
  /** The run that an earlier ingest made of it. */
  readonly stored?: StoredState | null;
  /** Whether a reader of a growing file may go on from the stored record. */
  readonly mayResume?: boolean;
  /** Reads all files, and writes chunks that are there already, too. */
  readonly rewrite?: boolean;
  /** Takes a file that has become unreadable for one that is gone. */
  readonly force?: boolean;
}

export interface PreparedRun {
  readonly provenance: Provenance;
  readonly fileList: FileList;
  /** Null where files have only vanished, so that the stored run stays as it is. */
  readonly packed: PackedRun | null;
  /** Whether the stored run has to be kept as an earlier version. */
  readonly needsVersion: boolean;
}

/** Null for a folder that is no run. `lostChunks` means that stored data which it built on is gone or damaged. */
export type Preparation = PreparedRun | { readonly problem: Problem; readonly lostChunks: boolean } | null;

/** They are one, except in a dry run, which writes to a temporary store. */
export interface ChunkReaders {
  readonly written: ChunkReader;
  readonly stored: ChunkReader;
}

const UNREADABLE = 'UNREADABLE_FILE';

/** Reads a run and writes its arrays. Nothing points at them until `saveRuns` commits the rows. */
export async function prepareRun(task: ReadTask, chunks: ChunkReaders, quota: UnpackQuota): Promise<Preparation> {
  const { candidate, stored } = task;
  const folder = folderOf(candidate);
  const sink = new ChunkSink(chunks.written, task.rewrite);
  try {
    try {
      return await withPlainFiles(folder, !candidate.isFile && !stored, quota, (plain) =>
        new Preparer(task, folder, plain, sink, chunks.stored).prepare(),
      );
    } finally {
      // A reader that gave up may have left chunks under way.
      await sink.drain();
    }
  } catch (error) {
    const code = error instanceof UserError ? error.code : null;
    if (code === 'STORE_UNAVAILABLE') throw error;
    const cause =
      error instanceof FormatError
        ? { line: error.line, message: error.reason }
        : { message: `could not be read: ${messageOf(error)}` };
    return { problem: { path: candidate.source, ...cause }, lostChunks: code === 'DAMAGED_STORE' };
  }
}

class Preparer {
  readonly #readOptions: string;
  readonly #isSameReader: boolean;

  constructor(
    private readonly task: ReadTask,
    private readonly disk: DiskFolder,
    /** The same folder, with its compressed files unpacked. */
    private readonly plain: RunFolder,
    private readonly sink: ChunkSink,
    private readonly storedChunks: ChunkReader,
  ) {
    const known = task.stored?.known;
    this.#readOptions = encodeReadOptions(task.species);
    this.#isSameReader = known?.readerVersion === READER_VERSION && known.readOptions === this.#readOptions;
  }

  async prepare(): Promise<Preparation> {
    const { candidate, stored, force, rewrite } = this.task;
    if (!stored) return this.#read(this.plain, null);
    const plan = planReading(this.plain, stored);
    const unreadable = plan.files.find(({ change }) => change === 'unreadable');
    if (unreadable && !force) {
      const diagnostics = new Diagnostics();
      diagnostics.attempt(unreadable.name, () => readBytes(unreadable.file!, 0, 1));
      const [fault = { file: unreadable.name, line: null, message: 'cannot be read.' }] = diagnostics.all;
      return this.#refusal(fault);
    }
    const hasOnlyLosses = plan.files.every((file) => file.change === 'same' || isLost(file));
    const isEmptied = !plan.isSameCalculation && !candidate.isFile && !isRunFolder(this.plain);
    if (isEmptied || (plan.isSameCalculation && hasOnlyLosses && this.#isSameReader && !rewrite && stored.fileList)) {
      const kept = new Set(sourcesOf(stored).map(({ name }) => name));
      const files = listFiles(this.plain, kept, { ...plan, isSameCalculation: true });
      const provenance = { ...this.#provenance(), readerVersion: stored.known.readerVersion };
      return { provenance, fileList: { ...stored.fileList, files }, packed: null, needsVersion: false };
    }
    return withPlannedFolder(this.plain, plan, this.storedChunks, (view) => this.#read(view, plan));
  }

  async #read(view: RunFolder, plan: ReadingPlan | null): Promise<Preparation> {
    const { candidate, species, stored, force, mayResume } = this.task;
    const { sink, storedChunks: chunks } = this;
    const previous = async <T>(kind: string): Promise<T | null> => {
      const row = mayResume ? stored?.datasets.find((each) => each.kind === kind) : undefined;
      return row ? unpackRecord<T>(row.record, chunks) : null;
    };
    const options = { species, sink, previous };
    let run = await (candidate.isFile
      ? importFile(view.fileNames[0] ?? candidate.name, options, view)
      : readRun(view, options));
    const wasUnreadable = (file: string | null): boolean =>
      stored!.diagnostics.some((each) => each.code === UNREADABLE && each.file === file);
    const fault =
      stored && !force && run.diagnostics.find(({ code, file }) => code === UNREADABLE && !wasUnreadable(file));
    if (fault) return this.#refusal(fault);

    let needsVersion = Boolean(stored && hasResults(stored));
    let orphans: readonly string[] = [];
    if (stored && plan?.isSameCalculation) {
      const { fileList, known } = stored;
      const hasUnknownLosses = fileList ? fileList.orphans !== undefined : !hasSameFiles(known, candidate, this.disk);
      const files = plan.files.filter(
        ({ name, entry }) => !plan.leftovers.has(name) && !(entry?.state === 'leftover' && !view.file(name)),
      );
      const rereading = {
        stored,
        chunks,
        files,
        hasUnknownLosses,
        isSameReader: this.#isSameReader,
        wentOn: plan.wentOn,
      };
      ({ run, needsVersion, orphans } = await joinWithStored(run, plan, rereading));
    }
    const packed = await packRun(run, await keepSources(view, this.disk, sink), sink);
    // An imported file is no job that could go on.
    if (candidate.isFile && plan?.files.some((file) => isNew(file) && (file.entry ?? file.source))) needsVersion = true;
    needsVersion ||= this.#hasOtherNumbers(packed, plan);
    const files = listFiles(this.plain, new Set(this.disk.kept.keys()), plan);
    return {
      provenance: this.#provenance(),
      fileList: { files, ...(orphans.length > 0 && { orphans }) },
      packed,
      needsVersion,
    };
  }

  /** A large file is compared by samples, which can miss a change. The numbers that were read from it show one. */
  #hasOtherNumbers(packed: PackedRun, plan: ReadingPlan | null): boolean {
    if (!plan || plan.wentOn || !this.#isSameReader) return false;
    return readersDatasets(this.task.stored!).some((before) => {
      const changes = plan.files.filter(({ name }) => givesDataset(name, before)).map(({ change }) => change);
      if (before.kind === 'trajectory' || !changes.includes('touched') || changes.includes('added')) return false;
      const now = new Set(
        packed.datasets.filter((each) => isSameResult(each, before)).flatMap(({ record }) => chunksIn(record)),
      );
      return chunksIn(before.record).some((name) => !now.has(name));
    });
  }

  #provenance(): Provenance {
    const { externalFiles } = this.disk;
    return {
      fingerprint: fingerprintOf(this.task.candidate, this.disk, externalFiles),
      externalFiles: JSON.stringify(externalFiles),
      readOptions: this.#readOptions,
      readerVersion: READER_VERSION,
    };
  }

  /** A fault of the disk or of permissions may pass, so it changes nothing that is stored. */
  #refusal(fault: Pick<Diagnostic, 'file' | 'line' | 'message'>): Preparation {
    const message = `${describeDiagnostic(fault)} The stored run stays as it was; --force reads the folder without that file.`;
    return { problem: { path: this.task.candidate.source, message }, lostChunks: false };
  }
}
