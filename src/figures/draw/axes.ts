import * as Plot from '@observablehq/plot';
import { axisTitle } from '../labels.js';
import type { Axis, Values } from '../spec.js';
import type { Box, Canvas } from './canvas.js';
import { FONT_SIZE, LINE_HEIGHT, textWidth, wrapped } from './theme.js';

export type Domain = readonly [number, number];
export type Side = 'bottom' | 'left' | 'right';

interface Tick {
  readonly at: number;
  readonly label: string;
  /** From 0, under a horizontal axis. */
  readonly line?: number;
}

/** An axis with its range and ticks settled. */
export interface Ruler {
  readonly axis: Axis;
  readonly domain: Domain;
  readonly ticks: readonly Tick[];
  /** In lines. */
  readonly title: readonly string[];
}

const TITLE_OVERHANG = 24;
const MAX_TICK_LINES = 3;

export function isDrawable(value: number | null, log = false): value is number {
  return value !== null && Number.isFinite(value) && (!log || value > 0);
}

/** The range of the values that can be drawn, widened by `padding` of itself at each end that is not 0. */
export function fitDomain(lists: readonly Values[], log = false, padding = 0): Domain {
  let [low, high] = [Infinity, -Infinity];
  for (const values of lists) {
    for (let at = 0; at < values.length; at++) {
      const value = values[at];
      if (!isDrawable(value, log)) continue;
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  if (low > high) return log ? [0.1, 10] : [0, 1];
  if (log) {
    const factor = high > low ? (high / low) ** padding : 3;
    return [low / factor, high * factor];
  }
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (high - low <= 1e-13 * size) return [low - (0.01 * size || 1), high + (0.01 * size || 1)];
  const margin = padding * (high - low);
  return [low === 0 ? 0 : low - margin, high + margin];
}

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

function scientific(value: number, digits: number): string {
  const [mantissa, exponent] = value.toExponential(digits).split('e');
  const power = `10${exponent
    .replace('+', '')
    .replace('-', '⁻')
    .replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)])}`;
  return mantissa === '1' ? power : `${mantissa}×${power}`;
}

/** Round values about `count` in number, each with just the digits that tell it from the next. */
function linearTicks([low, high]: Domain, count: number): Tick[] {
  const rough = (high - low) / count;
  const exponent = Math.floor(Math.log10(rough / 1.4) + 1e-9);
  const multiple = [2, 5, 10].find((each) => each * 10 ** exponent >= rough / 1.4)!;
  const step = multiple * 10 ** exponent;
  const last = multiple === 10 ? exponent + 1 : exponent;
  const size = Math.max(Math.abs(low), Math.abs(high));
  const label = (at: number): string => {
    if (at === 0) return '0';
    if (size >= 1e-3 && size < 1e6) return at.toFixed(Math.min(20, Math.max(0, -last)));
    return scientific(at, Math.min(20, Math.max(0, Math.floor(Math.log10(Math.abs(at)) + 1e-9) - last)));
  };
  const first = Math.ceil(low / step - 1e-9);
  const values = Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, at) => (first + at) * step);
  return values.map((at) => ({ at, label: label(at).replace('-', '−') }));
}

function logTicks(domain: Domain, count: number): Tick[] {
  const [first, last] = [Math.ceil(Math.log10(domain[0]) - 1e-9), Math.floor(Math.log10(domain[1]) + 1e-9)];
  if (last - first < 1) {
    const steps = [first - 1, first].flatMap((power) => [1, 2, 5].map((multiple) => Number(`${multiple}e${power}`)));
    const inside = steps.filter((at) => at >= domain[0] && at <= domain[1]);
    if (inside.length < 3) return linearTicks(domain, Math.min(count, 4)).filter(({ at }) => at > 0);
    return inside.map((at) => ({ at, label: Math.abs(first) < 4 ? String(at) : scientific(at, 0) }));
  }
  const stride = Math.ceil((last - first + 1) / (count + 1));
  const powers = Array.from({ length: last - first + 1 }, (_, at) => first + at).filter(
    (power) => power % stride === 0,
  );
  return powers.map((power) => ({ at: 10 ** power, label: scientific(Number(`1e${power}`), 0) }));
}

/** `pixels` is the axis's length. */
export function rulerOf(axis: Axis, fitted: Domain, pixels: number, isHorizontal: boolean): Ruler {
  const given = axis.domain;
  const domain =
    given && given[1] > given[0] && isDrawable(given[0], axis.log) && isDrawable(given[1]) ? given : fitted;
  const title = wrapped(axisTitle(axis), Math.max(pixels + TITLE_OVERHANG, 0.55 * textWidth(axisTitle(axis))));
  if (axis.ticks) {
    const inside = axis.ticks.filter(({ at }) => at >= domain[0] - 1e-9 && at <= domain[1] + 1e-9);
    return { axis, domain, title, ticks: isHorizontal ? staggered(inside, { axis, domain }, pixels) : inside };
  }
  const ticksFor = (spacing: number): Tick[] =>
    (axis.log ? logTicks : linearTicks)(domain, Math.max(2, pixels / spacing));
  const spacing = isHorizontal
    ? Math.max(pixels < 400 ? 48 : 70, 1.6 * widestTick(ticksFor(70)) + 8)
    : pixels < 250
      ? 36
      : 48;
  let ticks = ticksFor(spacing);
  // It takes two numbers to read a scale, and a short axis may have got fewer.
  for (let count = 3; ticks.length < 2 && count < 8; count++) ticks = ticksFor(pixels / count);
  const step =
    ticks.length > 1
      ? pixels * (fractionAlong({ axis, domain }, ticks[1].at) - fractionAlong({ axis, domain }, ticks[0].at))
      : Infinity;
  const stride = Math.ceil((isHorizontal ? widestTick(ticks) + 6 : FONT_SIZE) / step) || 1;
  const kept =
    Math.max(
      0,
      ticks.findIndex(({ at }) => at === 0),
    ) % stride;
  return {
    axis,
    domain,
    title,
    ticks: ticks.map((tick, at) => (at % stride === kept ? tick : { ...tick, label: '' })),
  };
}

