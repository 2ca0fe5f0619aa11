import type { Diagnostic } from '../../domain/run/diagnostic.js';
import { Run } from '../../domain/run/run.js';
import type { InputFile } from '../../formats/input-file.js';
import { INPUT_NAME } from '../../ingest/calculation/run-files.js';
import { withScratch } from '../../ingest/finding/scratch.js';
import { addsToLog, givesDataset } from '../../ingest/result-files.js';
import type { RunFolder } from '../../ingest/run-folder.js';
import type { ChunkReader } from '../arrays/chunk-reader.js';
import { isLost, isNew } from './folder-changes.js';
import { folderView, storedCopy, withPostProcessingKeys } from './folder-view.js';
import { describeResult, joinDatasets, type JoinedDatasets, type Rereading } from './keep-results.js';
import { dataOf, withStoredStructures } from './keep-structures.js';
import type { ReadingPlan } from './plan-reading.js';

/** Gives `work` the folder as the plan has it. */
export async function withPlannedFolder<T>(
  folder: RunFolder,
  { files, leftovers, restored, isSameCalculation }: ReadingPlan,
  chunks: ChunkReader,
  work: (view: RunFolder) => Promise<T>,
): Promise<T> {
  const replaced = new Map<string, InputFile | null>([...leftovers].map((name) => [name, null]));
  if (isSameCalculation) for (const { name } of files.filter(isLost)) replaced.set(name, null);
  const copies = new Map<string, InputFile>();
  const read = (): Promise<T> =>
    work(folderView(folder, replaced, (file, role) => folder.keep(copies.get(file.name) ?? file, role)));
  if (restored.length === 0) return read();
  return withScratch(async (scratch) => {
    for (const [at, each] of restored.entries()) {
      const copy = await storedCopy(each, chunks, scratch, at);
      copies.set(each.name, copy);
      replaced.set(
        each.name,
        each.name === INPUT_NAME && isNew(each) ? withPostProcessingKeys(copy, each.file!) : copy,
      );
    }
    return read();
  });
}

export interface JoinedRun {
  readonly run: Run;
  /** Whether the stored run has to be kept as an earlier version. */
  readonly needsVersion: boolean;
  /** The results that were kept although no listed file of theirs is gone. */
  readonly orphans: readonly string[];
}

const keyOf = ({ code, file, message }: Diagnostic): string => JSON.stringify([code, file, message]);

/** What was noticed in files that are gone still holds. That they are gone is no fault of the kept results. */
function joinDiagnostics(
  fresh: readonly Diagnostic[],
  { stored, files, isSameReader }: Rereading,
  { kept }: JoinedDatasets,
  keepsStructures: boolean,
): Diagnostic[] {
  const lost = new Set(files.filter((file) => isLost(file) && !file.source).map(({ name }) => name));
  const changed = new Set(files.filter(isNew).map(({ name }) => name));
  const isKept = ({ file }: Diagnostic): boolean =>
    file !== null && (lost.has(file) || (!changed.has(file) && kept.some((result) => givesDataset(file, result))));
  const before = new Set(stored.diagnostics.map(keyOf));
  const comesOfLoss = (each: Diagnostic): boolean =>
    isKept(each) ||
    (!before.has(keyOf(each)) &&
      (keepsStructures || kept.length > 0) &&
      !changed.has(each.file ?? '') &&
      (isSameReader || each.code === 'STEPS_WITHOUT_STRUCTURE' || each.code === 'MISSING_FILE'));
  return [...fresh.filter((each) => !comesOfLoss(each)), ...stored.diagnostics.filter(isKept)];
}

function editedInputs({ restored }: ReadingPlan): Diagnostic[] {
  const message =
    'It was changed after the calculation started. The results belong to the stored copy, which is read instead.';
  return restored
    .filter((file) => isNew(file) && file.name !== 'input.log')
    .map(({ name }) => ({ severity: 'INFO', code: 'CHANGED_AFTER_START', message, file: name, line: null }));
}

/** A new reading of the stored calculation, with all that only the stored run still has. */
export async function joinWithStored(fresh: Run, plan: ReadingPlan, rereading: Rereading): Promise<JoinedRun> {
  const { stored, files, hasUnknownLosses, wentOn } = rereading;
  const hasMovedOn = fresh.energy !== stored.run.energy;
  const joined = await joinDatasets(fresh.datasets, rereading, wentOn && hasMovedOn);
  const keepsStructures = hasUnknownLosses || files.some((file) => isLost(file) && addsToLog(file.name));
  const data = keepsStructures ? await withStoredStructures(fresh, rereading) : dataOf(fresh);
  const diagnostics = [
    ...joinDiagnostics(fresh.diagnostics, rereading, joined, keepsStructures && !wentOn),
    ...editedInputs(plan),
  ];

  const logHasGrown = files.some(({ source, change }) => source?.role === 'LOG' && change === 'grown');
  const sideFileIsRewritten = files.some(
    ({ name, change, source }) =>
      change === 'rewritten' && !source && /^(?:AtomCharge\.dat|Conquest_out_ase|trajectory\.)/.test(name),
  );
  const hasOtherEnergy = hasMovedOn && stored.run.energy !== null && (logHasGrown || rereading.isSameReader);
  const isSuperseded = !wentOn && (hasOtherEnergy || sideFileIsRewritten);
  const hasGoneFile = (result: JoinedDatasets['kept'][number]): boolean =>
    files.some((file) => isLost(file) && givesDataset(file.name, result));
  return {
    run: new Run({ ...data, datasets: joined.datasets, diagnostics }),
    needsVersion: joined.replacesResult || isSuperseded,
    orphans: hasUnknownLosses
      ? joined.kept.filter((each) => each.kind !== 'density' && !hasGoneFile(each)).map(describeResult)
      : [],
  };
}
