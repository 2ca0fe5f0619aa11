// Figures of quantities against time. Long series are drawn thinned, and listed whole.

import type { MdQuantity } from '../../domain/dynamics/quantities.js';
import { Series, type Curve } from '../../domain/dynamics/series.js';
import { blockedError } from '../../domain/dynamics/statistics.js';
import { FS_PER_PS } from '../../domain/dynamics/units.js';
import { axisTitle } from '../labels.js';
import type { Axis, FigureSpec, LinePanel, Series as Line, Table } from '../spec.js';
import { POINTS_DRAWN, rounded } from './measures.js';

/** A series in the unit that it names. */
export interface Shown {
  readonly label: string;
  readonly unit: string;
  readonly series: Series;
}

export type Statistics = Partial<Record<MdQuantity, Shown>>;

function axisOf({ label, unit }: Shown): Axis {
  return { label, unit };
}

/** Draws against time, or against the step where some series has no times. */
class Timeline {
  readonly axis: Axis;
  readonly #hasTimes: boolean;

  constructor(all: readonly Shown[]) {
    this.#hasTimes = all.every(({ series }) => series.times);
    this.axis = this.#hasTimes ? { label: 'Time', unit: 'fs' } : { label: 'Step' };
  }

  along({ steps, times }: Curve): ArrayLike<number> {
    return this.#hasTimes ? times! : steps;
  }

  line({ label, series }: Shown, look: Partial<Line> = {}): Line {
    const thinned = series.thinned(POINTS_DRAWN);
    const style = thinned.values.length === 1 ? 'points' : 'line';
    return { label, x: this.along(thinned), y: thinned.values, style, ...look };
  }

  panel(y: Axis, series: readonly Line[], more: Partial<LinePanel> = {}): LinePanel {
    return { type: 'lines', x: this.axis, y, series, ...more };
  }

  /** With its mean as a rule across it, and in the title. */
  withMean(shown: Shown, more: Partial<LinePanel> = {}): LinePanel {
    return this.panel(axisOf(shown), [this.line(shown)], {
      title: meanText(shown),
      rules: [{ axis: 'y', at: shown.series.mean }],
      ...more,
    });
  }
}

/** To the second digit of the error. */
function meanText({ series: { mean, values }, unit }: Shown): string {
  const blocked = blockedError(values);
  if (!blocked?.error) return `Mean ${Number(mean.toPrecision(8))} ${unit}`.replace('-', '−');
  const last = Math.max(-12, Math.floor(Math.log10(blocked.error)) - 1);
  const text = (value: number): string => (Math.round(value / 10 ** last) * 10 ** last).toFixed(Math.max(0, -last));
  const error = `${blocked.isConverged ? '' : 'at least '}${text(blocked.error)}`;
  return `Mean ${text(mean)} ± ${error} ${unit}`.replace('-', '−');
}

function driftText({ series, unit }: Shown): string | undefined {
  const { drift } = series.summary;
  return drift === null ? undefined : `Drift ${rounded(drift * FS_PER_PS)} ${unit}/ps`;
}

/** A row for each step that any of the series of one run has. */
function columnsOf(all: readonly Shown[], prefix = ''): Table['columns'] {
  const steps = Int32Array.from(new Set(all.flatMap(({ series }) => Array.from(series.steps)))).sort();
  const times = new Float64Array(steps.length).fill(NaN);
  const columns = all.map(({ label, unit, series }) => {
    const values = new Float64Array(steps.length).fill(NaN);
    for (let at = 0, row = 0; at < series.steps.length; at++) {
      while (steps[row] < series.steps[at]) row++;
      values[row] = series.values[at];
      times[row] = series.times?.[at] ?? NaN;
    }
    return { name: axisTitle({ label, unit }), values };
  });
  const listed = [{ name: 'Step', values: steps }, { name: 'Time (fs)', values: times }, ...columns];
  return listed.map(({ name, values }) => ({ name: prefix + name, values }));
}

