import type { Diagnostic } from '../../domain/run/diagnostic.js';
import { folderOf, type Candidate } from '../../ingest/finding/candidate.js';
import type { DiskFolder } from '../../ingest/disk-folder.js';
import { LazyFolder } from '../../ingest/finding/lazy-folder.js';
import { importWhole, readLazily, type LazyRun } from '../../ingest/lazy-run.js';
import type { ChunkReader } from '../../store/arrays/chunk-reader.js';
import { ChunkSink } from '../../store/arrays/chunk-sink.js';
import { packRecord } from '../../store/arrays/record-codec.js';
import { keepSources } from '../../store/ingestion/keep-sources.js';
import { packRun, type PackedRun } from '../../store/ingestion/pack-run.js';
import type { SpeciesMap } from '../../store/ingestion/provenance.js';
import type { ParameterEntries } from '../../store/runs/records.js';
import type { StoredDataset, StoredResult } from '../../store/runs/run-parts.js';
import { storedRunOf, type StoredRun } from '../../store/runs/stored-run.js';

/** Stands for the project of a run that is in no database. */
const PROJECT = 'disk';

export interface FolderOptions {
  readonly species?: SpeciesMap;
  readonly chunks: ChunkReader;
  readonly newScratch: () => Promise<string>;
}

/** A run that is read from its files. It has the records that an ingest would store, so all answers are the same. */
export class FolderRun {
  /** Its id is its path. */
  readonly row: StoredRun;
  readonly #datasets = new Map<string, Promise<StoredDataset[]>>();

  private constructor(
    { source, name }: Candidate,
    private readonly lazy: LazyRun,
    private readonly packed: PackedRun,
    private readonly files: { readonly disk: DiskFolder; readonly folder: LazyFolder },
    private readonly sink: ChunkSink,
  ) {
    const identity = { id: source, project: PROJECT, name, note: null, version: 1, currentId: null };
    this.row = storedRunOf({ ...packed.columns, ...identity, revision: packed.revision, ingestedAt: new Date() });
  }

  static async read(candidate: Candidate, { species, chunks, newScratch }: FolderOptions): Promise<FolderRun> {
    const disk = folderOf(candidate);
    const folder = new LazyFolder(disk, newScratch);
    const sink = new ChunkSink(chunks);
    const lazy = await (candidate.isFile
      ? importWhole(folder, candidate.name, { species, sink })
      : readLazily(folder, { species, sink }));
    return new FolderRun(candidate, lazy, await packRun(lazy.run, [], sink), { disk, folder }, sink);
  }

  /** Of the files that have been read so far. */
  get diagnostics(): readonly Diagnostic[] {
    return this.lazy.diagnostics;
  }

  /** Those that follow from the log, the structures and the bands. */
  get results(): StoredResult[] {
    return [...this.packed.summary.results];
  }

  parameterSet(id: string): ParameterEntries {
    return JSON.parse(this.packed.parameterSets.find((set) => set.id === id)!.entries) as ParameterEntries;
  }

  structure(key: string, column: 'outline' | 'record'): string | null {
    return this.packed.structures.find((each) => each.key === key)?.[column] ?? null;
  }

  datasets(kind: string): Promise<StoredDataset[]> {
    if (!this.#datasets.has(kind)) this.#datasets.set(kind, this.#readDatasets(kind));
    return this.#datasets.get(kind)!;
  }

  async #readDatasets(kind: string): Promise<StoredDataset[]> {
    const { revision, datasets } = this.packed;
    const known = datasets.filter((each) => each.kind === kind);
    if (known.length > 0) return known.map(({ name, record }) => ({ name, revision, json: record }));
    if (kind === 'sources') {
      const { disk, folder } = this.files;
      const files = await folder.read(() => keepSources(folder, disk, this.sink));
      return [{ name: kind, revision, json: await packRecord({ files }, this.sink) }];
    }
    const rows: StoredDataset[] = [];
    for (const dataset of await this.lazy.readDatasets(kind))
      rows.push({ name: dataset.name, revision, json: await packRecord(dataset.toRecord(), this.sink) });
    return rows;
  }
}
