import * as Plot from '@observablehq/plot';
import { encode } from 'fast-png';
import type { ColourAxis, ColourMap, Values } from '../spec.js';
import { fitDomain, fractionAlong, isDrawable, type Domain } from './axes.js';
import { LIGHT } from './theme.js';

const LEVELS = 255;
const BLANK = 255;
const DECADES = 6;
/** A density dips this share of its peak under 0 by rounding alone, and is not signed for that. */
const NOISE = 1e-3;

export interface ColourScale {
  readonly axis: ColourAxis;
  readonly domain: Domain;
  readonly isDiverging: boolean;
  /** Whether values lie beyond each end. */
  readonly saturates: readonly [boolean, boolean];
}

export function colourScale(axis: ColourAxis, values: Values): ColourScale {
  const [least, most] = fitDomain([values], axis.log);
  const size = Math.max(-least, most);
  const isDiverging = !axis.log && (axis.diverging ?? Math.min(-least, most) > NOISE * size);
  const cap = axis.cap ?? Infinity;
  const high = axis.cap ?? (isDiverging ? size : most);
  const low = axis.log ? Math.max(least, high / 10 ** DECADES) : isDiverging ? -high : Math.max(least, -cap);
  const domain: Domain = axis.domain ?? [low < high ? low : axis.log ? high / 10 : 0, high];
  return { axis, domain, isDiverging, saturates: [least < domain[0], most > domain[1]] };
}

/** Red, green and blue from 0 to 255, of `#rrggbb` or `rgb(r, g, b)`. */
export function channelsOf(css: string): number[] {
  return css.startsWith('#') ? css.match(/\w\w/g)!.map((pair) => parseInt(pair, 16)) : css.match(/\d+/g)!.map(Number);
}

/** The blue and the red are those of spin down and spin up in curves and arrows. */
const BLUE_RED = ['#003f66', LIGHT.palette[0], '#8cc0de', '#f7f7f7', '#f0b287', LIGHT.palette[1], '#802b00'];

function schemeOf(map: ColourMap): Plot.ScaleOptions {
  if (map === 'BLUE_RED') return { range: BLUE_RED, domain: BLUE_RED.map((_, at) => at / (BLUE_RED.length - 1)) };
  return { scheme: map === 'PURPLE_GREEN' ? 'prgn' : (map.toLowerCase() as Plot.ColorScheme), domain: [0, 1] };
}

/** The colour of each level. A diverging scale keeps its middle colour for 0, whatever its limits. */
export function paletteOf({ axis, isDiverging, domain: [low, high] }: ColourScale): number[][] {
  const map = axis.map ?? (isDiverging ? 'BLUE_RED' : 'VIRIDIS');
  const isCentred = isDiverging && (map === 'BLUE_RED' || map === 'PURPLE_GREEN');
  const scale = Plot.scale({ color: { type: 'linear', ...schemeOf(map) } });
  const colours = Array.from({ length: LEVELS }, (_, level) => {
    const share = level / (LEVELS - 1);
    const place = isCentred ? 0.5 + (low + share * (high - low)) / (2 * Math.max(-low, high)) : share;
    return channelsOf(scale.apply(place) as string);
  });
  return [...colours.map((colour) => [...colour, 255]), [0, 0, 0, 0]];
}

/** On a logarithmic scale, what is not above 0 gets the lowest colour. */
export function levelOf(scale: ColourScale, value: number | null): number {
  if (!isDrawable(value)) return BLANK;
  return isDrawable(value, scale.axis.log)
    ? Math.round((LEVELS - 1) * Math.min(1, Math.max(0, fractionAlong(scale, value))))
    : 0;
}

/** A PNG as a data URL, from the level of each pixel, row by row. */
export function imageOf(scale: ColourScale, width: number, levels: Uint8Array): string {
  const palette = paletteOf(scale);
  const data = new Uint8Array(4 * levels.length);
  for (const [at, level] of levels.entries()) data.set(palette[level], 4 * at);
  let binary = '';
  for (const byte of encode({ width, height: levels.length / width, data })) binary += String.fromCharCode(byte);
  return `data:image/png;base64,${btoa(binary)}`;
}

export function barOf(scale: ColourScale): string {
  return imageOf(
    scale,
    1,
    Uint8Array.from({ length: LEVELS }, (_, row) => LEVELS - 1 - row),
  );
}
