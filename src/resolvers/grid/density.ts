import * as v from 'valibot';
import { badInput } from '../../domain/errors.js';
import type { ChargeGrid } from '../../domain/grid/charge-grid.js';
import {
  DENSITY_DATASET,
  DENSITY_SPINS,
  densityOfSpin,
  type DensityRecord,
  type DensitySpin,
} from '../../domain/grid/density.js';
import { GRID_DATASET } from '../../domain/grid/stored-grid.js';
import type { RequestContext } from '../context.js';
import { defineOperation, runRecipe } from '../recipes/operation.js';
import { GridHandle } from './handle.js';
import { GRID, storedGrid } from './stored.js';

const SPIN = v.picklist(DENSITY_SPINS);

const spinOfDensity = defineOperation<readonly ChargeGrid[], typeof SPIN, ChargeGrid>({
  name: 'grid.spin',
  inputs: { each: GRID },
  args: SPIN,
  output: GRID,
  run(channels, spin) {
    if (channels.length < 1 || channels.length > 2) throw badInput('A density has one spin channel or two.');
    return densityOfSpin(channels, spin);
  },
});

export async function densityRecordOf(runId: string, context: RequestContext): Promise<DensityRecord | null> {
  return (await context.reader(runId)).dataset<DensityRecord>(DENSITY_DATASET);
}

/** Null where the run lacks what that spin needs. */
export async function densityOfRun(
  runId: string,
  spin: DensitySpin,
  context: RequestContext,
): Promise<GridHandle | null> {
  const record = await densityRecordOf(runId, context);
  if (!record) return null;
  const { total, up, down } = record;
  const stored = { TOTAL: total, UP: up, DOWN: down, DIFFERENCE: null }[spin];
  if (stored) return GridHandle.stored(runId, stored, context);
  const names = total ? [total] : up && down ? [up, down] : null;
  const channels = names?.map((name) => storedGrid([runRecipe(runId)], name));
  return channels ? new GridHandle(spinOfDensity(channels, spin), context) : null;
}

export async function gridsOfRun(runId: string, context: RequestContext): Promise<GridHandle[]> {
  const names = await (await context.reader(runId)).datasetNames(GRID_DATASET);
  return names.map((name) => GridHandle.stored(runId, name, context));
}
