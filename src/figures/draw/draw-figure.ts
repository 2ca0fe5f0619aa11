import type { FigureSpec, Panel } from '../spec.js';
import { Canvas, createElement, legal } from './canvas.js';
import { planLinePanel } from './line-panel.js';
import { aspectOf, planMapPanel } from './map-panel.js';
import type { PanelPlan } from './panel-plan.js';
import { FONT_FAMILY, FONT_SIZE, LIGHT, type Theme } from './theme.js';

export interface Size {
  readonly width?: number;
  readonly height?: number;
}

export interface DrawOptions extends Size {
  readonly document: Document;
  readonly theme?: Theme;
}

const TITLE_HEIGHT = 24;
const PANEL_TITLE_HEIGHT = 18;
const ABOVE_ROW = 12;
const BELOW_ROW = 46;
const EDGE = 4;
const MAP_SURROUND = 170;

interface Slot {
  readonly panel: Panel;
  readonly width: number;
  readonly plan: PanelPlan;
}

function usualFrameHeight(row: readonly Panel[], widths: readonly number[], rowCount: number): number {
  const maps = row.flatMap((panel, at) =>
    panel.type === 'map' ? [aspectOf(panel) * (widths[at] - MAP_SURROUND)] : [],
  );
  return maps.length > 0 ? Math.min(520, Math.max(150, ...maps)) : rowCount === 1 ? 300 : 190;
}

function planRow(row: readonly Panel[], widths: readonly number[], height: number): Slot[] {
  const slots: Slot[] = [];
  for (const [at, panel] of row.entries()) {
    const width = widths[at];
    const plan =
      panel.type === 'map'
        ? planMapPanel(panel, width, height)
        : planLinePanel(panel, width, height, slots.at(-1)?.plan.vertical);
    slots.push({ panel, width, plan });
  }
  return slots;
}

/** Draws a figure as an SVG element of `document`, with the frames of its panels lined up. */
export function drawFigure(spec: FigureSpec, options: DrawOptions): Element {
  const { document, theme = LIGHT } = options;
  const columns = Math.max(1, Math.min(spec.columns ?? Infinity, spec.panels.length));
  const rows = Array.from({ length: Math.ceil(spec.panels.length / columns) }, (_, row) =>
    spec.panels.slice(row * columns, (row + 1) * columns),
  );
  const weights = Array.from({ length: columns }, (_, column) => spec.panels[column]?.weight ?? 1);
  const totalWeight = weights.reduce((sum, weight) => sum + weight);
  const width = options.width ?? (columns === 1 ? 560 : Math.min(1600, Math.max(640, 430 * totalWeight)));
  const widths = weights.map((weight) => ((width - 2 * EDGE) * weight) / totalWeight);
  const usual = rows.map((row) => usualFrameHeight(row, widths, rows.length));
  const slots = rows.map((row, at) =>
    planRow(row, widths, options.height ? options.height / rows.length - 70 : usual[at]),
  );
  const legends = slots.map((row) => Math.max(...row.map(({ plan }) => plan.top)));
  const heads = rows.map(
    (row, at) => ABOVE_ROW + legends[at] + (row.some(({ title }) => title) ? PANEL_TITLE_HEIGHT : 0),
  );
  const surround = heads.reduce((sum, head) => sum + head + BELOW_ROW, spec.title ? TITLE_HEIGHT : 0);
  const natural = usual.reduce((sum, each) => sum + each, 0);
  const stretch = options.height && natural > 0 ? Math.max(0.15, (options.height - surround) / natural) : 1;
  const height = Math.round(surround + stretch * natural);

  const size = { width, height, viewBox: `0 0 ${width} ${height}` };
  const root = createElement(document, 'svg', {
    ...size,
    role: 'img',
    'font-family': FONT_FAMILY,
    'font-size': FONT_SIZE,
  });
  const canvas = new Canvas(document, theme, root);
  canvas.add('title', {}).textContent = legal(
    spec.title || spec.panels.map(({ x, y }) => `${y.label} against ${x.label}`).join('; '),
  );
  canvas.add('rect', { width, height, fill: theme.background });
  if (spec.title)
    canvas.text(spec.title, width / 2, 19, {
      'text-anchor': 'middle',
      'font-size': Math.min(14, (1.65 * width) / spec.title.length),
    });

  const margins = (column: number, side: 'left' | 'right'): number =>
    Math.max(...slots.map((row) => (row[column]?.panel.type === 'lines' ? row[column].plan[side] : 0)));
  let top = spec.title ? TITLE_HEIGHT : 0;
  for (const [at, row] of slots.entries()) {
    let left = EDGE;
    for (const [column, { panel, width: slotWidth, plan }] of row.entries()) {
      const [before, after] =
        panel.type === 'lines' ? [margins(column, 'left'), margins(column, 'right')] : [plan.left, plan.right];
      const room = {
        left: left + before,
        top: top + heads[at],
        width: Math.max(20, slotWidth - before - after),
        height: stretch * usual[at],
      };
      const frame = plan.draw(canvas, room);
      if (panel.title)
        canvas.text(panel.title, frame.left + frame.width / 2, frame.top - legends[at] - 9, {
          'text-anchor': 'middle',
        });
      left += slotWidth;
    }
    top += heads[at] + stretch * usual[at] + BELOW_ROW;
  }
  return root;
}
