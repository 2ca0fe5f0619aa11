import { hasBannerAfter, looksLikeLog, startTimeOfLog } from '../../formats/conquest/log/recognise.js';
import { isKnownAs, unnamedFiles, DEFAULT_LOG_NAME } from '../../ingest/calculation/run-files.js';
import { holdsDataset, isOutput } from '../../ingest/result-files.js';
import type { RunFolder } from '../../ingest/run-folder.js';
import { isLost, isUnchanged, startsWithSource, type ComparedFile } from './folder-changes.js';
import { readersDatasets, type StoredState } from './stored-state.js';

/** A log that is new since the last ingest and is neither a copy of the stored one nor older than it. */
function hasNewerLog(folder: RunFolder, files: readonly ComparedFile[], { run }: StoredState): boolean {
  const stored = files.find(({ source }) => source?.role === 'LOG')?.source;
  // Results that were stored without a log may be those of a job that had started by then.
  const since = stored ? run.startedAt : run.ingestedAt;
  const mayBeLogs = new Set([DEFAULT_LOG_NAME, ...unnamedFiles(folder).map(({ name }) => name)]);
  return files.some(
    ({ name, change, file }) =>
      name !== stored?.name &&
      mayBeLogs.has(name) &&
      ['added', 'grown', 'rewritten'].includes(change) &&
      isKnownAs(file, (log) => {
        if (!looksLikeLog(log) || (stored && startsWithSource(log, stored))) return false;
        return !(since && (startTimeOfLog(log) ?? since) < since);
      }),
  );
}

/** Whether the stored run has anything that a new calculation would destroy. */
export function hasResults(stored: StoredState): boolean {
  const { energy, status, startedAt } = stored.run;
  return (
    energy !== null ||
    startedAt !== null ||
    status === 'FAILED' ||
    status === 'UNKNOWN' ||
    readersDatasets(stored).length > 0
  );
}

/**
 * Whether the folder still holds the stored calculation, be it further on or partly purged. Each start of CONQUEST
 * writes a new log, so the log decides where there is one.
 */
export function holdsSameCalculation(folder: RunFolder, files: readonly ComparedFile[], stored: StoredState): boolean {
  const log = files.find(({ source }) => source?.role === 'LOG');
  const current = files.filter(({ entry }) => entry?.state !== 'leftover');
  const rewritten = current.filter(({ change }) => change === 'rewritten');
  if (log?.change === 'rewritten' || log?.change === 'cut') return false;
  // With `>>`, the next job adds its log to that of the one before.
  if (log?.change === 'grown' && stored.run.startedAt && hasBannerAfter(log.file!, log.source!.content.length))
    return false;
  if (hasNewerLog(folder, files, stored)) return false;
  if (log && !isLost(log)) return true;

  // Without its log, the calculation is known only by the files that are left.
  if (rewritten.some(({ name, source }) => source?.role === 'COORDINATES' || (isOutput(name) && name !== 'input.log')))
    return false;
  const hasOldOutput = current.some((file) => isUnchanged(file) && holdsDataset(file.name));
  return hasOldOutput || !rewritten.some(({ source }) => source !== null);
}
