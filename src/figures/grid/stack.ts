import type { Slice } from '../../domain/grid/slice.js';
import { fitDomain } from '../draw/axes.js';
import { colourScale } from '../draw/colours.js';
import { extentsOf } from '../draw/map-panel.js';
import type { FigureSpec, MapPanel } from '../spec.js';
import { requireColourable, slicePanel, type Colouring, type SliceStyle } from './slice.js';

export interface Stacking {
  readonly stacked?: boolean | null;
}

export interface Layer {
  readonly title: string;
  readonly slice: Slice;
}

/** Slices side by side or in 3-D, on one colour scale, so that they can be compared. */
export function stackFigure(layers: readonly Layer[], style: SliceStyle & Stacking): FigureSpec {
  return layersFigure(
    layers.map(({ title, slice }) => ({ ...slicePanel(slice, style), title })),
    style,
  );
}

export function layersFigure(
  panels: readonly MapPanel[],
  style: Colouring & Stacking & { readonly title?: string },
): FigureSpec {
  const values = panels.flatMap((panel) => Array.from(panel.values, (value) => value ?? NaN));
  requireColourable(values, style);
  const { domain, isDiverging } = colourScale(panels[0].colour, values);
  const colour = { ...panels[0].colour, domain, diverging: isDiverging };
  const extents = panels.map(extentsOf);
  const [x, y] = (['x', 'y'] as const).map((key, side) => ({
    ...panels[0][key],
    domain: fitDomain(extents.map((each) => each[side])),
  }));
  return {
    title: style.title,
    layers: style.stacked ? 'stacked' : 'tiled',
    columns: panels.length === 4 ? 2 : 3,
    panels: panels.map((panel) => ({ ...panel, x, y, colour })),
  };
}
