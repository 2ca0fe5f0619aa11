import type { Diagnostic } from '../../domain/run/diagnostic.js';
import { INPUT_NAME } from '../../ingest/calculation/run-files.js';
import { CONTINUATION_FILES } from '../../ingest/result-files.js';
import type { RunFolder } from '../../ingest/run-folder.js';
import { compareFiles, isLost, isNew, isUnchanged, type ComparedFile } from './folder-changes.js';
import { leftoversOf } from './folder-view.js';
import { hasResults, holdsSameCalculation } from './same-calculation.js';
import type { StoredState } from './stored-state.js';

/** How a folder is read when a run of it is stored already. */
export interface ReadingPlan {
  /** False if the folder holds another calculation, or if the stored run has no result yet. */
  readonly isSameCalculation: boolean;
  readonly files: readonly ComparedFile[];
  /** Files of earlier calculations, which are not read. */
  readonly leftovers: ReadonlySet<string>;
  /** The files whose stored copies are read, since the folder's are gone or were changed after the start. */
  readonly restored: readonly ComparedFile[];
  readonly wentOn: boolean;
}

/** Whether the stored reading found fault with the file, so that a changed one may be the user's correction. */
function wasInDoubt(name: string, diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(
    ({ file, code, severity }) =>
      (file === name && (severity === 'ERROR' || code.endsWith('_EDITED'))) ||
      (name === INPUT_NAME && code === 'COORDINATES_EDITED'),
  );
}

export function planReading(folder: RunFolder, stored: StoredState): ReadingPlan {
  const files = compareFiles(folder, stored).map((file): ComparedFile =>
    file.change === 'rewritten' && !file.source && wasInDoubt(file.name, stored.diagnostics)
      ? { ...file, change: 'added' }
      : file,
  );
  const log = files.find(({ source }) => source?.role === 'LOG');
  const logIsNew = log ? isNew(log) : files.some(isNew);
  // A rerun may write a file again with the same content. Without a new log, a new time comes from a copy or `touch`.
  const stillLeft = files
    .filter((file) => file.entry?.state === 'leftover' && (logIsNew ? file.change === 'same' : isUnchanged(file)))
    .map(({ name }) => name);

  if (!hasResults(stored) && files.some(isNew))
    return { isSameCalculation: false, files, leftovers: new Set(stillLeft), restored: [], wentOn: false };
  if (!holdsSameCalculation(folder, files, stored))
    return {
      isSameCalculation: false,
      files,
      leftovers: new Set(leftoversOf(folder, files)),
      restored: [],
      wentOn: false,
    };

  const isRunning = stored.run.status === 'INCOMPLETE' || stored.run.status === 'UNKNOWN';
  const wentOn = isRunning && (log?.change === 'grown' || (stored.run.status === 'INCOMPLETE' && files.some(isNew)));
  const restored = files.filter((file) => {
    const { name, source } = file;
    if (!source || isUnchanged(file)) return false;
    if (CONTINUATION_FILES.includes(name))
      return isLost(file) ? log?.change !== 'grown' : !isRunning && log !== undefined;
    if (isLost(file)) return true;
    // input.log grows while the job runs, and PostProcessCQ writes its own over it.
    if (source.role === 'LOG' || !log || (name === 'input.log' && file.change === 'grown')) return false;
    return !wasInDoubt(name, stored.diagnostics);
  });
  return { isSameCalculation: true, files, leftovers: new Set(stillLeft), restored, wentOn };
}
