// Markers with a size or a colour for each point.

import * as Plot from '@observablehq/plot';
import type { LinePanel, Series } from '../spec.js';
import { channelsOf, colourScale, levelOf, paletteOf, type ColourScale } from './colours.js';
import type { Theme } from './theme.js';

const FULL_RADIUS = 5.5;
const PLAIN_RADIUS = 2.6;
/** A smaller marker cannot be seen, and is left out. */
const MIN_RADIUS = 0.3;

export function hasOwnMarkers({ sizes, shades, mix }: Series): boolean {
  return Boolean(sizes ?? shades ?? mix);
}

export function scaleOfPanel({ colour, samples, series }: LinePanel): ColourScale | null {
  if (!colour) return null;
  return colourScale(colour, samples?.values ?? series.flatMap(({ shades }) => Array.from(shades ?? [])));
}

const css = ([red, green, blue]: readonly number[]): string => `rgb(${red},${green},${blue})`;

/** Null where the series has one colour. What a mix lacks of a total weight of 1 is grey. */
function fillOf({ shades, mix }: Series, theme: Theme, scale: ColourScale | null): ((at: number) => string) | null {
  if (shades && scale) {
    const palette = paletteOf(scale);
    return (at) => css(palette[levelOf(scale, shades[at])]);
  }
  if (!mix) return null;
  const colours = [...mix.map(({ colour }) => theme.palette[colour % theme.palette.length]), theme.faint].map(
    channelsOf,
  );
  return (at) => {
    const weights = mix.map((part) => Math.max(0, part.weights[at] || 0));
    const sum = weights.reduce((total, weight) => total + weight, 0);
    const shares = [...weights, Math.max(0, 1 - sum)].map((weight) => weight / Math.max(1, sum));
    return css(
      [0, 1, 2].map((channel) =>
        Math.round(shares.reduce((total, share, part) => total + share * colours[part][channel], 0)),
      ),
    );
  };
}

export function markersOf(
  series: Series,
  { x, y }: { readonly x: Float64Array; readonly y: Float64Array },
  colour: string,
  theme: Theme,
  scale: ColourScale | null,
): Plot.Markish {
  const { sizes, shades } = series;
  const radii = x.map((_, at) => (sizes ? FULL_RADIUS * Math.sqrt(sizes[at] ?? 0) : PLAIN_RADIUS));
  const shown = [...x.keys()].filter((at) => radii[at] >= MIN_RADIUS && (!shades || Number.isFinite(shades[at])));
  const fill = fillOf(series, theme, scale);
  return Plot.dot(shown, {
    x: (at: number) => x[at],
    y: (at: number) => y[at],
    r: { value: (at: number) => Number(radii[at].toFixed(2)), scale: null },
    fill: fill ? { value: fill, scale: null } : colour,
    fillOpacity: sizes ? 0.65 : 1,
  });
}
