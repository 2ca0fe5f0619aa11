import type { Slice } from '../../domain/grid/slice.js';
import { colourScale } from '../draw/colours.js';
import type { FigureSpec } from '../spec.js';
import { colourAxisOf, requireColourable, slicePanel, type SliceStyle } from './slice.js';

export interface Layer {
  readonly title: string;
  readonly slice: Slice;
}

/** Slices side by side on one colour scale, so that they can be compared. */
export function stackFigure(layers: readonly Layer[], style: SliceStyle): FigureSpec {
  const values = layers.flatMap(({ slice }) => Array.from(slice.values));
  requireColourable(values, style);
  const own = colourAxisOf(style.quantity, style);
  const { domain, isDiverging } = colourScale(own, values);
  const colour = { ...own, domain, diverging: isDiverging };
  return {
    title: style.title,
    columns: layers.length === 4 ? 2 : 3,
    panels: layers.map(({ title, slice }) => ({ ...slicePanel(slice, style), title, colour })),
  };
}
