import type { FigureSpec, MapPanel, Page } from '../spec.js';
import { Canvas, createElement, legal } from './canvas.js';
import { layOutStack, layOutTiles } from './map-layers.js';
import { columnsOf, layOutGrid } from './panel-grid.js';
import type { Layout, PanelView } from './panel-plan.js';
import { FONT_FAMILY, FONT_SIZE, LIGHT, LINE_HEIGHT, textWidth, wrapped, type Theme } from './theme.js';

/** What the figure's own `page` gives goes before these. */
export interface DrawOptions extends Pick<Page, 'width' | 'height'> {
  readonly document: Document;
  readonly theme?: Theme;
  /** For a figure on a screen, whose legend also lists the curves that are hidden. */
  readonly onDrawn?: (views: readonly PanelView[]) => void;
}

const POINTS_PER_PIXEL = 0.75;
const PRINTED_FONT_SIZE = 8;

function usualWidth(spec: FigureSpec): number {
  const columns = spec.layers === 'stacked' ? 1 : columnsOf(spec);
  const weight = spec.panels.slice(0, columns).reduce((sum, panel) => sum + (panel.weight ?? 1), 0);
  return columns === 1 ? 560 : Math.min(1600, Math.max(640, (spec.layers ? 290 : 430) * weight));
}

function layOut(spec: FigureSpec, width: number, height: number | undefined, withHidden: boolean): Layout {
  const maps = spec.panels as readonly MapPanel[];
  if (spec.layers === 'stacked') return layOutStack(maps, width, height);
  if (spec.layers === 'tiled') return layOutTiles(maps, columnsOf(spec), width, height);
  return layOutGrid(spec, width, height, withHidden);
}

/** Draws a figure as an SVG element of `document`. It is laid out for one size of font, and then scaled. */
export function drawFigure(spec: FigureSpec, options: DrawOptions): Element {
  const { document, theme: usual = LIGHT, onDrawn } = options;
  const { page = {} } = spec;
  const fontSize = page.fontSize ?? (page.isPrinted ? PRINTED_FONT_SIZE : FONT_SIZE * POINTS_PER_PIXEL);
  const zoom = fontSize / POINTS_PER_PIXEL / FONT_SIZE;
  const width = (page.width ?? options.width ?? usualWidth(spec)) / zoom;
  const wanted = page.height ?? (page.width ? undefined : options.height);
  const title = wrapped(spec.title ?? '', width - 12);
  const head = title.length > 0 ? title.length * LINE_HEIGHT + 4 : 0;
  const layout = layOut(spec, width, wanted && wanted / zoom - head, onDrawn !== undefined);
  const height = page.height ? page.height / zoom : Math.ceil(head + layout.height);
  // Where a height leaves too little room, the whole figure shrinks to fit it.
  const shrink = Math.max(1, (head + layout.height - 2) / height);

  const root = createElement(document, 'svg', {
    width: Number((width * zoom).toFixed(3)),
    height: Number((height * zoom).toFixed(3)),
    viewBox: `${((1 - shrink) * width) / 2} 0 ${width * shrink} ${height * shrink}`,
    role: onDrawn ? 'group' : 'img',
    'font-family': FONT_FAMILY,
    'font-size': FONT_SIZE,
  });
  const theme = { ...usual, palette: usual.palette.map((colour, place) => spec.palette?.[place] ?? colour) };
  const canvas = new Canvas(document, theme, root);
  const name = legal(spec.title || spec.panels.map(({ x, y }) => `${y.label} against ${x.label}`).join('; '));
  // A browser would show a title beside the pointer, over the values there.
  if (onDrawn) root.setAttribute('aria-label', name);
  else canvas.add('title', {}).textContent = name;
  canvas.add('rect', {
    x: ((1 - shrink) * width) / 2,
    width: width * shrink,
    height: height * shrink,
    fill: theme.background,
  });
  for (const [line, text] of title.entries())
    canvas.text(text, width / 2, (line + 1) * LINE_HEIGHT, {
      'text-anchor': 'middle',
      'font-size': FONT_SIZE * Math.min(1, (width - 6) / textWidth(text)),
    });
  const views = layout.draw(canvas, head);
  onDrawn?.(views);
  return root;
}
