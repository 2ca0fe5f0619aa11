import { FormatError } from '../../formats/format-error.js';
import { NEVER_READ } from '../../ingest/finding/compressed-files.js';
import { isResultFile } from '../../ingest/result-files.js';
import type { RunFolder } from '../../ingest/run-folder.js';
import { entryOf, type FileEntry } from './file-list.js';
import { isLost, type ComparedFile } from './folder-changes.js';
import type { ReadingPlan } from './plan-reading.js';

export function goneEntry({ name, entry, source }: Pick<ComparedFile, 'name' | 'entry' | 'source'>): FileEntry {
  return { name, size: source?.content.length ?? 0, modifiedAt: null, ...entry, state: 'gone' };
}

/** The folder's files as they are, and those of the same calculation that it has lost. `kept` are stored verbatim. */
export function listFiles(folder: RunFolder, kept: ReadonlySet<string>, plan: ReadingPlan | null): FileEntry[] {
  const entries = new Map<string, FileEntry>();
  for (const name of new Set([...folder.fileNames, ...kept])) {
    const file = NEVER_READ.test(name) ? null : folder.file(name);
    if (!file) continue;
    const isLeftover = plan?.leftovers.has(name) ?? false;
    try {
      const entry = entryOf(file, isLeftover || kept.has(name) || isResultFile(name));
      entries.set(name, isLeftover ? { ...entry, state: 'leftover' } : entry);
    } catch (error) {
      // Its reader has reported it.
      if (!(error instanceof FormatError)) throw error;
    }
  }
  if (plan?.isSameCalculation)
    for (const file of plan.files)
      if (isLost(file) && file.entry?.state !== 'leftover') entries.set(file.name, goneEntry(file));
  return [...entries.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
}
