import type { ArraySink } from '../domain/arrays/array-source.js';
import type { Dataset } from '../domain/run/dataset.js';
import type { RunData } from '../domain/run/run.js';
import type { Diagnostics } from '../formats/diagnostics.js';
import type { InputFile } from '../formats/input-file.js';
import type { Calculation } from './calculation/index.js';
import type { RunFolder } from './run-folder.js';

export interface RunReading {
  readonly folder: RunFolder;
  readonly calculation: Calculation;
  /** Element symbols by species number, from 1, where the user gave them. */
  readonly species?: ReadonlyMap<number, string>;
  readonly diagnostics: Diagnostics;
  readonly sink: ArraySink;
  /**
   * The record that an earlier ingest of this run stored, so that a reader of a growing file can go on from where it
   * stopped. Null if there is none, or if all has to be read anew. The reader has to check that the file only grew.
   */
  readonly previous: PreviousRecords;
}

export type PreviousRecords = <T>(kind: string) => Promise<T | null>;

export interface FileReading {
  readonly file: InputFile;
  /** The folder that it lies in, for files that go with it. */
  readonly folder: RunFolder;
  /** Element symbols by species number, from 1. */
  readonly species?: ReadonlyMap<number, string>;
  readonly diagnostics: Diagnostics;
  readonly sink: ArraySink;
}

export type Imported = Omit<RunData, 'kind' | 'status' | 'diagnostics'>;

/** What ingest knows of one subject, such as spectra. */
export interface Subject {
  /** The kinds of dataset that `readDatasets` gives. A command in a folder reads only the subjects whose kinds it needs. */
  readonly kinds?: readonly string[];
  /** Reads its files of a run. A bad one is reported in the diagnostics, and costs only what it held. */
  readonly readDatasets?: (reading: RunReading, bands: readonly Dataset[]) => Promise<Dataset[]>;
  /** Reads a file named on the command line. Null if it is not of this subject; a `FormatError` if it is, but bad. */
  readonly importFile?: (reading: FileReading) => Promise<Imported | null>;
}
