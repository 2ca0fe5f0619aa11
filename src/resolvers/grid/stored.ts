import * as v from 'valibot';
import { UserError } from '../../domain/errors.js';
import type { ChargeGrid } from '../../domain/grid/charge-grid.js';
import { GRID_DATASET, StoredGrid, type GridRecord } from '../../domain/grid/stored-grid.js';
import { defineOperation, RUN, type Kind } from '../recipes/operation.js';
import type { RunReader } from '../run-reader.js';
import { STRUCTURE } from '../structure/stored.js';

/**
 * An operation that makes one has to give it no structure, or that of its first input: of a grid, of a structure
 * itself, or the final one of a run. That is how `GridHandle` names the structure without making the grid.
 */
export const GRID: Kind<ChargeGrid> = {
  name: 'grid',
  sizeOf: (grid) => grid.byteLength,
  costOf: (grid) => grid.pointCount,
};

/** A grid as the input of an operation that need not touch its points, and so is not charged for them. */
export const UNREAD_GRID: Kind<ChargeGrid> = { name: GRID.name };

async function loadGrid(reader: RunReader, name: string): Promise<StoredGrid> {
  const record = await reader.dataset<GridRecord>(GRID_DATASET, name);
  if (record) return StoredGrid.fromRecord(record);
  const names = await reader.datasetNames(GRID_DATASET);
  const others = names.length > 0 ? `It has ${names.join(', ')}.` : 'It has no grids.';
  throw new UserError('NOT_FOUND', `The run ${reader.run.name} has no grid "${name}". ${others}`);
}

/** Its argument is the grid's name. */
export const storedGrid = defineOperation({
  name: 'grid',
  inputs: [RUN],
  args: v.string(),
  output: GRID,
  run: ([reader], name) => loadGrid(reader, name),
});

export const storedGridStructure = defineOperation({
  name: 'grid.structure',
  inputs: [RUN],
  args: v.string(),
  output: STRUCTURE,
  async run([reader], name) {
    const { structure } = await loadGrid(reader, name);
    if (!structure) throw new UserError('NOT_FOUND', `The grid ${name} came with no atoms.`);
    return structure;
  },
});
