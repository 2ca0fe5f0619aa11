import { GRID_DATASET, StoredGrid, type GridRecord } from '../../domain/grid/stored-grid.js';
import { POTENTIALS } from '../../domain/potential/kinds.js';
import { workFunctionOf, type WorkFunction } from '../../domain/potential/work-function.js';
import { BandSet, type BandSetRecord } from '../../domain/spectra/band-set.js';
import type { SummarySource } from './source.js';

/** Null where the run has none, or its potential has lost values. */
export async function findWorkFunction(source: SummarySource): Promise<WorkFunction | null> {
  const potential = await source.dataset<GridRecord>(GRID_DATASET, POTENTIALS.ELECTROSTATIC.stem);
  const bands = potential?.summary.lostCount === 0 && (await source.dataset<BandSetRecord>(BandSet.KIND));
  if (!potential || !bands) return null;
  return workFunctionOf(StoredGrid.fromRecord(potential), new BandSet(bands), await source.parameters());
}