function figureOf(all: readonly Shown[], panels: (LinePanel | undefined)[], columns: number): FigureSpec {
  return { panels: panels.filter((panel) => panel !== undefined), columns, table: { columns: columnsOf(all) } };
}

/** The energies, the conserved quantity, the temperature, and the pressure with the volume. */
export function statisticsFigure(statistics: Statistics): FigureSpec {
  const all = Object.values(statistics);
  const timeline = new Timeline(all);
  const { POTENTIAL, KINETIC, THERMOSTAT, BAROSTAT, PV, CONSERVED, TEMPERATURE, PRESSURE, VOLUME } = statistics;
  const short = (shown: Shown): Line => timeline.line(shown, { label: shown.label.replace(' energy', '') });
  const small = [KINETIC, THERMOSTAT, BAROSTAT, PV].filter((shown) => shown !== undefined).map(short);
  const others = { axis: { label: 'Other energies', unit: 'eV' }, series: small };
  const volume = VOLUME && { right: { axis: axisOf(VOLUME), series: [timeline.line(VOLUME)] } };
  const panels = [
    POTENTIAL && timeline.panel(axisOf(POTENTIAL), [short(POTENTIAL)], small.length > 0 ? { right: others } : {}),
    CONSERVED && timeline.withMean(CONSERVED, { title: driftText(CONSERVED) }),
    TEMPERATURE && timeline.withMean(TEMPERATURE),
    PRESSURE && timeline.withMean(PRESSURE, volume),
  ];
  return figureOf(all, panels, 2);
}

/** One series, above the MSER statistic whose minimum marks its equilibration. */
export function seriesFigure(shown: Shown): FigureSpec {
  const timeline = new Timeline([shown]);
  const { mser, summary } = shown.series;
  const unit = /^\w+$/.test(shown.unit) ? `${shown.unit}²` : `(${shown.unit})²`;
  const curve = { label: 'MSER', unit, series: new Series(mser.steps, mser.times, mser.values) };
  const at = timeline.along(mser)[mser.steps.indexOf(summary.equilibrationStep)];
  const rules = [{ axis: 'x', at, label: `Step ${summary.equilibrationStep}` } as const];
  const below = timeline.panel(axisOf(curve), [timeline.line(curve)], {
    title: 'Equilibration, where MSER is least',
    rules,
  });
  return figureOf([shown, curve], [timeline.withMean(shown), below], 1);
}

/** A panel for each group of series that share an axis. */
export function groupsFigure(
  groups: readonly { readonly label: string; readonly members: readonly Shown[] }[],
): FigureSpec {
  const all = groups.flatMap(({ members }) => members);
  const timeline = new Timeline(all);
  const panels = groups
    .filter(({ members }) => members.length > 0)
    .map(({ label, members }) => {
      // Lines that coincide, as in a cubic cell, would hide one another.
      const lines = members.map((shown, at) => timeline.line(shown, at === 2 ? { style: 'dashed' } : {}));
      return timeline.panel({ label, unit: members[0].unit }, lines);
    });
  return figureOf(all, panels, 1);
}

/** A panel for each quantity, with a line for each run that has it. */
export function overlayFigure(
  runs: readonly { readonly label: string; readonly statistics: Statistics }[],
): FigureSpec {
  const timeline = new Timeline(runs.flatMap(({ statistics }) => Object.values(statistics)));
  const quantities = new Set(runs.flatMap(({ statistics }) => Object.keys(statistics) as MdQuantity[]));
  const panels = [...quantities].map((quantity) => {
    const lines = runs.flatMap(({ label, statistics: { [quantity]: shown } }, colour) =>
      shown ? [{ axis: axisOf(shown), line: timeline.line(shown, { label, colour }) }] : [],
    );
    return timeline.panel(
      lines[0].axis,
      lines.map(({ line }) => line),
    );
  });
  const columns = runs.flatMap(({ label, statistics }) => columnsOf(Object.values(statistics), `${label}: `));
  return { panels, columns: 2, table: { columns } };
}
