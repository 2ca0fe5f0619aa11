import * as v from 'valibot';
import { MD_QUANTITIES, type MdQuantity } from '../../domain/dynamics/quantities.js';
import type { Window } from '../../domain/dynamics/step-table.js';
import type { Trajectory } from '../../domain/dynamics/trajectory.js';
import { badInput, UserError } from '../../domain/errors.js';
import { limitExceeded, namingLimit } from '../../domain/limit-error.js';
import { overlayFigure } from '../../figures/dynamics/series.js';
import type { FigureSpec } from '../../figures/spec.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import { defineFigure } from '../analysis/analysis.js';
import { choices, texts } from '../analysis/parameter-types.js';
import { COMPARISON_SUBJECT } from '../comparison/subject.js';
import type { RequestContext } from '../context.js';
import { Figure, FIGURE } from '../files/figure.js';
import { defineOperation } from '../recipes/operation.js';
import { statisticsOf } from './series.js';
import { required, TRAJECTORY } from './stored.js';
import { MD_QUANTITY, openTrajectory, window as stepWindow } from './subject.js';

export interface OverlayOptions {
  /** A label for each run. The default is the names of the runs. */
  readonly labels?: readonly string[] | null;
  readonly quantities?: readonly MdQuantity[] | null;
  readonly window?: Window | null;
}

const USUAL_QUANTITIES: readonly MdQuantity[] = ['POTENTIAL', 'CONSERVED', 'TEMPERATURE', 'PRESSURE', 'VOLUME'];
const MAX_RUNS = 24;

const ARGS = v.object({
  labels: v.pipe(
    v.array(v.string()),
    v.maxLength(MAX_RUNS, namingLimit('dynamicsOverlayRuns', `A figure may show ${MAX_RUNS} runs.`)),
  ),
  quantities: v.pipe(v.array(v.picklist(MD_QUANTITIES)), v.maxLength(MD_QUANTITIES.length)),
  window: stepWindow.schema,
});

const drawOverlay = defineOperation<readonly Trajectory[], typeof ARGS, FigureSpec>({
  name: 'trajectories.figure',
  inputs: { each: TRAJECTORY },
  args: ARGS,
  output: FIGURE,
  async run(trajectories, { labels, quantities, window }, context) {
    if (labels.length !== trajectories.length) throw badInput('Each run needs one label.');
    const runs = trajectories.map(async (trajectory, at) => ({
      label: labels[at],
      statistics: await statisticsOf(context, trajectory, window, quantities),
    }));
    const spec = overlayFigure(await Promise.all(runs));
    required(spec.panels[0], 'values of those quantities');
    return spec;
  },
});

/** The statistics of several MD runs on one figure, with a panel for each quantity. */
export async function statisticsOverlay(
  context: RequestContext,
  runs: readonly StoredRun[],
  { labels, quantities, window }: OverlayOptions = {},
): Promise<Figure> {
  if (runs.length === 0) throw badInput('Give at least one run to compare.');
  if (runs.length > MAX_RUNS) {
    throw limitExceeded('dynamicsOverlayRuns', `That is ${runs.length} runs, and a figure may show ${MAX_RUNS}.`);
  }
  if (labels && labels.length !== runs.length) {
    throw badInput(`There are ${runs.length} runs and ${labels.length} labels. Give one for each.`);
  }
  const handles = await Promise.all(runs.map((run) => openTrajectory(run, context)));
  const notes = handles.flatMap(({ trajectory: { stats, clock } }, at) => {
    if (!stats) throw new UserError('NOT_AVAILABLE', `The run ${runs[at].name} has no md.stats.`);
    stats.requireRowsIn(window);
    return clock.notes.map((note) => `${runs[at].name}: ${note}`);
  });
  if (new Set(runs.map(({ formula }) => formula)).size > 1) {
    notes.push('The runs differ in their atoms, and energies and volumes are those of the whole cell.');
  }
  const recipe = drawOverlay(
    handles.map((handle) => handle.recipe),
    {
      labels: [...(labels ?? runs.map(({ name }) => name))],
      quantities: [...new Set(quantities ?? USUAL_QUANTITIES)],
      window,
    },
  );
  return new Figure('md-statistics', recipe, notes);
}

defineFigure({
  of: COMPARISON_SUBJECT,
  name: 'md',
  field: 'statisticsFigure',
  group: 'Dynamics',
  page: 'MD statistics',
  title: 'MD statistics',
  help: 'The statistics of MD runs against time, with a panel for each quantity and a line for each run.',
  parameters: {
    labels: texts({ rank: 'advanced', help: 'A label for each run. The default is the names of the runs.' }),
    quantities: choices(MD_QUANTITY, {
      help: 'The quantities to draw. The default is potential energy, conserved quantity, temperature, pressure and volume.',
    }),
    window: stepWindow,
  },
  isOffered: ({ runs }) => runs.every(({ datasetKinds }) => datasetKinds.includes('trajectory')),
  figure: ({ handle, args }, context) => statisticsOverlay(context, handle.runs, args),
});
