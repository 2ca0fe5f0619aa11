import * as v from 'valibot';
import { averageHeatFlux, TENSOR_COMPONENTS, type HeatFluxCorrelation } from '../../domain/dynamics/heat-flux.js';
import type { Trajectory } from '../../domain/dynamics/trajectory.js';
import { EV_ANGSTROM_PER_FS, WATT_PER_METRE_KELVIN } from '../../domain/dynamics/units.js';
import { UserError } from '../../domain/errors.js';
import { heatFluxFigure } from '../../figures/dynamics/analyses.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import { defineAnalysis, type Outcome } from '../analysis/analysis.js';
import { otherRuns } from '../analysis/common-parameters.js';
import { CUBIC_ANGSTROM } from '../analysis/measures.js';
import { choice, enumType, number } from '../analysis/parameter-types.js';
import { schemaOf, type Args } from '../analysis/parameter.js';
import { defineResult } from '../analysis/result.js';
import { COMPARISON_SUBJECT } from '../comparison/subject.js';
import type { RequestContext } from '../context.js';
import { FIGURE, type Figure } from '../files/figure.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import type { Recipe } from '../recipes/recipe.js';
import { spendOnRecords } from './cost.js';
import { required, TRAJECTORY } from './stored.js';
import { DYNAMICS, openTrajectory, window } from './subject.js';

const PARAMETERS = {
  window,
  maxLag: number({
    unit: 'fs',
    label: 'Longest lag',
    help: 'The lag at which the integral ends. The default is a fifth of the window.',
  }),
  temperature: number({ unit: 'K', help: "The temperature to use instead of the window's mean temperature." }),
};
const ARGS = schemaOf(PARAMETERS);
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

type Averaged = HeatFluxCorrelation & { readonly recipe: Recipe<HeatFluxCorrelation> };

async function averageOver(
  runs: readonly StoredRun[],
  options: Args<typeof PARAMETERS>,
  context: RequestContext,
): Promise<Averaged> {
  const distinct = [...new Map(runs.map((run) => [run.id, run])).values()];
  const handles = await Promise.all(distinct.map((run) => openTrajectory(run, context)));
  const lacking = handles.find(({ trajectory }) => !trajectory.flux)?.run;
  if (lacking)
    throw new UserError('NOT_AVAILABLE', `The run ${lacking.name} has no md.heatflux, which MD.HeatFlux T asks for.`);
  const recipe = heatFluxOf(
    handles.map((handle) => handle.recipe),
    options,
  );
  const result = await context.compute(recipe);
  const doubtful = handles.filter(({ trajectory }) => trajectory.partitions !== 'ONE').map(({ run }) => run.name);
  const which = `The runs that are not known to have had one partition: ${doubtful.join(', ')}.`;
  return {
    ...result,
    recipe,
    notes: handles.length > 1 && doubtful.length > 0 ? [...result.notes, which] : result.notes,
  };
}

const COMPONENT = enumType(
  'HeatFluxComponent',
  'A component of a tensor that was made symmetric. MEAN is a third of its trace.',
  ['MEAN', ...TENSOR_COMPONENTS],
);
const PARTITIONS = enumType('Partitions', 'Into how many partitions CONQUEST divided the cell.', [
  'ONE',
  'SEVERAL',
  'UNKNOWN',
]);
const CONDUCTIVITY = { symbol: 'W/(m·K)', factor: WATT_PER_METRE_KELVIN };
const parameters = {
  component: choice(COMPONENT, {
    default: 'MEAN',
    rank: 'advanced',
    help: 'The component of the conductivity to print. The figure does not depend on this choice.',
  }),
};

const SHARED = {
  name: 'heat-flux',
  title: 'Heat flux and thermal conductivity',
  result: defineResult<Averaged>({
    name: 'HeatFlux',
    help: 'The autocorrelation of the heat flux J, and κ = ∫⟨J(0)·J(t)⟩dt / (V·k_B·T²). CONQUEST gives only the virial part of J, so κ is that of a solid.',
    hasNotes: true,
    figure: { help: 'The autocorrelation above the running conductivity.' },
    fields: (f) => ({
      conductivity: f.number({
        unit: CONDUCTIVITY,
        help: 'The integral up to the last lag. It is correct only if `partitions` is ONE.',
        parameters,
        of: ({ conductivity }, { component }) => conductivity[component].at(-1),
      }),
      standardError: f.number({
        unit: CONDUCTIVITY,
        nullable: true,
        help: 'The standard error of the MEAN conductivity, from the differences between the runs. Null for one run.',
      }),
      temperature: f.number({
        unit: 'K',
        decimals: 1,
        help: 'The T that was used. For several runs, this is their mean.',
      }),
      volume: f.number({ unit: CUBIC_ANGSTROM, help: 'The V that was used. For several runs, this is their mean.' }),
      runCount: f.integer({ label: 'Runs', help: 'How many runs it averages.' }),
      partitions: f.of(PARTITIONS)({
        help: "With several partitions, CONQUEST's flux mixes stresses and velocities of different atoms, and κ is wrong. For several runs, this is the worst case.",
      }),
      times: f.column({ label: 'Lag', unit: 'fs', help: 'The lags.' }),
      autocorrelation: f.column({
        unit: { symbol: '(eV·Å/fs)²', factor: EV_ANGSTROM_PER_FS ** 2 },
        help: 'J is summed over the cell, and not divided by its volume.',
        parameters,
        of: ({ autocorrelation }, { component }) => autocorrelation[component],
      }),
      runningConductivity: f.column({
        unit: CONDUCTIVITY,
        help: 'The integral up to each lag. Trust it where it has levelled off.',
        parameters,
        of: ({ conductivity }, { component }) => conductivity[component],
      }),
    }),
  }),
  figure: (outcome: Outcome<Averaged>): Figure =>
    outcome.figureOf(
      drawHeatFlux([outcome.value.recipe], null),
      outcome.value.runCount > 1 ? 'mean-heat-flux' : 'heat-flux',
    ),
};

defineAnalysis({
  ...DYNAMICS,
  ...SHARED,
  help: 'The heat-flux autocorrelation, and the Green-Kubo thermal conductivity.',
  parameters: {
    ...PARAMETERS,
    with: otherRuns({ rank: 'advanced', label: 'Average with', help: 'Another run to average with.' }),
  },
  requires: ({ run, trajectory }) =>
    trajectory.flux !== null || `The run ${run.name} has no md.heatflux, which MD.HeatFlux T asks for.`,
  async compute({ run }, { with: others, ...options }, context) {
    return averageOver(
      [run, ...(await Promise.all((others ?? []).map((name) => context.findRun(name))))],
      options,
      context,
    );
  },
});

defineAnalysis({
  ...SHARED,
  of: COMPARISON_SUBJECT,
  group: 'Dynamics',
  help: 'The Green-Kubo conductivity averaged over the runs, each with its own temperature and volume.',
  parameters: PARAMETERS,
  isOffered: async ({ runs }, context) =>
    runs.every(({ kind }) => kind === 'MD') &&
    (await Promise.all(runs.map((run) => openTrajectory(run, context)))).every(({ trajectory }) => trajectory.flux),
  compute: ({ runs }, options, context) => averageOver(runs, options, context),
});
