import { FolderSearch } from '../../ingest/finding/find-folders.js';
import { withScratch } from '../../ingest/finding/scratch.js';
import { isGoneFromDisk, realPathsOf } from '../history/gone-folders.js';
import { checkLabel } from '../runs/labels.js';
import type { Store } from '../store.js';
import { ingestArchive } from './ingest-archive.js';
import { Ingestion, type IngestionOptions } from './ingestion.js';
import { withNothingFound, type IngestReport } from './report.js';

export interface IngestOptions extends Partial<
  Pick<IngestionOptions, 'project' | 'tags' | 'species' | 'force' | 'dryRun' | 'threads' | 'onProgress'>
> {
  /** Globs for folders and files to leave out. */
  readonly exclude?: readonly string[];
}

/** Finds the runs under each path and stores those that are new or have changed. */
export function ingestPaths(store: Store, paths: readonly string[], given: IngestOptions = {}): Promise<IngestReport> {
  const project = checkLabel(given.project ?? 'default', 'project');
  const options = {
    ...given,
    project,
    tags: (given.tags ?? []).map((tag) => checkLabel(tag, 'tag')),
    isGone: isGoneFromDisk,
  };

  const ingest = async (where: Pick<IngestionOptions, 'scratchArrays'>): Promise<IngestReport> => {
    const search = new FolderSearch({ exclude: options.exclude, closed: [store.arraysLocation] });
    for (const path of paths) search.add(path);
    const { candidates, archives, problems } = search.finish();
    const ingestion = await Ingestion.begin(store, { ...options, ...where });
    ingestion.problems.push(...problems);
    await ingestion.take(candidates);
    for (const archive of archives) await ingestArchive(store.database, ingestion, archive, options);
    return withNothingFound(await ingestion.finish(realPathsOf(paths)), paths);
  };

  if (!options.dryRun) return ingest({});
  return withScratch((scratchArrays) => ingest({ scratchArrays }));
}
