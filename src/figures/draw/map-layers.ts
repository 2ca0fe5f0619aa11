// Maps of parallel planes, which have one pair of axes and one colour bar.

import type { MapPanel, Point } from '../spec.js';
import {
  drawAxis,
  drawAxisTitle,
  fractionAlong,
  roomFor,
  roomUnder,
  rulerOf,
  unlabelled,
  widestTick,
  type Ruler,
} from './axes.js';
import { pathThrough, type Canvas } from './canvas.js';
import { colourScale, type ColourScale } from './colours.js';
import {
  aspectOf,
  drawBar,
  drawMap,
  drawMarkers,
  drawSamples,
  extentsOf,
  roomForBar,
  SHORTEST_BAR,
} from './map-panel.js';
import type { Layout, PanelView } from './panel-plan.js';
import { LINE_HEIGHT, textWidth } from './theme.js';

const EDGE = 3;
const GAP = 12;
const TITLE = 20;
const NARROWEST_TILE = 100;
const LONGEST_BAR = 300;

/** Each panel has the limits of all, and the bar shows whether any has values beyond them. */
function sharedScale(panels: readonly MapPanel[]): ColourScale {
  const scale = colourScale(panels[0].colour, panels[0].values);
  const [low, high] = scale.domain;
  const has = (test: (value: number) => boolean): boolean =>
    panels.some(({ values }) => Array.from(values).some((value) => value !== null && test(value)));
  return { ...scale, saturates: [has((value) => value < low), has((value) => value > high)] };
}

/** Side by side, with labels on the outer axes only. */
export function layOutTiles(panels: readonly MapPanel[], mostColumns: number, width: number, wanted?: number): Layout {
  const [first] = panels;
  const [scale, aspect, [xDomain, yDomain]] = [sharedScale(panels), aspectOf(first), extentsOf(first)];
  const planFor = (
    side: number,
    rows: number,
  ): Record<'x' | 'y' | 'bar', Ruler> & Record<'length' | 'room', number> => {
    const length = Math.max(SHORTEST_BAR, Math.min(LONGEST_BAR, rows * (side * aspect + TITLE) - TITLE));
    const y = rulerOf(first.y, yDomain, side * aspect, false);
    const bar = rulerOf(first.colour, scale.domain, length, false);
    return {
      x: rulerOf(first.x, xDomain, side, true),
      y,
      bar,
      length,
      room: width - 2 * EDGE - roomFor(y) - roomForBar(bar),
    };
  };
  const fitting = Math.floor(
    (planFor(NARROWEST_TILE, 2).room + GAP) / (NARROWEST_TILE * Math.min(1, 1.5 / aspect) + GAP),
  );
  const columns = Math.max(1, Math.min(mostColumns, panels.length, fitting));
  const rows = Math.ceil(panels.length / columns);
  const tallest = wanted === undefined ? 400 : (wanted - 45) / rows - TITLE;
  const sideFor = (room: number): number => Math.max(10, Math.min((room + GAP) / columns - GAP, tallest / aspect));
  const { x, y, bar, length, room } = planFor(sideFor(planFor(NARROWEST_TILE, rows).room), rows);
  const side = sideFor(room);
  const [whole, tall] = [columns * (side + GAP) - GAP, rows * (side * aspect + TITLE) - TITLE];
  const left = EDGE + roomFor(y) + (room - whole) / 2;

  const draw = (canvas: Canvas, start: number): PanelView[] => {
    const all = { left, top: start + TITLE + Math.max(0, length - tall) / 2, width: whole, height: tall };
    drawAxisTitle(canvas, all, x, 'bottom');
    drawAxisTitle(canvas, all, y, 'left');
    drawBar(canvas, { ...all, top: all.top + (tall - length) / 2, height: length }, scale, bar);
    return panels.map((panel, at) => {
      const [row, column] = [Math.floor(at / columns), at % columns];
      const frame = {
        left: left + column * (side + GAP),
        top: all.top + row * (side * aspect + TITLE),
        width: side,
        height: side * aspect,
      };
      drawMap(canvas, frame, panel, scale, [x, y]);
      // The last label of one tile would run into the first of the next.
      const isCrowded = (tick: (typeof x.ticks)[number]): boolean =>
        column < columns - 1 &&
        side * (1 - fractionAlong(x, tick.at) + fractionAlong(x, x.ticks[0].at)) + GAP <
          textWidth(`${tick.label}  ${x.ticks[0].label}`) / 2;
      const ticks = x.ticks.map((tick) => (isCrowded(tick) ? { ...tick, label: '' } : tick));
      drawAxis(canvas, frame, at + columns >= panels.length ? { ...x, ticks, title: [] } : unlabelled(x), 'bottom');
      drawAxis(canvas, frame, column === 0 ? { ...y, title: [] } : unlabelled(y), 'left');
      const size = Math.min(12, (12 * (side + GAP - 4)) / textWidth(panel.title || ' '));
      canvas.text(panel.title ?? '', frame.left + side / 2, frame.top - 5, {
        'text-anchor': 'middle',
        'font-size': size,
      });
      return { panel, frame, horizontal: x, vertical: y };
    });
  };
  return { height: TITLE + Math.max(tall, length) + roomUnder(x), draw };
}

