// The summary columns of the datasets that have a table of their own.

import { fromEarlierRecord, type EarlierRecord } from '../../domain/dynamics/earlier-records.js';
import { Trajectory, type TrajectoryRecord } from '../../domain/dynamics/trajectory.js';
import type { GridRecord } from '../../domain/grid/stored-grid.js';
import { BandSet, type BandSetRecord } from '../../domain/spectra/band-set.js';
import { DosFiles, type DosFilesRecord } from '../../domain/spectra/dos-files.js';
import { electronicStateOf } from '../../domain/spectra/electronic-state.js';
import type { ColumnsOf, TypedTable } from '../runs/dataset-tables.js';
import type { SummarySource } from './source.js';

function dosColumns(record: DosFilesRecord): ColumnsOf<'DosSet'> {
  const [{ fermiEnergies, count, range }] = record.axes;
  return {
    spinCount: fermiEnergies.length,
    fermiEnergy: fermiEnergies[0],
    fermiEnergyDown: fermiEnergies[1] ?? null,
    energyCount: count,
    minEnergy: range[0],
    maxEnergy: range[1],
    sigma: record.sigma,
    projectedAtomCount: new DosFiles(record).entries.size,
  };
}

async function bandColumns(record: BandSetRecord, source: SummarySource): Promise<ColumnsOf<'BandSet'>> {
  const bands = new BandSet({ ...record, state: record.state ?? electronicStateOf(await source.parameters()) });
  const { channels, fermiEnergies } = bands;
  const gap = bands.gap();
  return {
    spinCount: channels.length,
    fermiEnergy: fermiEnergies[0],
    fermiEnergyDown: fermiEnergies[1] ?? null,
    bandCount: Math.max(...channels.map(({ indices }) => indices.length)),
    kPointCount: record.kPointCount,
    gap: gap?.energy ?? null,
    directGap: gap?.directEnergy ?? null,
  };
}

function gridColumns({ quantity, shape: [nx, ny, nz], summary }: GridRecord): ColumnsOf<'ChargeGrid'> {
  const { min, max, sum, lostCount } = summary;
  return {
    quantity: quantity.label,
    unit: quantity.unit ?? null,
    nx,
    ny,
    nz,
    min,
    max,
    mean: lostCount > 0 ? null : sum / (nx * ny * nz),
  };
}

async function trajectoryColumns(
  record: TrajectoryRecord | EarlierRecord,
  source: SummarySource,
): Promise<ColumnsOf<'Trajectory'>> {
  const { ensemble, atomCount, steps, timestep, tables } = new Trajectory(
    'velocities' in record ? record : fromEarlierRecord(record, await source.parameters(), source.run.processes),
  );
  const ends = tables.flatMap((table) => (table.steps.length > 0 ? [table.steps[0], table.steps.at(-1)!] : []));
  return {
    ensemble,
    atomCount,
    frameCount: steps.length,
    firstStep: ends.length > 0 ? Math.min(...ends) : null,
    lastStep: ends.length > 0 ? Math.max(...ends) : null,
    timestep,
  };
}

export const DATASET_COLUMNS: {
  readonly [Table in TypedTable]: (
    record: never,
    source: SummarySource,
  ) => ColumnsOf<Table> | Promise<ColumnsOf<Table>>;
} = { DosSet: dosColumns, BandSet: bandColumns, ChargeGrid: gridColumns, Trajectory: trajectoryColumns };
