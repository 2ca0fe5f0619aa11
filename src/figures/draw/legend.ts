import type { Series } from '../spec.js';
import type { Canvas } from './canvas.js';
import { textWidth, type Theme } from './theme.js';

export interface Pen {
  readonly colour: string;
  readonly dashes: string | undefined;
}

export const LEGEND_ROW = 17;
const SWATCH = 22;
const MAX_ENTRIES = 24;
const LONGEST_LABEL = 44;
/** Once the palette is used up, it starts again with another dash pattern. */
const DASHES = [undefined, '7 2', '2 2', '7 2 2 2'];

/** The pen of each series: its own place in the palette, or that of its label. */
export function pensFor(series: readonly Series[], { palette }: Theme): Map<Series, Pen> {
  const labels = [...new Set(series.map(({ label }) => label))];
  return new Map(
    series.map((each) => {
      const place = each.colour ?? labels.indexOf(each.label);
      const dashes = each.style === 'dashed' ? '5 3' : DASHES[Math.floor(place / palette.length) % DASHES.length];
      return [each, { colour: palette[place % palette.length], dashes }];
    }),
  );
}

export interface LegendEntry {
  readonly series: Series | null;
  readonly text: string;
  readonly x: number;
  readonly row: number;
}

/** Flows one entry for each label into rows. A lone label gets none, as the axis names it. */
export function layOutLegend(series: readonly Series[], width: number): LegendEntry[] {
  const firsts = new Map<string, Series>();
  for (const each of series) if (each.label !== '' && !firsts.has(each.label)) firsts.set(each.label, each);
  if (firsts.size < 2) return [];
  const entries: [string, Series | null][] = [...firsts].slice(0, MAX_ENTRIES);
  if (firsts.size > MAX_ENTRIES) entries.push([`and ${firsts.size - MAX_ENTRIES} more`, null]);
  let [x, row] = [0, 0];
  return entries.map(([label, first]) => {
    const text = label.length > LONGEST_LABEL ? `…${label.slice(1 - LONGEST_LABEL)}` : label;
    const needed = SWATCH + 4 + textWidth(text);
    if (x > 0 && x + needed > width) [x, row] = [0, row + 1];
    const entry = { series: first, text, x, row };
    x += needed + 10;
    return entry;
  });
}

export function drawLegend(
  canvas: Canvas,
  entries: readonly LegendEntry[],
  pens: ReadonlyMap<Series, Pen>,
  left: number,
  bottom: number,
): void {
  const rows = (entries.at(-1)?.row ?? 0) + 1;
  for (const { series, text, x, row } of entries) {
    const y = bottom - (rows - row - 0.5) * LEGEND_ROW;
    canvas.text(text, left + x + SWATCH + 4, y + 4);
    if (!series) continue;
    const { colour, dashes } = pens.get(series)!;
    if (series.style !== 'points') {
      canvas.add('path', {
        d: `M${left + x} ${y}h${SWATCH}`,
        stroke: colour,
        'stroke-width': 2,
        'stroke-dasharray': dashes,
      });
    }
    if (series.style?.endsWith('points'))
      canvas.add('circle', { cx: left + x + SWATCH / 2, cy: y, r: 3, fill: colour });
  }
}
