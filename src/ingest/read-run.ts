import { memorySink, type ArraySink } from '../domain/arrays/array-source.js';
import type { Dataset } from '../domain/run/dataset.js';
import { Run } from '../domain/run/run.js';
import { Diagnostics } from '../formats/diagnostics.js';
import { readCalculation } from './calculation/index.js';
import type { DatasetReader } from './dataset-reader.js';
import { DiskFolder } from './disk-folder.js';
import type { RunFolder } from './run-folder.js';

/** Raise it whenever the same files would be stored differently: the next ingest then reads every run again. */
export const READER_VERSION = 1;

const DATASET_READERS: readonly DatasetReader[] = [];

export interface ReadOptions {
  /** Element symbols by species number, for where the files leave doubt. */
  readonly species?: ReadonlyMap<number, string>;
  /** Where bulk numbers go as they are read; memory by default. */
  readonly sink?: ArraySink;
}

/** Reads the run in a folder. What cannot be read is left out and told in the run's diagnostics. */
export async function readRun(
  source: string | RunFolder,
  { species, sink = memorySink }: ReadOptions = {},
): Promise<Run> {
  const folder = typeof source === 'string' ? new DiskFolder(source) : source;
  const diagnostics = new Diagnostics();
  const calculation = readCalculation(folder, { species }, diagnostics);
  const datasets: Dataset[] = [];
  for (const read of DATASET_READERS) datasets.push(...(await read({ folder, calculation, diagnostics, sink })));
  return new Run({ ...calculation.run, datasets, diagnostics: diagnostics.all });
}
