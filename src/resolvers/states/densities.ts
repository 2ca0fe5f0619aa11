import * as v from 'valibot';
import { badInput } from '../../domain/errors.js';
import { limitExceeded } from '../../domain/limit-error.js';
import type { ChargeGrid } from '../../domain/grid/charge-grid.js';
import { countOf } from '../../domain/grid/geometry.js';
import { bandDensities, partialDensity } from '../../domain/states/densities.js';
import type { RequestContext } from '../context.js';
import { claimGrids } from '../grid/arguments.js';
import { GridHandle } from '../grid/handle.js';
import { GRID } from '../grid/stored.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import { FINITE, INTEGER } from '../structure/arguments.js';
import { WAVEFUNCTIONS, wavefunctionsOf } from './stored.js';

const SPIN = v.picklist(['TOTAL', 'UP', 'DOWN', 'DIFFERENCE']);
const BANDS = v.object({ bands: v.array(INTEGER), kPoint: v.nullish(INTEGER), spin: SPIN });
/** `min` and `max` count from the Fermi level. */
const STATES = v.object({
  bands: v.nullish(v.array(INTEGER)),
  kPoints: v.nullish(v.array(INTEGER)),
  min: v.nullish(FINITE),
  max: v.nullish(FINITE),
  spin: SPIN,
});

export type PartialDensityChoice = v.InferInput<typeof STATES>;

const BAND_GRIDS: Kind<ChargeGrid[]> = {
  name: 'band densities',
  sizeOf: (grids) => grids.reduce((sum, { real }) => sum + real.byteLength, 0),
};

const bandGrids = defineOperation({
  name: 'states.bands',
  inputs: [WAVEFUNCTIONS],
  args: BANDS,
  output: BAND_GRIDS,
  run([wavefunctions], { bands, ...choice }, context) {
    // They have to stay in the cache together, or each would make them all again.
    const most = Math.max(1, Math.floor(context.limits.cacheBytes / (32 * countOf(wavefunctions.gridShape))));
    if (bands.length > most)
      throw limitExceeded('cacheBytes', `On this run's grid, at most ${most} bands can be asked for together.`);
    claimGrids(wavefunctions.gridShape, context, bands.length);
    return bandDensities(wavefunctions, bands, choice);
  },
});

const bandGrid = defineOperation({
  name: 'states.band',
  inputs: [BAND_GRIDS],
  args: INTEGER,
  output: GRID,
  run([grids], place) {
    if (!grids[place]) throw badInput('That band is not among those asked for.');
    return grids[place];
  },
});

const partialGrid = defineOperation({
  name: 'states.density',
  inputs: [WAVEFUNCTIONS],
  args: STATES,
  output: GRID,
  run([wavefunctions], { min, max, ...choice }, context) {
    claimGrids(wavefunctions.gridShape, context);
    const { fermiEnergy } = wavefunctions;
    const [low, high] = [fermiEnergy + (min ?? -Infinity), fermiEnergy + (max ?? Infinity)];
    return partialDensity(wavefunctions, { ...choice, min: low, max: high });
  },
});

/** A grid for each band, all made in one pass over the orbitals. */
export async function densitiesOfBands(
  runId: string,
  choice: v.InferInput<typeof BANDS>,
  context: RequestContext,
): Promise<GridHandle[]> {
  if (choice.bands.length === 0) throw badInput('The list of bands is empty.');
  const grids = bandGrids([wavefunctionsOf(runId)], choice);
  const handles = choice.bands.map((_, place) => new GridHandle(bandGrid([grids], place), context));
  await handles[0].outline();
  return handles;
}

export function densityOfChoice(
  runId: string,
  choice: PartialDensityChoice,
  context: RequestContext,
): Promise<GridHandle> {
  return GridHandle.checked(partialGrid([wavefunctionsOf(runId)], choice), context);
}
