import * as v from 'valibot';
import { BandSet, type BandSetRecord } from '../../domain/spectra/band-set.js';
import { DosFiles, type DosFilesRecord } from '../../domain/spectra/dos-files.js';
import { electronicStateOf } from '../../domain/spectra/electronic-state.js';
import { defineOperation, RUN, type Kind } from '../recipes/operation.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import type { RunReader } from '../run-reader.js';

const STORED_BANDS: Kind<BandSet | null> = {
  name: 'bands.stored',
  sizeOf: (bands) => 1000 + (bands ? 8 * bands.stateCount + 300 * bands.kPoints.count : 0),
};

/** Version 0.1.0 stored no state with its spectra, but the run's parameters tell it. */
export async function withState<T extends Pick<BandSetRecord, 'state'>>(record: T, reader: RunReader): Promise<T> {
  return record.state ? record : { ...record, state: electronicStateOf(await reader.parameters()) };
}

/** How many k-points a run's stored gap rests on. No eigenvalues are read. */
export async function gapKPoints(reader: RunReader): Promise<number | null> {
  if (reader.run.bandGap === null) return null;
  return (await reader.datasetHead<Pick<BandSetRecord, 'kPointCount'>>(BandSet.KIND))?.kPointCount ?? null;
}

/** Null where the run has none. Its `source` is EIGENVALUES wherever the run has a readable eigenvalues.dat. */
export const storedBands = defineOperation({
  name: 'bands.stored',
  inputs: [RUN],
  args: v.null(),
  output: STORED_BANDS,
  async run([reader]) {
    const record = await reader.dataset<BandSetRecord>(BandSet.KIND);
    return record && new BandSet(await withState(record, reader));
  },
});

const STORED_DOS: Kind<DosFiles | null> = {
  name: 'dos.stored',
  sizeOf: (files) => 1000 + (files ? 300 * files.entries.size + 32 * files.record.axes[0].count : 0),
};

export const storedDosFiles = defineOperation({
  name: 'dos.stored',
  inputs: [RUN],
  args: v.null(),
  output: STORED_DOS,
  async run([reader]) {
    const record = await reader.dataset<DosFilesRecord>(DosFiles.KIND);
    return record && new DosFiles(await withState(record, reader));
  },
});

export interface StoredSpectra {
  readonly hasBands: boolean;
  readonly hasEigenvalues: boolean;
  readonly hasDosFiles: boolean;
  readonly hasDos: boolean;
}

/** From the catalogue alone. */
export async function storedSpectra(reader: RunReader): Promise<StoredSpectra> {
  const [bands, files] = await Promise.all([BandSet.KIND, DosFiles.KIND].map((kind) => reader.datasetNames(kind)));
  const [hasEigenvalues, hasDosFiles] = [bands.includes('EIGENVALUES'), files.length > 0];
  return { hasBands: bands.length > 0, hasEigenvalues, hasDosFiles, hasDos: hasEigenvalues || hasDosFiles };
}

/** What the way that a run went says of its spectra. */
export function runNotes({ status, kind }: StoredRun): string[] {
  if (status === 'NOT_CONVERGED' || status === 'FAILED' || status === 'INCOMPLETE')
    return [`The run is ${status}, so its states may not be self-consistent.`];
  return kind === 'MD' || kind === 'RELAXATION' ? ["The states are those of the run's last step."] : [];
}