/** A label that would touch the one before it goes a line lower. */
function staggered(ticks: readonly Tick[], scale: Pick<Ruler, 'axis' | 'domain'>, pixels: number): Tick[] {
  const ends = Array.from({ length: MAX_TICK_LINES }, () => -Infinity);
  return ticks.map((tick) => {
    const [middle, half] = [pixels * fractionAlong(scale, tick.at), textWidth(tick.label) / 2];
    const line = ends.findIndex((end) => middle - half > end + 1);
    if (line < 0) return { ...tick, label: '' };
    ends[line] = middle + half;
    return { ...tick, line };
  });
}

export function widestTick(ticks: readonly Tick[]): number {
  return Math.max(0, ...ticks.map(({ label }) => textWidth(label)));
}

/** The room that an upright axis takes beside its frame: ticks, their labels and its title. */
export function roomFor({ ticks, title }: Ruler): number {
  return widestTick(ticks) + LINE_HEIGHT * title.length + 13;
}

/** The same for an axis under its frame. */
export function roomUnder({ ticks, title }: Ruler): number {
  return LINE_HEIGHT * (1 + Math.max(0, ...ticks.map(({ line = 0 }) => line)) + title.length) + 12;
}

/** How far the label of the last tick reaches past the end of a horizontal axis. */
export function overhangOf(ruler: Ruler, pixels: number): number {
  const last = ruler.ticks.at(-1);
  return last ? Math.max(0, textWidth(last.label) / 2 - pixels * (1 - fractionAlong(ruler, last.at))) : 0;
}

/** The same ticks, for an axis that another panel labels. */
export function unlabelled(ruler: Ruler): Ruler {
  return { ...ruler, title: [], ticks: ruler.ticks.map(({ at }) => ({ at, label: '' })) };
}

export function drawAxis(canvas: Canvas, { left, top, width, height }: Box, ruler: Ruler, side: Side): void {
  const outwards = side === 'left' ? -1 : 1;
  const edge = side === 'right' ? left + width : left;
  const marks = ruler.ticks.map(({ at, label, line = 0 }) => {
    const fraction = fractionAlong(ruler, at);
    const [x, y] = side === 'bottom' ? [left + fraction * width, top + height] : [edge, top + (1 - fraction) * height];
    if (label && side === 'bottom') canvas.text(label, x, y + 17 + line * LINE_HEIGHT, { 'text-anchor': 'middle' });
    else if (label) canvas.text(label, x + 7 * outwards, y + 4.3, { 'text-anchor': side === 'left' ? 'end' : 'start' });
    return `M${x} ${y}${side === 'bottom' ? 'v4' : `h${4 * outwards}`}`;
  });
  if (marks.length > 0) canvas.add('path', { d: marks.join(''), stroke: canvas.theme.ink });
  drawAxisTitle(canvas, { left, top, width, height }, ruler, side);
}

export function drawAxisTitle(canvas: Canvas, { left, top, width, height }: Box, ruler: Ruler, side: Side): void {
  for (const [line, text] of ruler.title.entries()) {
    const fromLast = (ruler.title.length - 1 - line) * LINE_HEIGHT;
    if (side === 'bottom') canvas.label(text, left + width / 2, top + height + roomUnder(ruler) - 7 - fromLast);
    else {
      const x =
        side === 'left'
          ? left - roomFor(ruler) + FONT_SIZE + line * LINE_HEIGHT
          : left + width + roomFor(ruler) - 4 - fromLast;
      canvas.label(text, x, top + height / 2, -90);
    }
  }
}

export function drawFrame(canvas: Canvas, { left, top, width, height }: Box): void {
  canvas.add('rect', { x: left, y: top, width, height, fill: 'none', stroke: canvas.theme.ink });
}

/** Draws marks in a frame, and clips them to it. */
export function drawMarks(canvas: Canvas, frame: Box, x: Ruler, y: Ruler, marks: readonly Plot.Markish[]): void {
  const scale = ({ axis, domain }: Ruler): Plot.ScaleOptions => ({
    type: axis.log ? 'log' : 'linear',
    domain,
    axis: null,
  });
  const { width, height } = frame;
  const plot = Plot.plot({
    document: canvas.document,
    width,
    height,
    margin: 0,
    x: scale(x),
    y: scale(y),
    marks: [...marks],
  });
  const { root } = canvas.window(frame);
  for (const child of Array.from(plot.children)) {
    if (child.tagName.toLowerCase() === 'style') continue;
    // Plot shifts its marks by half a pixel, for sharp lines on a screen.
    child.removeAttribute('transform');
    root.appendChild(child);
  }
}

/** Where a value lies along a ruler, from 0 to 1. */
export function fractionAlong({ axis, domain: [low, high] }: Pick<Ruler, 'axis' | 'domain'>, value: number): number {
  return axis.log ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
}

/** The inverse of `fractionAlong`. */
export function valueAlong({ axis, domain: [low, high] }: Pick<Ruler, 'axis' | 'domain'>, fraction: number): number {
  return axis.log ? low * (high / low) ** fraction : low + fraction * (high - low);
}
