import type { Panel, Series } from '../spec.js';
import { Canvas, legal } from './canvas.js';
import { textWidth, type Theme } from './theme.js';

export interface Pen {
  readonly colour: string;
  readonly dashes: string | undefined;
}

const ROW = 16;
const SWATCH = 20;
const GAP = 10;
const MAX_ENTRIES = 24;
/** Once the palette is used up, it starts again with another dash pattern. */
const DASHES = [undefined, '7 2', '2 2', '7 2 2 2'];

export function seriesOf(panel: Panel): Series[] {
  return panel.type === 'lines' ? [...panel.series, ...(panel.right?.series ?? [])] : [];
}

/** For each series of a panel: its own place, or that of its label. */
export function placesInPalette(series: readonly Series[]): number[] {
  const labels = [...new Set(series.map(({ label }) => label))];
  return series.map(({ colour, label }) => colour ?? labels.indexOf(label));
}

export function penOf({ style }: Series, place: number, { palette }: Theme): Pen {
  const dashes = style === 'dashed' ? '5 3' : DASHES[Math.floor(place / palette.length) % DASHES.length];
  return { colour: palette[place % palette.length], dashes };
}

export interface LegendEntry {
  readonly series: Series;
  readonly place: number;
}

/** One entry for each label of the panels. A lone label gets none, as the axis names it. */
export function entriesOf(panels: readonly Panel[], withHidden: boolean): LegendEntry[] {
  const entries = new Map<string, LegendEntry>();
  for (const all of panels.map(seriesOf)) {
    if (new Set(all.map(({ label }) => label).filter(Boolean)).size < 2) continue;
    const own = new Set(['']);
    for (const [at, place] of placesInPalette(all).entries()) {
      const series = all[at];
      const key = `${place} ${series.label}`;
      if (!own.has(series.label) && !entries.has(key) && (withHidden || !series.isHidden))
        entries.set(key, { series, place });
      own.add(series.label);
    }
  }
  return [...entries.values()];
}

export interface Legend {
  readonly width: number;
  readonly height: number;
  draw(canvas: Canvas, left: number, top: number): void;
}

/** The ends of a name are what tell runs apart. */
function shortened(label: string, width: number): string {
  let [text, kept] = [label, Math.min(label.length, 200)];
  while (textWidth(text) > width && kept-- > 4)
    text = `${label.slice(0, Math.floor(kept / 3))}…${label.slice(Math.floor(kept / 3) - kept)}`;
  return text;
}

function drawSwatch(canvas: Canvas, { series, place }: LegendEntry, x: number, y: number): void {
  const { colour, dashes } = penOf(series, place, canvas.theme);
  if (series.style !== 'points')
    canvas.add('path', { d: `M${x} ${y}h${SWATCH}`, stroke: colour, 'stroke-width': 2, 'stroke-dasharray': dashes });
  if (series.style?.endsWith('points')) canvas.add('circle', { cx: x + SWATCH / 2, cy: y, r: 3, fill: colour });
}

/** Sets the entries in the fewest rows that fit, with their columns lined up. */
export function planLegend(entries: readonly LegendEntry[], room: number): Legend {
  const texts = entries.slice(0, MAX_ENTRIES).map(({ series }) => shortened(series.label, room - SWATCH - 4));
  if (entries.length > MAX_ENTRIES) texts.push(`and ${entries.length - MAX_ENTRIES} more`);
  const needs = texts.map((text) => SWATCH + 4 + textWidth(text) + GAP);
  const startsOf = (count: number): number[] => {
    const starts = [0];
    for (let column = 0; column < count; column++)
      starts.push(starts[column] + Math.max(...needs.filter((_, at) => at % count === column)));
    return starts;
  };
  let columns = texts.length;
  while (columns > 1 && startsOf(columns)[columns] - GAP > room) columns--;
  const starts = startsOf(columns);
  const draw = (canvas: Canvas, left: number, top: number): void => {
    for (const [at, text] of texts.entries()) {
      const [x, y] = [left + starts[at % columns], top + Math.floor(at / columns) * ROW];
      const entry = at < MAX_ENTRIES ? entries[at] : undefined;
      const group = canvas.add('g', {
        'data-curve': entry && legal(entry.series.label),
        opacity: entry?.series.isHidden ? 0.35 : undefined,
      });
      const own = new Canvas(canvas.document, canvas.theme, group);
      own.add('rect', { x, y, width: needs[at] - GAP, height: ROW, fill: 'none' });
      own.text(text, x + SWATCH + 4, y + ROW / 2 + 4);
      if (entry) drawSwatch(own, entry, x, y + ROW / 2);
    }
  };
  return { width: starts[columns] - GAP, height: columns > 0 ? Math.ceil(texts.length / columns) * ROW : 0, draw };
}
