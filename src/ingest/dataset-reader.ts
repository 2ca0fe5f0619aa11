import type { ArraySink } from '../domain/arrays/array-source.js';
import type { Dataset } from '../domain/run/dataset.js';
import type { Diagnostics } from '../formats/diagnostics.js';
import type { Calculation } from './calculation/index.js';
import type { RunFolder } from './run-folder.js';

export interface Reading {
  readonly folder: RunFolder;
  readonly calculation: Calculation;
  readonly diagnostics: Diagnostics;
  readonly sink: ArraySink;
}

/** Reads one subject's files of a run. It reports a bad file in the diagnostics, and gives what it could read. */
export type DatasetReader = (reading: Reading) => Promise<Dataset[]>;
