import * as Plot from '@observablehq/plot';
import type { Axis, LinePanel, Rule, Series, Values } from '../spec.js';
import {
  fitDomain,
  fractionAlong,
  isDrawable,
  plotInFrame,
  roomFor,
  rulerOf,
  type Domain,
  type Ruler,
  type Side,
} from './axes.js';
import type { Box, Canvas } from './canvas.js';
import type { ColourScale } from './colours.js';
import { drawLegend, layOutLegend, LEGEND_ROW, pensFor, type Pen } from './legend.js';
import { drawBar, drawSamples, roomForBar } from './map-panel.js';
import { hasOwnMarkers, markersOf, scaleOfPanel } from './markers.js';
import type { PanelPlan } from './panel-plan.js';
import type { Theme } from './theme.js';

const PADDING = 0.05;

function drawnValues({ y, mirrored }: Series): Values {
  return mirrored ? Array.from(y, (value) => (value === null ? null : -value)) : y;
}

/** Fits the dependent axis to what lies inside the range of the other. */
function fitDependent(series: readonly Series[], axis: Axis, [low, high]: Domain): Domain {
  const visible = series.map((each) =>
    Array.from(drawnValues(each), (value, at) => (each.x[at]! >= low && each.x[at]! <= high ? value : null)),
  );
  return fitDomain(series.some(({ style }) => style === 'area') ? [...visible, [0]] : visible, axis.log, PADDING);
}

function marksOf(
  series: Series,
  { colour, dashes }: Pen,
  panel: LinePanel,
  dependent: Axis,
  theme: Theme,
  scale: ColourScale | null,
): Plot.Markish[] {
  const numbers = (values: Values, { log }: Axis): Float64Array =>
    Float64Array.from(values, (value) => (isDrawable(value, log) ? value : NaN));
  const [along, across] = [numbers(series.x, panel.x), numbers(drawnValues(series), dependent)];
  const place = { ...(panel.upright ? { x: across, y: along } : { x: along, y: across }), clip: true };
  const { style = 'line' } = series;
  const markers = (): Plot.Markish =>
    hasOwnMarkers(series)
      ? markersOf(series, place, colour, theme, scale)
      : Plot.dot(along, { ...place, fill: colour, r: along.length > 60 ? 1.8 : 3.2 });
  return [
    style === 'area'
      ? (panel.upright ? Plot.areaX : Plot.areaY)(along, { ...place, fill: colour, fillOpacity: 0.18 })
      : null,
    style === 'points'
      ? null
      : Plot.line(along, { ...place, stroke: colour, strokeWidth: 1.4, strokeDasharray: dashes }),
    style.endsWith('points') ? markers() : null,
  ];
}

function drawRule(
  canvas: Canvas,
  frame: Box,
  { at, label, style = 'dashed' }: Rule,
  ruler: Ruler,
  isUpright: boolean,
): void {
  const fraction = fractionAlong(ruler, at);
  if (!(fraction >= 0 && fraction <= 1)) return;
  const [x, y] = [frame.left + fraction * frame.width, frame.top + (1 - fraction) * frame.height];
  const d = isUpright ? `M${x} ${frame.top}v${frame.height}` : `M${frame.left} ${y}h${frame.width}`;
  canvas.add('path', {
    d,
    stroke: canvas.theme.faint,
    'stroke-width': 0.9,
    'stroke-dasharray': style === 'dashed' ? '4 3' : undefined,
  });
  if (!label) return;
  if (!isUpright)
    canvas.label(label, frame.left + frame.width - 4, fraction > 0.9 ? y + 14 : y - 6, 0, { 'text-anchor': 'end' });
  else
    canvas.label(label, x + (fraction > 0.75 ? -4 : 4), frame.top + 15, 0, {
      'text-anchor': fraction > 0.75 ? 'end' : 'start',
    });
}

/** There is no iteration 1.5. */
function withWholeTicks(ruler: Ruler): Ruler {
  const whole = ruler.ticks.filter(({ at }) => Math.abs(at - Math.round(at)) < 1e-9);
  return whole.length === 0
    ? ruler
    : { ...ruler, ticks: whole.map(({ at, label }) => ({ at, label: label.replace(/\.0+$/, '') })) };
}

/** `beside` is the vertical axis of the panel on the left. */
export function planLinePanel(panel: LinePanel, width: number, height: number, beside?: Ruler): PanelPlan {
  const { series, right, upright = false, rules = [] } = panel;
  const all = [...series, ...(right?.series ?? [])];
  const shared = panel.sharesVertical ? beside : undefined;
  const hasPoints = all.some((each) => each.style?.endsWith('points') && !hasOwnMarkers(each));
  const fitted = fitDomain(
    all.map(({ x }) => x),
    panel.x.log,
    hasPoints ? PADDING : 0,
  );
  const isCounted = all.every(
    ({ x }) => x.length > 0 && Array.from(x).every((value) => value === null || Number.isInteger(value)),
  );
  const own = rulerOf(panel.x, fitted, upright ? height : width, !upright);
  const independent = (upright && shared) || (isCounted && !panel.x.ticks ? withWholeTicks(own) : own);
  const dependent =
    (!upright && shared) ||
    rulerOf(panel.y, fitDependent(series, panel.y, independent.domain), upright ? width : height, upright);
  const second =
    right && rulerOf(right.axis, fitDependent(right.series, right.axis, independent.domain), height, false);
  const [horizontal, vertical] = upright ? [dependent, independent] : [independent, dependent];
  const scale = scaleOfPanel(panel);
  const bar = scale && rulerOf(scale.axis, scale.domain, height, false);
  const [left, spare] = [shared ? 0 : roomFor(vertical), second ? roomFor(second) : bar ? roomForBar(bar) : 14];
  const legend = layOutLegend(all, width - left - spare);
  const legendHeight = legend.length > 0 ? (legend.at(-1)!.row + 1) * LEGEND_ROW + 4 : 0;

  const draw = (canvas: Canvas, frame: Box): Box => {
    const pens = pensFor(all, canvas.theme);
    const zero: Rule[] = all.some(({ mirrored }) => mirrored) ? [{ axis: 'y', at: 0, style: 'solid' }] : [];
    const sides: Side[] = shared ? ['bottom'] : ['bottom', 'left'];
    if (scale && panel.samples) drawSamples(canvas, frame, panel.samples, scale, [horizontal, vertical]);
    if (scale && bar) drawBar(canvas, frame, scale, bar);
    plotInFrame(
      canvas,
      frame,
      horizontal,
      vertical,
      sides,
      series.flatMap((each) => marksOf(each, pens.get(each)!, panel, panel.y, canvas.theme, scale)),
    );
    if (second)
      plotInFrame(
        canvas,
        frame,
        horizontal,
        second,
        ['right'],
        right.series.flatMap((each) => marksOf(each, pens.get(each)!, panel, right.axis, canvas.theme, scale)),
      );
    for (const rule of [...zero, ...rules])
      drawRule(canvas, frame, rule, rule.axis === 'x' ? independent : dependent, (rule.axis === 'x') !== upright);
    drawLegend(canvas, legend, pens, frame.left, frame.top - 4);
    return frame;
  };
  return { left, right: spare, top: legendHeight, vertical, draw };
}
