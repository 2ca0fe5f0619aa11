import * as v from 'valibot';
import { averageHeatFlux, type HeatFluxCorrelation } from '../../domain/dynamics/heat-flux.js';
import type { Trajectory } from '../../domain/dynamics/trajectory.js';
import { UserError } from '../../domain/errors.js';
import { heatFluxFigure } from '../../figures/dynamics/analyses.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import type { RequestContext } from '../context.js';
import { FIGURE } from '../files/figure.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import { FINITE } from '../structure/arguments.js';
import { MAX_LAG, WINDOW } from './arguments.js';
import { spendOnRecords } from './cost.js';
import { TrajectoryHandle, type Drawn } from './handle.js';
import { required, TRAJECTORY } from './stored.js';

const ARGS = v.object({ window: WINDOW, maxLag: MAX_LAG, temperature: v.nullish(FINITE) });
type Options = v.InferInput<typeof ARGS>;

const HEAT_FLUX: Kind<HeatFluxCorrelation> = { name: 'heat flux', sizeOf: ({ times }) => 15 * times.byteLength };

const heatFluxOf = defineOperation<readonly Trajectory[], typeof ARGS, HeatFluxCorrelation>({
  name: 'trajectories.heatFlux',
  inputs: { each: TRAJECTORY },
  args: ARGS,
  output: HEAT_FLUX,
  async run(trajectories, options, context) {
    for (const { flux } of trajectories) spendOnRecords(context, flux, options.window);
    const runs: HeatFluxCorrelation[] = [];
    for (const trajectory of trajectories) runs.push(required(await trajectory.heatFlux(options), 'md.heatflux'));
    return runs.length === 1 ? runs[0] : averageHeatFlux(runs);
  },
});

const drawHeatFlux = defineOperation({
  name: 'heatFlux.figure',
  inputs: [HEAT_FLUX],
  args: v.null(),
  output: FIGURE,
  run: ([result]) => heatFluxFigure(result),
});

/** Averaged over the runs, each of which has to have a heat flux. */
export async function analyseHeatFlux(
  context: RequestContext,
  handles: readonly TrajectoryHandle[],
  options: Options,
): Promise<Drawn<HeatFluxCorrelation>> {
  const recipe = heatFluxOf(
    handles.map((handle) => handle.recipe),
    options,
  );
  const result = await context.compute(recipe);
  const name = handles.length > 1 ? 'mean-heat-flux' : 'heat-flux';
  const doubtful = handles.filter(({ trajectory }) => trajectory.partitions !== 'ONE').map((handle) => handle.name);
  const which = `The runs that are not known to have had one partition: ${doubtful.join(', ')}.`;
  const notes = handles.length > 1 && doubtful.length > 0 ? [...result.notes, which] : result.notes;
  return { ...result, notes, figure: handles[0].figure(name, drawHeatFlux([recipe], null), notes) };
}

export async function heatFluxOfRuns(
  context: RequestContext,
  runs: readonly StoredRun[],
  options: Options,
): Promise<Drawn<HeatFluxCorrelation>> {
  const distinct = [...new Map(runs.map((run) => [run.id, run])).values()];
  const handles = await Promise.all(distinct.map((run) => TrajectoryHandle.of(context, run)));
  const lacking = distinct.find((_, at) => !handles[at].trajectory.flux);
  if (lacking) {
    throw new UserError('NOT_AVAILABLE', `The run ${lacking.name} has no md.heatflux, which MD.HeatFlux T asks for.`);
  }
  return analyseHeatFlux(context, handles, options);
}
