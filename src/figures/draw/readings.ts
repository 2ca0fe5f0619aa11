// What lies under the pointer in a panel that was drawn.

import KDBush from 'kdbush';
import type { Axis, LinePanel, Point, Samples, Series } from '../spec.js';
import { fractionAlong, isDrawable, valueAlong, type Domain, type Ruler } from './axes.js';
import { drawnValues } from './line-panel.js';
import { pointAt } from './map-panel.js';
import type { PanelView } from './panel-plan.js';

export interface Reading {
  /** In the units of the drawing. */
  readonly at: Point;
  /** Of the curves there. It may be a user's text. */
  readonly name?: string;
  /** They may have subscripts, as the label of an axis does. */
  readonly lines: readonly string[];
}

/** Points that are further from the pointer are not read. */
const REACH = 40;
/** Curves nearer to each other than this look like one, as degenerate bands do, and are all named. */
const COINCIDENT = 0.02;
const MAX_NAMED = 6;

/** With the digits that tell a value from one a ten-thousandth of its axis away, and at least four. */
function describe({ label, unit, log }: Axis, value: number, [low, high]: Domain = [0, 0]): string {
  const needed = log || high === low ? 0 : Math.ceil(Math.log10(Math.abs(value) / (high - low))) + 4;
  const rounded = Number(value.toPrecision(Math.min(15, Math.max(4, needed))));
  const text = rounded !== 0 && Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded);
  return `${label}: ${text.replace(/^-/, '−')}${unit ? ` ${unit}` : ''}`;
}

function placeOf({ frame }: PanelView, [x, y]: readonly Ruler[], across: number, up: number): Point {
  return [frame.left + fractionAlong(x, across) * frame.width, frame.top + (1 - fractionAlong(y, up)) * frame.height];
}

/** The values on the horizontal and the vertical axis. */
export function valuesAt({ frame, horizontal, vertical }: PanelView, [x, y]: Point): Point {
  return [
    valueAlong(horizontal, (x - frame.left) / frame.width),
    valueAlong(vertical, 1 - (y - frame.top) / frame.height),
  ];
}

export function isInFrame({ frame: { left, top, width, height } }: PanelView, [x, y]: Point): boolean {
  return x > left - 0.5 && x < left + width + 0.5 && y > top - 0.5 && y < top + height + 0.5;
}

function readSample(view: PanelView, samples: Samples, pointer: Point): Reading | null {
  const { panel, horizontal, vertical } = view;
  const { origin, u, v, shape, values } = samples;
  const [x, y] = valuesAt(view, pointer).map((value, side) => value - origin[side]);
  const area = u[0] * v[1] - u[1] * v[0];
  const [i, j] = [Math.round((x * v[1] - y * v[0]) / area), Math.round((y * u[0] - x * u[1]) / area)];
  const value = i >= 0 && i < shape[0] && j >= 0 && j < shape[1] ? values[i * shape[1] + j] : null;
  if (!isDrawable(value) || !panel.colour) return null;
  const point = pointAt(samples, i, j).map((each) => Number(each.toFixed(10)));
  const lines = [horizontal, vertical].map(({ axis, domain }, side) => describe(axis, point[side], domain));
  return {
    at: placeOf(view, [horizontal, vertical], point[0], point[1]),
    lines: [describe(panel.colour, value), ...lines],
  };
}

interface Curve {
  readonly series: Series;
  readonly names: Series['pointNames'];
  readonly dependent: Ruler;
}

function curvesOf({ horizontal, vertical, second }: PanelView, panel: LinePanel): Curve[] {
  let names: Series['pointNames'];
  const own = panel.series.map((series) => {
    names = series.pointNames ?? (names?.length === series.x.length ? names : undefined);
    return { series, names, dependent: panel.upright ? horizontal : vertical };
  });
  const right = panel.right?.series.map((series) => ({ series, names: undefined, dependent: second! })) ?? [];
  return [...own, ...right].filter(({ series }) => !series.isHidden);
}

function pointReader(view: PanelView, panel: LinePanel): (pointer: Point) => Reading | null {
  const independent = panel.upright ? view.vertical : view.horizontal;
  const points: { readonly curve: Curve; readonly index: number; readonly at: Point }[] = [];
  for (const curve of curvesOf(view, panel)) {
    for (const [index, y] of Array.from(drawnValues(curve.series)).entries()) {
      const x = curve.series.x[index];
      if (!isDrawable(x) || !isDrawable(y)) continue;
      const at = panel.upright
        ? placeOf(view, [curve.dependent, independent], y, x)
        : placeOf(view, [independent, curve.dependent], x, y);
      if (isInFrame(view, at)) points.push({ curve, index, at });
    }
  }
  const tree = new KDBush(points.length);
  for (const { at } of points) tree.add(...at);
  tree.finish();

  return ([x, y]) => {
    const distance = (id: number): number => Math.hypot(points[id].at[0] - x, points[id].at[1] - y);
    const near = tree.within(x, y, REACH);
    if (near.length === 0) return null;
    const { curve, index, at } = points[near.reduce((best, id) => (distance(id) < distance(best) ? id : best))];
    const { series, names, dependent } = curve;
    const together = tree
      .within(...at, COINCIDENT)
      .sort((a, b) => a - b)
      .map((id) => {
        const { label, column, detail, pointDetails } = points[id].curve.series;
        return [column ?? label, pointDetails?.[points[id].index] ?? detail].filter(Boolean).join(' ');
      });
    const all = [...new Set(together)].filter(Boolean);
    const [size, shade] = [series.sizes?.[index], series.shades?.[index]];
    const name =
      all.slice(0, MAX_NAMED).join(', ') + (all.length > MAX_NAMED ? ` and ${all.length - MAX_NAMED} more` : '');
    const lines = [
      describe(dependent.axis, series.y[index]!, dependent.domain),
      names?.[index] ?? describe(independent.axis, series.x[index]!, independent.domain),
      shade != null && panel.colour
        ? describe(panel.colour, shade)
        : size != null && describe({ label: 'Marker size' }, size),
    ];
    return { at, name, lines: lines.filter((line): line is string => Boolean(line)) };
  };
}

/** Gives the nearest point of a curve, or the sample of a map. A mirrored curve is read with its true sign. */
export function readerOf(view: PanelView): (pointer: Point) => Reading | null {
  const { panel } = view;
  if (panel.type === 'map') return (pointer) => readSample(view, panel, pointer);
  let readPoint: ReturnType<typeof pointReader> | undefined;
  return (pointer) =>
    panel.samples ? readSample(view, panel.samples, pointer) : (readPoint ??= pointReader(view, panel))(pointer);
}
