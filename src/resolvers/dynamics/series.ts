import * as v from 'valibot';
import { MD_QUANTITIES, type MdQuantity } from '../../domain/dynamics/quantities.js';
import { Series, type Curve, type SeriesSummary } from '../../domain/dynamics/series.js';
import type { Window } from '../../domain/dynamics/step-table.js';
import type { Trajectory } from '../../domain/dynamics/trajectory.js';
import { scaled } from '../../domain/dynamics/units.js';
import { measureOf, type SeriesSource } from '../../figures/dynamics/measures.js';
import { seriesFigure, type Shown, type Statistics } from '../../figures/dynamics/series.js';
import type { RequestContext } from '../context.js';
import { FIGURE } from '../files/figure.js';
import { defineOperation, type Kind, type OperationContext } from '../recipes/operation.js';
import type { Recipe } from '../recipes/recipe.js';
import { INTEGER } from '../structure/arguments.js';
import { spendOnRecords } from './cost.js';
import { required, TRAJECTORY } from './stored.js';
import { window as stepWindow, type TrajectoryHandle } from './subject.js';

const SOURCE: v.GenericSchema<SeriesSource> = v.union([
  v.strictObject({ quantity: v.picklist(MD_QUANTITIES) }),
  v.strictObject({ stress: v.array(INTEGER) }),
  v.strictObject({ cell: v.picklist([0, 1, 2, 'VOLUME']) }),
]);

const SERIES: Kind<Shown | null> = { name: 'series', sizeOf: (shown) => 20 * (shown?.series.steps.length ?? 0) };
const NO_VALUES = 'values of that quantity in the window';

function seriesFrom(trajectory: Trajectory, source: SeriesSource, window?: Window | null): Promise<Series | null> {
  if ('quantity' in source) return trajectory.series(source.quantity, window);
  if ('stress' in source) return trajectory.stress(source.stress, window);
  return source.cell === 'VOLUME' ? trajectory.cellVolume(window) : trajectory.cellLength(source.cell, window);
}

/** In the units of the API. */
export async function shownOf(
  context: OperationContext,
  trajectory: Trajectory,
  source: SeriesSource,
  window?: Window | null,
): Promise<Shown | null> {
  const { stats, frames } = trajectory;
  if ('quantity' in source && !stats?.has(source.quantity)) return null;
  spendOnRecords(context, 'quantity' in source ? stats : frames?.table, window);
  const series = await seriesFrom(trajectory, source, window);
  if (!series) return null;
  const { label, unit, factor } = measureOf(source);
  return { label, unit, series: new Series(series.steps, series.times, scaled(series.values, factor), series.notes) };
}

export async function statisticsOf(
  context: OperationContext,
  trajectory: Trajectory,
  window?: Window | null,
  quantities: readonly MdQuantity[] = MD_QUANTITIES,
): Promise<Statistics> {
  const statistics: Statistics = {};
  for (const quantity of quantities) {
    const shown = await shownOf(context, trajectory, { quantity }, window);
    if (shown) statistics[quantity] = shown;
  }
  return statistics;
}

const seriesOf = defineOperation({
  name: 'trajectory.series',
  inputs: [TRAJECTORY],
  args: v.object({ source: SOURCE, window: stepWindow.schema }),
  output: SERIES,
  run: ([trajectory], { source, window }, context) => shownOf(context, trajectory, source, window),
});

type Outline = SeriesSummary & { readonly count: number; readonly unit: string };

const summaryOf = defineOperation({
  name: 'series.summary',
  inputs: [SERIES],
  args: v.null(),
  output: { name: 'series summary', sizeOf: () => 1000 } as Kind<Outline | null>,
  run: ([shown]) => shown && { ...shown.series.summary, count: shown.series.steps.length, unit: shown.unit },
});

/** Its argument is what to give: all values, the MSER statistic, or at most so many values. */
export const curveOf = defineOperation({
  name: 'series.curve',
  inputs: [SERIES],
  args: v.union([v.picklist(['ALL', 'MSER']), INTEGER]),
  output: { name: 'curve' } as Kind<Curve>,
  run([shown], which) {
    const { series } = required(shown, NO_VALUES);
    if (which === 'MSER') return series.mser;
    return which === 'ALL' ? series : series.thinned(which);
  },
});

export const blockErrorOf = defineOperation({
  name: 'series.error',
  inputs: [SERIES],
  args: INTEGER,
  output: { name: 'number' } as Kind<number>,
  run: ([shown], blocks) => required(shown, NO_VALUES).series.blockError(blocks),
});

export const drawSeries = defineOperation({
  name: 'series.figure',
  inputs: [SERIES],
  args: v.null(),
  output: FIGURE,
  run: ([shown]) => seriesFigure(required(shown, NO_VALUES)),
});

export type SeriesResult = Outline & {
  readonly recipe: Recipe<Shown | null>;
  /** What its files are named after. */
  readonly name: string;
  /** Fetched once, when first asked for. */
  readonly curve: () => Promise<Curve>;
};

export async function summariseSeries(
  handle: TrajectoryHandle,
  source: SeriesSource,
  steps: Window | null | undefined,
  context: RequestContext,
): Promise<SeriesResult | null> {
  const recipe = seriesOf([handle.recipe], { source, window: steps });
  const summary = await context.compute(summaryOf([recipe], null));
  const name = measureOf(source).label.toLowerCase().replace(' ', '-');
  let curve: Promise<Curve> | undefined;
  return summary && { ...summary, recipe, name, curve: () => (curve ??= context.compute(curveOf([recipe], 'ALL'))) };
}
