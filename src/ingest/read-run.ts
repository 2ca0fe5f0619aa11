import { basename, dirname } from 'node:path';
import { memorySink, type ArraySink } from '../domain/arrays/array-source.js';
import type { Dataset } from '../domain/run/dataset.js';
import { Run } from '../domain/run/run.js';
import { Diagnostics } from '../formats/diagnostics.js';
import { FormatError } from '../formats/format-error.js';
import { readCalculation } from './calculation/index.js';
import { DiskFolder } from './disk-folder.js';
import { dynamicsSubject } from './dynamics/index.js';
import { gridSubject } from './grid/index.js';
import type { RunFolder } from './run-folder.js';
import { bandsSubject, dosSubject } from './spectra/index.js';
import { statesSubject } from './states/index.js';
import { structureSubject } from './structure/index.js';
import type { PreviousRecords, Subject } from './subject.js';

/** Raise it whenever the same files would be stored differently: the next ingest then reads every run again. */
export const READER_VERSION = 3;

/** Grids come before structures, since an XSF file with a grid is both. */
export const SUBJECTS: readonly Subject[] = [
  bandsSubject,
  dosSubject,
  gridSubject,
  statesSubject,
  dynamicsSubject,
  structureSubject,
];

export interface ReadOptions {
  /** Element symbols by species number, for where the files leave doubt. */
  readonly species?: ReadonlyMap<number, string>;
  /** Where bulk numbers go as they are read; memory by default. */
  readonly sink?: ArraySink;
  readonly previous?: PreviousRecords;
}

/** Reads the run in a folder. What cannot be read is left out and told in the run's diagnostics. */
export async function readRun(source: string | RunFolder, options: ReadOptions = {}): Promise<Run> {
  const { species, sink = memorySink, previous = () => Promise.resolve(null) } = options;
  const folder = typeof source === 'string' ? new DiskFolder(source) : source;
  const diagnostics = new Diagnostics();
  const calculation = readCalculation(folder, { species }, diagnostics);
  const datasets: Dataset[] = [];
  for (const { readDatasets } of SUBJECTS) {
    const reading = { folder, calculation, species, diagnostics, sink, previous };
    datasets.push(...((await readDatasets?.(reading, datasets)) ?? []));
  }
  return new Run({ ...calculation.run, datasets, diagnostics: diagnostics.all });
}

/** Reads a structure or grid file as an IMPORTED run. With nothing else to keep, a bad file throws a `FormatError`. */
export async function importFile(
  path: string,
  options: ReadOptions = {},
  folder: RunFolder = new DiskFolder(dirname(path), [basename(path)]),
): Promise<Run> {
  const { species, sink = memorySink } = options;
  const file = folder.file(basename(path));
  if (!file) throw new FormatError(path, null, 'cannot be read: there is no such file.', 'UNREADABLE_FILE');
  for (const subject of SUBJECTS) {
    const diagnostics = new Diagnostics();
    const imported = await subject.importFile?.({ file, folder, species, diagnostics, sink });
    if (imported) return new Run({ ...imported, kind: 'IMPORTED', status: 'UNKNOWN', diagnostics: diagnostics.all });
  }
  throw new FormatError(
    file.name,
    null,
    'is not a structure or grid file of a known format. For a run, give its folder.',
    'UNKNOWN_FORMAT',
  );
}
