// Panels in rows and columns, with their frames lined up.

import type { FigureSpec, Panel } from '../spec.js';
import type { Canvas } from './canvas.js';
import { entriesOf, planLegend, type Legend } from './legend.js';
import { planLinePanel } from './line-panel.js';
import { aspectOf, planMapPanel, SHORTEST_BAR } from './map-panel.js';
import type { Layout, PanelPlan, PanelView } from './panel-plan.js';
import { LINE_HEIGHT, textWidth, wrapped } from './theme.js';

const ABOVE_ROW = 9;
const EDGE = 3;
/** Panels that would be narrower go under each other. */
const NARROWEST = 250;

interface Slot {
  readonly panel: Panel;
  readonly left: number;
  readonly width: number;
  readonly title: readonly string[];
  readonly legend: Legend;
  /** With the panels that share its vertical axis, and so its legend. */
  readonly span: number;
}

const isShared = (panel?: Panel): boolean => panel?.type === 'lines' && Boolean(panel.sharesVertical);

export function columnsOf({ columns = Infinity, panels }: FigureSpec, width = Infinity): number {
  const fitting = panels.some(isShared) ? Infinity : Math.floor(width / NARROWEST);
  return Math.max(1, Math.min(columns, panels.length, fitting));
}

/** A legend that repeats an earlier one is left out. */
function slotsOf(spec: FigureSpec, width: number, withHidden: boolean): Slot[][] {
  const columns = columnsOf(spec, width);
  const weights = Array.from({ length: columns }, (_, column) => spec.panels[column]?.weight ?? 1);
  // The first panel has the axis for all that share it.
  const axis = spec.panels.some(isShared) ? 40 : 0;
  const edges = [EDGE];
  for (const [column, weight] of weights.entries())
    edges.push(
      edges[column] +
        (column === 0 ? axis : 0) +
        ((width - 2 * EDGE - axis) * weight) / weights.reduce((sum, each) => sum + each),
    );
  const drawn = new Set<string>();
  return Array.from({ length: Math.ceil(spec.panels.length / columns) }, (_, at) =>
    spec.panels.slice(at * columns, (at + 1) * columns).map((panel, column, row) => {
      let end = column + 1;
      while (isShared(row[end])) end++;
      const entries =
        spec.hidesLegend || (column > 0 && isShared(panel)) ? [] : entriesOf(row.slice(column, end), withHidden);
      const key = JSON.stringify(entries.map(({ series, place }) => [series.label, place]));
      const [left, own, span] = [edges[column], edges[column + 1] - edges[column], edges[end] - edges[column]];
      const legend = planLegend(drawn.has(key) ? [] : entries, span);
      drawn.add(key);
      return { panel, left, width: own, span, title: wrapped(panel.title ?? '', own - 12), legend };
    }),
  );
}

function planRow(row: readonly Slot[], height: number): PanelPlan[] {
  const plans: PanelPlan[] = [];
  for (const { panel, width } of row)
    plans.push(
      panel.type === 'map'
        ? planMapPanel(panel, width, height)
        : planLinePanel(panel, width, height, plans.at(-1)?.vertical),
    );
  return plans;
}

function usualFrameHeight(row: readonly Slot[], rowCount: number, figureWidth: number): number {
  const maps = row.flatMap(({ panel, width }) => {
    if (panel.type !== 'map') return [];
    const { left, right } = planMapPanel(panel, width, aspectOf(panel) * (width - 130));
    return [aspectOf(panel) * (width - left - right)];
  });
  if (maps.length > 0) return Math.min(520, figureWidth, Math.max(SHORTEST_BAR, ...maps));
  return rowCount === 1 ? Math.min(300, 0.6 * figureWidth) : Math.min(190, 0.36 * figureWidth);
}

export function layOutGrid(spec: FigureSpec, width: number, wanted: number | undefined, withHidden: boolean): Layout {
  const rows = slotsOf(spec, width, withHidden);
  const legends = rows.map((row) => Math.max(...row.map(({ legend }) => legend.height)));
  const heads = rows.map(
    (row, at) => ABOVE_ROW + legends[at] + LINE_HEIGHT * Math.max(...row.map(({ title }) => title.length)),
  );
  const footOf = (plans: readonly PanelPlan[]): number => Math.max(...plans.map(({ bottom }) => bottom));
  const sum = (lengths: readonly number[]): number => lengths.reduce((total, each) => total + each, 0);
  let frames = rows.map((row) => usualFrameHeight(row, rows.length, width));
  let plans = rows.map((row, at) => planRow(row, frames[at]));
  if (wanted !== undefined) {
    const stretch = Math.max(0.15, (wanted - sum(heads) - sum(plans.map(footOf))) / sum(frames));
    frames = frames.map((height) => stretch * height);
    plans = rows.map((row, at) => planRow(row, frames[at]));
  }
  const margin = (column: number, side: 'left' | 'right'): number =>
    Math.max(...rows.map((row, at) => (row[column]?.panel.type === 'lines' ? plans[at][column][side] : 0)));
  // A panel that gives way to the axes of others has less room for its ticks.
  const lost = (own: PanelPlan, column: number): number =>
    Math.max(0, margin(column, 'left') - own.left) + Math.max(0, margin(column, 'right') - own.right);
  if (rows.length > 1)
    plans = rows.map((row, at) =>
      planRow(
        row.map((slot, column) =>
          slot.panel.type === 'map' ? slot : { ...slot, width: slot.width - lost(plans[at][column], column) },
        ),
        frames[at],
      ),
    );
  const heights = rows.map((_, at) => heads[at] + frames[at] + footOf(plans[at]));

  const draw = (canvas: Canvas, start: number): PanelView[] =>
    rows.flatMap((row, at) =>
      row.map(({ panel, left, width: own, span, title, legend }, column) => {
        const plan = plans[at][column];
        const [before, after] =
          panel.type === 'lines' ? [margin(column, 'left'), margin(column, 'right')] : [plan.left, plan.right];
        const top = start + sum(heights.slice(0, at)) + heads[at];
        const view = plan.draw(canvas, {
          left: left + before,
          top,
          width: Math.max(20, own - before - after),
          height: frames[at],
        });
        const { frame } = view;
        legend.draw(canvas, Math.min(frame.left, left + span - legend.width), frame.top - 4 - legend.height);
        for (const [line, text] of title.entries()) {
          const half = textWidth(text) / 2;
          const x = Math.max(left + half, Math.min(frame.left + frame.width / 2, left + own - half));
          canvas.text(text, x, frame.top - legends[at] - 7 - (title.length - 1 - line) * LINE_HEIGHT, {
            'text-anchor': 'middle',
          });
        }
        return view;
      }),
    );
  return { height: sum(heights), draw };
}
