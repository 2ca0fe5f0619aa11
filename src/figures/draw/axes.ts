import * as Plot from '@observablehq/plot';
import { axisTitle } from '../labels.js';
import type { Axis, Values } from '../spec.js';
import { legal, type Box, type Canvas } from './canvas.js';
import { FONT_FAMILY, FONT_SIZE, textWidth } from './theme.js';

export type Domain = readonly [number, number];
export type Side = 'bottom' | 'left' | 'right';

/** An axis with its range and ticks settled. */
export interface Ruler {
  readonly axis: Axis;
  readonly domain: Domain;
  readonly ticks: readonly { readonly at: number; readonly label: string }[];
}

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
function linearTicks([low, high]: Domain, count: number): Ruler['ticks'] {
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

function logTicks(domain: Domain, count: number): Ruler['ticks'] {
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
  if (axis.ticks)
    return { axis, domain, ticks: axis.ticks.filter(({ at }) => at >= domain[0] - 1e-9 && at <= domain[1] + 1e-9) };
  const ticksFor = (spacing: number): Ruler['ticks'] =>
    (axis.log ? logTicks : linearTicks)(domain, Math.max(2, pixels / spacing));
  return { axis, domain, ticks: ticksFor(isHorizontal ? Math.max(70, 1.9 * widestTick(ticksFor(70))) : 48) };
}

function widestTick(ticks: Ruler['ticks']): number {
  return Math.max(0, ...ticks.map(({ label }) => textWidth(label)));
}

/** The room that an upright axis takes beside its frame: ticks, their labels and its title. */
export function roomFor({ ticks }: Ruler): number {
  return widestTick(ticks) + 2 * FONT_SIZE + 8;
}

/** Draws marks in a frame. An axis is drawn on each side that has a ruler in `sides`. */
export function plotInFrame(
  canvas: Canvas,
  frame: Box,
  x: Ruler,
  y: Ruler,
  sides: readonly Side[],
  marks: readonly Plot.Markish[],
): void {
  const scale = ({ axis, domain }: Ruler): Plot.ScaleOptions => ({
    type: axis.log ? 'log' : 'linear',
    domain,
    axis: null,
  });
  const axes = sides.map((anchor) => {
    const { ticks } = anchor === 'bottom' ? x : y;
    const options = {
      label: null,
      tickSize: 4,
      ticks: ticks.map(({ at }) => at),
      text: (_: unknown, at: number) => legal(ticks[at].label),
    };
    return anchor === 'bottom' ? Plot.axisX({ ...options, anchor }) : Plot.axisY({ ...options, anchor });
  });
  const plot = Plot.plot({
    document: canvas.document,
    width: frame.left + frame.width,
    height: frame.top + frame.height,
    marginLeft: frame.left,
    marginTop: frame.top,
    marginRight: 0,
    marginBottom: 0,
    x: scale(x),
    y: scale(y),
    marks: [...marks, ...axes, Plot.frame()],
  });
  const group = canvas.add('g', {
    fill: canvas.theme.ink,
    color: canvas.theme.ink,
    'text-anchor': 'middle',
    'font-family': FONT_FAMILY,
  });
  for (const child of Array.from(plot.children)) if (child.tagName.toLowerCase() !== 'style') group.appendChild(child);
  const middle = frame.top + frame.height / 2;
  if (sides.includes('bottom'))
    canvas.label(axisTitle(x.axis), frame.left + frame.width / 2, frame.top + frame.height + 36);
  if (sides.includes('left')) canvas.label(axisTitle(y.axis), frame.left - roomFor(y) + FONT_SIZE + 2, middle, -90);
  if (sides.includes('right')) canvas.label(axisTitle(y.axis), frame.left + frame.width + roomFor(y) - 6, middle, -90);
}

/** Where a value lies along a ruler, from 0 to 1. */
export function fractionAlong({ axis, domain: [low, high] }: Pick<Ruler, 'axis' | 'domain'>, value: number): number {
  return axis.log ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
}
