import type { Diagnostic } from '../../domain/run/diagnostic.js';
import { BandSet, type BandSetRecord } from '../../domain/spectra/band-set.js';
import type { FileList } from '../../store/history/file-list.js';
import { energyIn, type ComparedParts } from '../../store/runs/compared-parts.js';
import type { ParameterEntries } from '../../store/runs/records.js';
import type { StoredDataset, StoredResult } from '../../store/runs/run-parts.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import { BatchingCatalogue } from '../catalogue.js';
import type { FolderRun } from './folder-run.js';

/** The stored runs, and beside them runs that are read from their files. Only a user's own command may have one. */
export class FolderCatalogue extends BatchingCatalogue {
  /** By id. */
  readonly folders = new Map<string, FolderRun>();
  /** The diagnostics of folders that have been asked for, and so are part of the answer. */
  readonly given = new Set<Diagnostic>();

  override async run(id: string): Promise<StoredRun | null> {
    return this.folders.get(id)?.row ?? super.run(id);
  }

  override knownRun(id: string): StoredRun | null {
    return this.folders.get(id)?.row ?? super.knownRun(id);
  }

  protected override async comparedParts(runs: readonly StoredRun[]): Promise<Map<string, ComparedParts>> {
    const parts = await super.comparedParts(runs.filter(({ id }) => !this.folders.has(id)));
    for (const { id, revision, givenSetId, bandGap } of runs.filter((run) => this.folders.has(run.id))) {
      const [bands] = bandGap === null ? [] : await this.datasets(id, BandSet.KIND);
      parts.set(id, {
        revision,
        given: JSON.stringify(await this.parameterSet(id, givenSetId)),
        outline: await this.structure(id, 'FINAL', 'outline'),
        finalEnergy: energyIn(await this.structure(id, 'FINAL', 'record')),
        kPointCount: bands ? (JSON.parse(bands.json) as BandSetRecord).kPointCount : null,
      });
    }
    return parts;
  }

  override async tags(runId: string): Promise<string[]> {
    return this.folders.has(runId) ? [] : super.tags(runId);
  }

  override async results(runId: string): Promise<StoredResult[]> {
    return this.folders.get(runId)?.results ?? super.results(runId);
  }

  override async fileList(runId: string): Promise<FileList | null> {
    return this.folders.has(runId) ? null : super.fileList(runId);
  }

  override async diagnostics(runId: string): Promise<Diagnostic[]> {
    const folder = this.folders.get(runId);
    if (!folder) return super.diagnostics(runId);
    for (const each of folder.diagnostics) this.given.add(each);
    return [...folder.diagnostics];
  }

  override async parameterSet(runId: string, id: string): Promise<ParameterEntries> {
    return this.folders.get(runId)?.parameterSet(id) ?? super.parameterSet(runId, id);
  }

  override async structure(runId: string, key: string, column: 'outline' | 'record'): Promise<string | null> {
    const folder = this.folders.get(runId);
    return folder ? folder.structure(key, column) : super.structure(runId, key, column);
  }

  override datasets(runId: string, kind: string): Promise<StoredDataset[]> {
    return this.folders.get(runId)?.datasets(kind) ?? super.datasets(runId, kind);
  }
}
