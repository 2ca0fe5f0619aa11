import * as v from 'valibot';
import { pointwise } from '../../domain/grid/arithmetic.js';
import type { DensitySpin } from '../../domain/grid/density.js';
import { GRID_DATASET } from '../../domain/grid/stored-grid.js';
import { POTENTIALS, type PotentialKind } from '../../domain/potential/kinds.js';
import type { RequestContext } from '../context.js';
import { combinedGrid } from '../grid/derived.js';
import { GridHandle } from '../grid/handle.js';
import { GRID } from '../grid/stored.js';
import { defineOperation } from '../recipes/operation.js';

const meanOfSpins = defineOperation({
  name: 'grid.spinMean',
  inputs: [GRID, GRID],
  args: v.null(),
  output: GRID,
  run([up, down]) {
    const real = pointwise([up.combine('ADD', down).real], (sum) => sum / 2);
    return up.with({ name: up.name.replace(/_up$/, ''), real, imaginary: null });
  },
});

/** Null where the run lacks it. A potential that does not depend on spin is the same for both, and has no difference. */
export async function potentialOfRun(
  runId: string,
  kind: PotentialKind,
  spin: DensitySpin,
  context: RequestContext,
): Promise<GridHandle | null> {
  const reader = await context.reader(runId);
  const names = await reader.datasetNames(GRID_DATASET);
  const { stem, hasSpin } = POTENTIALS[kind];
  const stored = (name: string): GridHandle | null =>
    names.includes(name) ? GridHandle.stored(runId, name, context) : null;
  if (!hasSpin || reader.run.spinPolarised === false) return spin === 'DIFFERENCE' ? null : stored(stem);
  const [up, down] = [stored(`${stem}_up`), stored(`${stem}_dn`)];
  if (spin === 'UP' || spin === 'DOWN') return spin === 'UP' ? up : down;
  if (!up || !down) return null;
  const both = [up.recipe, down.recipe] as const;
  return new GridHandle(
    spin === 'TOTAL' ? meanOfSpins(both, null) : combinedGrid(both, { operation: 'SUBTRACT' }),
    context,
  );
}