/** Where the far edge of a layer lies from its near edge, as shares of its depth. */
const RECEDING: Point = [0.45, 0.34];
/** Between one layer and the next, so that none hides a part of another. */
const CLEARANCE = 5;

/** One above another in an oblique view, the first lowest. Their spacing is not to scale. */
export function layOutStack(panels: readonly MapPanel[], width: number, wanted?: number): Layout {
  const [first] = panels;
  const [scale, aspect, [xDomain, yDomain]] = [sharedScale(panels), aspectOf(first), extentsOf(first)];
  const labels = Math.max(...panels.map(({ title }) => textWidth(title ?? ''))) + 8;
  const room = width - 2 * EDGE - labels - roomForBar(rulerOf(first.colour, scale.domain, 200, false)) - 12;
  const deepest = wanted === undefined ? 130 : (wanted - 55) / panels.length - CLEARANCE;
  const side = Math.max(10, Math.min(room / (1 + aspect * RECEDING[0]), deepest / (aspect * RECEDING[1])));
  const [shift, rise] = RECEDING.map((share) => share * aspect * side);
  const tall = panels.length * (rise + CLEARANCE) - CLEARANCE;
  const x = rulerOf(first.x, xDomain, side, true);
  const y = rulerOf(first.y, yDomain, rise, false);
  // The bar stands above the labels of the lowest layer's receding axis.
  const length = Math.max(SHORTEST_BAR, Math.min(LONGEST_BAR, tall - rise - 20));
  const bar = rulerOf(first.colour, scale.domain, length, false);
  const left = EDGE + labels + (room - side - shift) / 2;
  const height = 10 + Math.max(tall, length + rise + 20);

  const draw = (canvas: Canvas, start: number): PanelView[] => {
    const [size, base] = [{ width: side, height: side * aspect }, start + height];
    const placeOn =
      (layer: number) =>
      ([across, down]: Point): Point => {
        const depth = 1 - down / size.height;
        return [left + across + depth * shift, base - layer * (rise + CLEARANCE) - depth * rise];
      };
    const corners: Point[] = [
      [0, 0],
      [side, 0],
      [side, size.height],
      [0, size.height],
    ];
    const posts = corners.map((corner) => pathThrough([0, panels.length - 1].map((layer) => placeOn(layer)(corner))));
    canvas.add('path', {
      d: posts.join(''),
      stroke: canvas.theme.faint,
      'stroke-width': 0.7,
      'stroke-dasharray': '2 2',
    });
    for (const [layer, panel] of panels.entries()) {
      const place = placeOn(layer);
      const group = canvas.add('g', {
        transform: `matrix(1 0 ${-RECEDING[0]} ${RECEDING[1]} ${place([0, 0]).join(' ')})`,
      });
      drawSamples(canvas.window({ left: 0, top: 0, ...size }, group), size, panel, scale, [x, y]);
      canvas.add('path', {
        d: `${pathThrough(corners.map(place))}z`,
        fill: 'none',
        stroke: canvas.theme.ink,
        'stroke-width': 0.8,
      });
      drawMarkers(canvas, size, { ...panel, markers: panel.markers?.map(({ at }) => ({ at })) }, [x, y], place);
      canvas.text(panel.title ?? '', left - 6, place([0, size.height])[1], { 'text-anchor': 'end' });
    }
    drawAxis(canvas, { left, top: base, width: side, height: 0 }, x, 'bottom');
    for (const { at, label } of y.ticks) {
      const [across, down] = placeOn(0)([side, (1 - fractionAlong(y, at)) * size.height]);
      canvas.add('path', { d: `M${across} ${down}h5`, stroke: canvas.theme.ink });
      canvas.text(label, across + 9, down + 5);
    }
    for (const [line, text] of y.title.entries())
      canvas.label(
        text,
        left + side + shift / 2 + widestTick(y.ticks) + 28,
        base - rise / 2 + 12 + line * LINE_HEIGHT,
        0,
        { 'text-anchor': 'start' },
      );
    drawBar(
      canvas,
      { left, top: start + 10 + (height - 30 - rise - length) / 2, width: side + shift + 6, height: length },
      scale,
      bar,
    );
    return [];
  };
  return { height: height + roomUnder(x), draw };
}
