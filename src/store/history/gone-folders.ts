import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { isAbsolute, sep } from 'node:path';
import { INSIDE_ARCHIVE } from '../../ingest/finding/archive-runs.js';
import { inBatches } from '../batches.js';
import type { Database } from '../database/database.js';
import type { KnownRun } from '../ingestion/known-runs.js';
import { readDatasets } from '../runs/run-parts.js';
import { readFileLists, writeFileLists, type FileList } from './file-list.js';
import { goneEntry } from './list-files.js';
import { writeFileNotes } from './notes.js';
import { sourcesIn } from './stored-state.js';

/** The fingerprint of a run whose folder is gone, in the form that a client of a server parses too. */
const GONE_FINGERPRINT = '["gone",[]]';
const RUNS_AT_ONCE = 500;

/** Whether no file is left at a path. An upload's source is no path of this machine, so it is never seen to have gone. */
export function isGoneFromDisk(source: string): boolean {
  const hasGone = (path: string): boolean => {
    try {
      return readdirSync(path, { withFileTypes: true }).every((entry) => entry.isDirectory());
    } catch (error) {
      return (error as NodeJS.ErrnoException).code === 'ENOENT';
    }
  };
  return (
    isAbsolute(source) &&
    hasGone(source.split(INSIDE_ARCHIVE)[0]) &&
    (!source.includes(INSIDE_ARCHIVE) || hasGone(source))
  );
}

/** Of the paths that exist. */
export function realPathsOf(paths: readonly string[]): string[] {
  return paths.filter((path) => existsSync(path)).map((path) => realpathSync(path));
}

/** Whether a run that is not yet marked as gone had its folder under one of the `roots` that an ingest searched. */
export function wasExpected({ source, fingerprint }: KnownRun, roots: readonly string[]): boolean {
  const isUnder = (root: string): boolean =>
    source === root || source.startsWith(`${root}/`) || source.startsWith(root + sep);
  return fingerprint !== GONE_FINGERPRINT && roots.some(isUnder);
}

/** Notes on each run that all its files are gone. */
export async function markFoldersGone(database: Database, runs: readonly KnownRun[]): Promise<void> {
  for (const batch of inBatches(runs, RUNS_AT_ONCE)) {
    const ids = batch.map(({ id }) => id);
    const [lists, sources] = await Promise.all([readFileLists(database, ids), readDatasets(database, 'sources', ids)]);
    const emptied = (at: number): FileList => {
      const list = lists[at];
      if (list)
        return {
          ...list,
          files: list.files
            .filter((file) => file.digest && file.state !== 'leftover')
            .map((file) => ({ ...file, state: 'gone' })),
        };
      const kept = sources[at].flatMap(({ json }) => sourcesIn(json));
      return {
        files: kept.map((source) => goneEntry({ name: source.name, entry: null, source })),
        orphans: ['results'],
      };
    };
    await database.write(async (transaction) => {
      const marked = new Map<string, FileList>();
      for (const [at, { id, source, fingerprint }] of batch.entries()) {
        const { count } = await transaction.run.updateMany({
          where: { id, source, fingerprint },
          data: { fingerprint: GONE_FINGERPRINT },
        });
        if (count > 0) marked.set(id, emptied(at));
      }
      await writeFileLists(transaction, marked);
      await writeFileNotes(transaction, marked);
    });
  }
}
