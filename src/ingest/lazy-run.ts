import type { ArraySink } from '../domain/arrays/array-source.js';
import type { Dataset } from '../domain/run/dataset.js';
import type { Diagnostic } from '../domain/run/diagnostic.js';
import { Run } from '../domain/run/run.js';
import { Diagnostics } from '../formats/diagnostics.js';
import { readCalculation } from './calculation/index.js';
import type { LazyFolder } from './finding/lazy-folder.js';
import { importFile, SUBJECTS } from './read-run.js';
import { bandsSubject } from './spectra/index.js';
import type { Subject } from './subject.js';

/** A run whose larger results are read one subject at a time, on first use. */
export interface LazyRun {
  /** With its bands, as the gap is among a run's single values, and with no other dataset of a folder. */
  readonly run: Run;
  /** Of all that has been read so far. */
  readonly diagnostics: readonly Diagnostic[];
  /** Those of a kind that `run` does not have. */
  readDatasets(kind: string): Promise<Dataset[]>;
}

interface LazyOptions {
  readonly species?: ReadonlyMap<number, string>;
  readonly sink: ArraySink;
}

/** Gives what `readRun` gives, in parts. */
export async function readLazily(folder: LazyFolder, { species, sink }: LazyOptions): Promise<LazyRun> {
  const all: Diagnostic[] = [];
  const attempt = <T>(work: (diagnostics: Diagnostics) => T | Promise<T>): Promise<T> =>
    folder.read(async () => {
      const diagnostics = new Diagnostics();
      const result = await work(diagnostics);
      all.push(...diagnostics.all);
      return result;
    });
  const calculation = await attempt((diagnostics) => readCalculation(folder, { species }, diagnostics));
  const previous = (): Promise<null> => Promise.resolve(null);
  const read = ({ readDatasets }: Subject, earlier: readonly Dataset[]): Promise<Dataset[]> =>
    attempt((diagnostics) => readDatasets!({ folder, calculation, species, diagnostics, sink, previous }, earlier));
  const bands = await read(bandsSubject, []);
  const started = new Map([[bandsSubject, Promise.resolve(bands)]]);
  // One after another, since they share the folder and the sink.
  let last = Promise.resolve(bands);
  return {
    run: new Run({ ...calculation.run, datasets: bands, diagnostics: [...all] }),
    diagnostics: all,
    async readDatasets(kind) {
      const subject = SUBJECTS.find(({ kinds }) => kinds?.includes(kind));
      if (!subject) return [];
      if (!started.has(subject)) started.set(subject, (last = last.then(() => read(subject, bands))));
      return (await started.get(subject)!).filter((dataset) => dataset.kind === kind);
    },
  };
}

/** A single file is read whole. */
export async function importWhole(folder: LazyFolder, name: string, options: LazyOptions): Promise<LazyRun> {
  const run = await folder.read(() => importFile(folder.fileNames[0] ?? name, options, folder));
  return { run, diagnostics: run.diagnostics, readDatasets: () => Promise.resolve([]) };
}
