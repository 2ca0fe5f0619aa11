import * as Plot from '@observablehq/plot';
import type { Axis, LinePanel, Rule, Series, Values } from '../spec.js';
import {
  drawAxis,
  drawFrame,
  drawMarks,
  fitDomain,
  fractionAlong,
  isDrawable,
  overhangOf,
  roomFor,
  roomUnder,
  rulerOf,
  unlabelled,
  type Domain,
  type Ruler,
} from './axes.js';
import type { Box, Canvas } from './canvas.js';
import type { ColourScale } from './colours.js';
import { penOf, placesInPalette, seriesOf, type Pen } from './legend.js';
import { drawBar, drawSamples, roomForBar } from './map-panel.js';
import { hasOwnMarkers, markersOf, scaleOfPanel } from './markers.js';
import type { PanelPlan, PanelView } from './panel-plan.js';
import type { Theme } from './theme.js';

const PADDING = 0.05;
/** On the right of a frame that has no axis there. */
const SPARE = 12;

export function drawnValues({ y, mirrored }: Series): Values {
  return mirrored ? Array.from(y, (value) => (value === null ? null : -value)) : y;
}

export function independentDomain(panel: LinePanel): Domain {
  const all = seriesOf(panel);
  const hasPoints = all.some((each) => each.style?.endsWith('points') && !hasOwnMarkers(each));
  return fitDomain(
    all.map(({ x }) => x),
    panel.x.log,
    hasPoints ? PADDING : 0,
  );
}

/** Fits the dependent axis to what lies inside the range of the other. */
export function dependentDomain(series: readonly Series[], axis: Axis, [low, high]: Domain): Domain {
  const visible = series
    .filter(({ isHidden }) => !isHidden)
    .map((each) =>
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
  const place = panel.upright ? { x: across, y: along } : { x: along, y: across };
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
    : {
        ...ruler,
        ticks: whole.map(({ at, label }) => ({ at, label: label.replace(/\.0+$/, '') || String(Math.round(at)) })),
      };
}

/** `width` is that of the panel with its axes, and `height` of its frame. `beside` is the vertical axis on its left. */
export function planLinePanel(panel: LinePanel, width: number, height: number, beside?: Ruler): PanelPlan {
  const { series, right, upright = false, rules = [] } = panel;
  const all = seriesOf(panel);
  const shared = panel.sharesVertical ? beside : undefined;
  const isCounted = all.every(
    ({ x }) => x.length > 0 && Array.from(x).every((value) => value === null || Number.isInteger(value)),
  );
  const fitted = independentDomain(panel);
  const independentOf = (pixels: number): Ruler => {
    const own = rulerOf(panel.x, fitted, pixels, !upright);
    return isCounted && !panel.x.ticks ? withWholeTicks(own) : own;
  };
  const { domain } = (upright && shared) || independentOf(width);
  const dependentOf = (pixels: number): Ruler =>
    rulerOf(panel.y, dependentDomain(series, panel.y, domain), pixels, upright);
  const vertical = shared ?? (upright ? independentOf : dependentOf)(height);
  const second = right && rulerOf(right.axis, dependentDomain(right.series, right.axis, domain), height, false);
  const scale = scaleOfPanel(panel);
  const bar = scale && rulerOf(scale.axis, scale.domain, height, false);
  const left = shared ? 0 : roomFor(vertical);
  const ofAxes = second ? roomFor(second) : bar ? roomForBar(bar) : 0;
  const length = Math.max(20, width - left - Math.max(ofAxes, SPARE));
  const horizontal = (upright ? dependentOf : independentOf)(length);
  const [independent, dependent] = upright ? [vertical, horizontal] : [horizontal, vertical];

  const draw = (canvas: Canvas, frame: Box): PanelView => {
    const places = placesInPalette(all);
    const marks = (some: readonly Series[], axis: Axis, first: number): Plot.Markish[] =>
      some.flatMap((each, at) =>
        each.isHidden
          ? []
          : marksOf(each, penOf(each, places[first + at], canvas.theme), panel, axis, canvas.theme, scale),
      );
    const zero: Rule[] = all.some(({ mirrored }) => mirrored) ? [{ axis: 'y', at: 0, style: 'solid' }] : [];
    if (scale && panel.samples) drawSamples(canvas.window(frame), frame, panel.samples, scale, [horizontal, vertical]);
    if (scale && bar) drawBar(canvas, frame, scale, bar);
    drawMarks(canvas, frame, horizontal, vertical, marks(series, panel.y, 0));
    if (second) drawMarks(canvas, frame, horizontal, second, marks(right.series, right.axis, series.length));
    for (const rule of [...zero, ...rules])
      drawRule(canvas, frame, rule, rule.axis === 'x' ? independent : dependent, (rule.axis === 'x') !== upright);
    drawFrame(canvas, frame);
    drawAxis(canvas, frame, horizontal, 'bottom');
    drawAxis(canvas, frame, shared ? unlabelled(shared) : vertical, 'left');
    if (second) drawAxis(canvas, frame, second, 'right');
    return { panel, frame, horizontal, vertical, second };
  };
  const spare = Math.max(ofAxes, SPARE, overhangOf(horizontal, length));
  return { left, right: spare, bottom: roomUnder(horizontal), vertical, draw };
}
