// Joins a new reading of a calculation with the stored results that its files no longer give.

import { TRAJECTORY_KIND, Trajectory, type TrajectoryRecord } from '../../domain/dynamics/trajectory.js';
import { DENSITY_DATASET, type DensityRecord } from '../../domain/grid/density.js';
import { GRID_DATASET } from '../../domain/grid/stored-grid.js';
import type { Dataset } from '../../domain/run/dataset.js';
import { BandSet, type BandSetRecord } from '../../domain/spectra/band-set.js';
import type { DosFilesRecord } from '../../domain/spectra/dos-files.js';
import type { WavefunctionsRecord } from '../../domain/states/wavefunctions.js';
import { givesDataset, type ResultName } from '../../ingest/result-files.js';
import type { ChunkReader } from '../arrays/chunk-reader.js';
import { unpackRecord } from '../arrays/record-codec.js';
import { isLost, isNew, type ComparedFile } from './folder-changes.js';
import { readersDatasets, type StoredState } from './stored-state.js';

/** What is known of the folder's changes when a stored calculation is read again. */
export interface Rereading {
  readonly stored: StoredState;
  readonly chunks: ChunkReader;
  /** Without leftovers. */
  readonly files: readonly ComparedFile[];
  /** Whether files may be gone whose names are not known. */
  readonly hasUnknownLosses: boolean;
  /** Whether the reader and its options are those that stored the run. */
  readonly isSameReader: boolean;
  /** Whether the job was still running at the last ingest, and has written more. */
  readonly wentOn: boolean;
}

export interface JoinedDatasets {
  readonly datasets: Dataset[];
  /** The stored ones among them. */
  readonly kept: ResultName[];
  /** Whether a stored result is neither among them nor merely outgrown, so that it needs an earlier version. */
  readonly replacesResult: boolean;
}

/** How much a record holds, by kind. Only the lengths of its arrays are looked at. */
const AMOUNTS: Readonly<Record<string, (record: never) => number[]>> = {
  bands: ({ source, kPointCount, spins }: BandSetRecord) => [
    Number(source === 'EIGENVALUES'),
    kPointCount,
    spins.length,
  ],
  dos: ({ total, entries, projections }: DosFilesRecord) => [
    Number(total !== null),
    entries.length,
    projections.length,
  ],
  wavefunctions: ({ spins }: WavefunctionsRecord) =>
    spins.flatMap((spin) => [spin?.coefficients.length ?? 0, spin?.weights?.length ?? 0]),
  trajectory: ({ frames, stats, flux }: TrajectoryRecord) => [
    Number(frames?.table.file === 'md.frames'),
    ...[frames?.table, stats, flux].map((table) => table?.steps.length ?? 0),
  ],
};

function holdsAllOf(dataset: Dataset, json: string): boolean {
  const amountsOf = AMOUNTS[dataset.kind];
  if (!amountsOf) return true;
  const withLengths = (_: string, value: { $array?: object; $source?: object } | null): unknown =>
    value?.$array ?? value?.$source ?? value;
  const now = amountsOf(dataset.toRecord() as never);
  return amountsOf(JSON.parse(json, withLengths) as never).every((amount, at) => (now[at] ?? 0) >= amount);
}

export function isSameResult(a: ResultName, b: ResultName): boolean {
  return a.kind === b.kind && (a.kind !== GRID_DATASET || a.name === b.name);
}

export function describeResult({ kind, name }: ResultName): string {
  return kind === GRID_DATASET ? `${kind} "${name}"` : kind;
}

async function storedDataset(
  { kind, name, record }: ResultName & { record: string },
  chunks: ChunkReader,
): Promise<Dataset> {
  const unpacked = await unpackRecord<object>(record, chunks);
  return kind === BandSet.KIND ? new BandSet(unpacked as BandSetRecord) : { kind, name, toRecord: () => unpacked };
}

/** Each MD file has a table of its own, so a job can go on in one of them after another was deleted. */
function withLostTables(fresh: Dataset, stored: Dataset, lost: readonly string[]): Dataset {
  const [now, before] = [fresh, stored].map((each) => each.toRecord() as TrajectoryRecord);
  const isGone = (table: { file: string } | null | undefined): boolean => table != null && lost.includes(table.file);
  return new Trajectory({
    ...now,
    frames: isGone(before.frames?.table) ? before.frames : now.frames,
    stats: isGone(before.stats) ? before.stats : now.stats,
    flux: isGone(before.flux) ? before.flux : now.flux,
  });
}

/** `hasMovedOn` tells that the job has computed another energy since, to which a stored spectrum or grid does not belong. */
export async function joinDatasets(
  fresh: readonly Dataset[],
  { stored, chunks, files, hasUnknownLosses, isSameReader, wentOn }: Rereading,
  hasMovedOn: boolean,
): Promise<JoinedDatasets> {
  const datasets = [...fresh];
  const kept: ResultName[] = [];
  let replacesResult = false;
  const put = (dataset: Dataset): void => {
    const at = datasets.findIndex((each) => isSameResult(each, dataset));
    datasets[at < 0 ? datasets.length : at] = dataset;
    kept.push({ kind: dataset.kind, name: dataset.name });
  };

  for (const row of readersDatasets(stored)) {
    if (row.kind === DENSITY_DATASET) {
      // It only names grids, and comes after them.
      const { total, up, down } = JSON.parse(row.record) as DensityRecord;
      if (kept.some(({ kind, name }) => kind === GRID_DATASET && [total, up, down].includes(name)))
        put(await storedDataset(row, chunks));
      continue;
    }
    const own = files.filter(({ name }) => givesDataset(name, row));
    const lost = own.filter(isLost).map(({ name }) => name);
    const isRewritten = own.some(({ change }) => change === 'rewritten');
    const now = datasets.find((each) => isSameResult(each, row));
    const isWhole = now !== undefined && holdsAllOf(now, row.record);
    const isTrajectory = row.kind === TRAJECTORY_KIND;

    if (lost.length === 0 && (isWhole || !hasUnknownLosses)) {
      if (wentOn) replacesResult ||= isTrajectory && !isWhole;
      else replacesResult ||= isRewritten || (isSameReader && !isWhole);
    } else if (hasMovedOn && !isTrajectory) replacesResult ||= own.some(({ change }) => change === 'gone');
    else if (!own.some(isNew) || (!now && !isRewritten)) put(await storedDataset(row, chunks));
    else if (isTrajectory && now && !isRewritten && lost.length > 0)
      put(withLostTables(now, await storedDataset(row, chunks), lost));
    else replacesResult ||= !isWhole || (isRewritten && !wentOn);
  }
  const placeOf = (dataset: Dataset): number =>
    stored.datasets.find((row) => isSameResult(row, dataset))?.position ?? stored.datasets.length;
  if (kept.length > 0) datasets.sort((a, b) => placeOf(a) - placeOf(b));
  return { datasets, kept, replacesResult };
}
