import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { messageOf, UserError } from '../../domain/errors.js';
import { FormatError } from '../../formats/format-error.js';
import { isRunFolder } from '../../ingest/calculation/index.js';
import { DiskFolder } from '../../ingest/disk-folder.js';
import { findFolders, type FoundFolder } from '../../ingest/find-folders.js';
import { READER_VERSION, type ReadOptions } from '../../ingest/read-run.js';
import type { PreviousRecords } from '../../ingest/subject.js';
import { unpackRecord } from '../arrays/record-codec.js';
import { readDatasets } from '../runs/run-parts.js';
import { ChunkSink } from '../arrays/chunk-sink.js';
import { checkLabel } from '../runs/labels.js';
import type { Store } from '../store.js';
import { Intake } from './intake.js';
import { decodeReadOptions, isUpToDate, prepareRun } from './prepare-run.js';
import { reportOf, type IngestReport } from './report.js';

export interface IngestOptions extends ReadOptions {
  readonly project?: string;
  readonly tags?: readonly string[];
  /** Reads and writes unchanged runs too. */
  readonly force?: boolean;
  /** Called before each folder is looked at. */
  readonly onProgress?: (done: number, total: number, name: string) => void;
}

function previousRecords({ database, chunks }: Store, runId: string): PreviousRecords {
  return async <T>(kind: string) => {
    const [[stored]] = await readDatasets(database, kind, [runId]);
    return stored ? unpackRecord<T>(stored.json, chunks) : null;
  };
}

/** Finds the runs under each path and stores those that are new or have changed. */
export async function ingestPaths(
  store: Store,
  paths: readonly string[],
  options: IngestOptions = {},
): Promise<IngestReport> {
  const { species, force = false, onProgress } = options;
  const project = checkLabel(options.project ?? 'default', 'project');
  const tags = (options.tags ?? []).map((tag) => checkLabel(tag, 'tag'));
  const { folders, problems } = findFolders(paths, [store.arraysLocation]);
  const intake = new Intake(store.database, { project, tags, force, isGone: (source) => !existsSync(source) });
  const knownRuns = await intake.knownRuns();

  const take = async ({ path, name, entries, isFile }: FoundFolder): Promise<void> => {
    const folder = new DiskFolder(isFile ? dirname(path) : path, entries);
    const known = knownRuns.get(path);
    // Elements that were named once stay named, so that a later ingest of a whole archive does not lose them.
    const readOptions = species || !known ? { species } : decodeReadOptions(known.readOptions);
    if (known && !force && isUpToDate(known, folder, readOptions)) return intake.skip(known);
    if (!isFile && !isRunFolder(folder)) return;
    const mayResume = known && !force && known.readerVersion === READER_VERSION;
    const previous = mayResume ? previousRecords(store, known.id) : undefined;
    const prepared = await prepareRun(
      folder,
      { ...readOptions, previous },
      new ChunkSink(store.chunks, force),
      isFile ? path : undefined,
    ).catch((error: unknown) => {
      if (error instanceof UserError && error.code === 'STORE_UNAVAILABLE') throw error;
      if (error instanceof FormatError) problems.push({ path, line: error.line, message: error.reason });
      else problems.push({ path, message: `could not be read: ${messageOf(error)}` });
    });
    if (prepared) await intake.add({ ...prepared, source: path, name });
  };

  for (const [done, folder] of folders.entries()) {
    onProgress?.(done, folders.length, folder.name);
    await take(folder);
  }
  const runs = await intake.finish();
  if (runs.length === 0 && problems.length === 0) {
    problems.push(
      ...paths.map((path) => ({
        path,
        message: 'holds no CONQUEST run: no Conquest_input, log or result file was found.',
      })),
    );
  }
  return reportOf(runs, problems);
}
