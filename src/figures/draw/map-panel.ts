import type { MapPanel, Point, Samples } from '../spec.js';
import {
  drawAxis,
  drawFrame,
  fitDomain,
  fractionAlong,
  roomFor,
  roomUnder,
  rulerOf,
  type Domain,
  type Ruler,
} from './axes.js';
import { pathThrough, type Box, type Canvas } from './canvas.js';
import { barOf, colourScale, imageOf, levelOf, paletteOf, type ColourScale } from './colours.js';
import { contourLines, levelsOf } from './contours.js';
import type { PanelPlan, PanelView } from './panel-plan.js';
import { textWidth } from './theme.js';

const BAR_WIDTH = 10;
const BAR_GAP = 10;
export const SHORTEST_BAR = 110;

type Size = Pick<Box, 'width' | 'height'>;

export function pointAt({ origin, u, v }: Samples, i: number, j: number): Point {
  return [origin[0] + i * u[0] + j * v[0], origin[1] + i * u[1] + j * v[1]];
}

/** Each sample is drawn as the patch around it, so the map reaches half a step past the outer ones. */
export function extentsOf(panel: MapPanel): [Domain, Domain] {
  const corners = [-0.5, panel.shape[0] - 0.5].flatMap((i) =>
    [-0.5, panel.shape[1] - 0.5].map((j) => pointAt(panel, i, j)),
  );
  return [
    panel.x.domain ?? fitDomain([corners.map(([x]) => x)]),
    panel.y.domain ?? fitDomain([corners.map(([, y]) => y)]),
  ];
}

/** Its height over its width. */
export function aspectOf(panel: MapPanel): number {
  const [x, y] = extentsOf(panel);
  return (y[1] - y[0]) / (x[1] - x[0]);
}

/** From the upper left corner of a frame. */
export function pixelOf(point: Point, { width, height }: Size, [x, y]: readonly Ruler[]): Point {
  return [fractionAlong(x, point[0]) * width, (1 - fractionAlong(y, point[1])) * height];
}

/** Each level with black or white, whichever shows on its colour. */
function contourPens(scale: ColourScale): [level: number, stroke: string][] {
  const palette = paletteOf(scale);
  return levelsOf(scale).map((level) => {
    const [red, green, blue] = palette[levelOf(scale, level)];
    return [level, 0.3 * red + 0.59 * green + 0.11 * blue > 120 ? '#000000' : '#ffffff'];
  });
}

/** With its contours, into the window of its frame. Those under 0 are dashed. */
export function drawSamples(
  window: Canvas,
  size: Size,
  samples: Samples,
  scale: ColourScale,
  rulers: readonly Ruler[],
): void {
  const pixelAt = ([i, j]: Point): Point => pixelOf(pointAt(samples, i, j), size, rulers);
  const [corner, across, down] = [pixelAt([-0.5, -0.5]), pixelAt([-0.5, 0.5]), pixelAt([0.5, -0.5])];
  const matrix = [across[0] - corner[0], across[1] - corner[1], down[0] - corner[0], down[1] - corner[1], ...corner];
  const [height, width] = samples.shape;
  const href = imageOf(
    scale,
    width,
    Uint8Array.from(samples.values, (value) => levelOf(scale, value)),
  );
  const sharp = { 'image-rendering': 'optimizeSpeed', preserveAspectRatio: 'none' };
  window.add('image', { href, width, height, ...sharp, transform: `matrix(${matrix.join(' ')})` });
  for (const [level, stroke] of contourPens(scale)) {
    const d = contourLines(samples, level)
      .map((line) => pathThrough(line.map(pixelAt)))
      .join('');
    if (d)
      window.add('path', {
        d,
        stroke,
        fill: 'none',
        'stroke-width': 0.7,
        'stroke-dasharray': level < 0 ? '2.5 1.5' : undefined,
      });
  }
}

/** Into the window of its frame. */
export function drawPaths(window: Canvas, size: Size, { paths = [] }: MapPanel, rulers: readonly Ruler[]): void {
  for (const path of paths) {
    const d = pathThrough(path.map((point) => pixelOf(point, size, rulers)));
    window.add('path', { d, fill: 'none', stroke: 'black', 'stroke-width': 2.6 });
    window.add('path', { d, fill: 'none', stroke: 'white', 'stroke-width': 1.2 });
  }
}

/** `place` takes a pixel of the frame to the page. A label that would cover another, or leave the frame, moves or goes. */
export function drawMarkers(
  canvas: Canvas,
  size: Size,
  { markers = [] }: MapPanel,
  rulers: readonly Ruler[],
  place: (pixel: Point) => Point,
): void {
  const taken: (readonly [x: number, y: number, half: number])[] = [];
  for (const { at, label } of markers) {
    const [across, down] = pixelOf(at, size, rulers);
    if (!(across > -0.5 && across < size.width + 0.5 && down > -0.5 && down < size.height + 0.5)) continue;
    const [cx, cy] = place([across, down]);
    canvas.add('circle', { cx, cy, r: size.width < 140 ? 2 : 3, fill: 'white', stroke: 'black' });
    if (!label) continue;
    const half = 0.46 * textWidth(label) + 2;
    const [x, y] = [
      cx + Math.max(0, half - across) - Math.max(0, across + half - size.width),
      cy + (down < 16 ? 14 : -6),
    ];
    if (taken.some((other) => Math.abs(other[0] - x) < half + other[2] && Math.abs(other[1] - y) < 11)) continue;
    taken.push([x, y, half]);
    const font = { 'font-size': 11, 'text-anchor': 'middle' };
    canvas.text(label, x, y, {
      ...font,
      fill: 'none',
      stroke: 'white',
      'stroke-width': 2.4,
      'stroke-linejoin': 'round',
    });
    canvas.text(label, x, y, { ...font, fill: 'black' });
  }
}

/** All that lies in its frame. */
export function drawMap(
  canvas: Canvas,
  frame: Box,
  panel: MapPanel,
  scale: ColourScale,
  rulers: readonly Ruler[],
): void {
  const window = canvas.window(frame);
  drawSamples(window, frame, panel, scale, rulers);
  drawPaths(window, frame, panel, rulers);
  drawFrame(canvas, frame);
  drawMarkers(canvas, frame, panel, rulers, ([x, y]) => [frame.left + x, frame.top + y]);
}

/** The room that a colour bar takes beside its frame. */
export function roomForBar(ruler: Ruler): number {
  return BAR_GAP + BAR_WIDTH + roomFor(ruler);
}

/** A point at an end of the bar shows that values lie beyond it, and a line across it the level of a contour. */
export function drawBar(canvas: Canvas, frame: Box, scale: ColourScale, ruler: Ruler): void {
  const bar = { ...frame, left: frame.left + frame.width + BAR_GAP, width: BAR_WIDTH };
  canvas.add('image', {
    href: barOf(scale),
    x: bar.left,
    y: bar.top,
    width: bar.width,
    height: bar.height,
    preserveAspectRatio: 'none',
  });
  for (const [level, stroke] of contourPens(scale)) {
    const fraction = fractionAlong(scale, level);
    if (fraction > 0 && fraction < 1)
      canvas.add('path', {
        d: `M${bar.left} ${bar.top + (1 - fraction) * bar.height}h${BAR_WIDTH}`,
        stroke,
        'stroke-width': 0.7,
      });
  }
  drawFrame(canvas, bar);
  drawAxis(canvas, bar, ruler, 'right');
  const palette = paletteOf(scale);
  for (const [end, saturates] of scale.saturates.entries()) {
    const [y, tip] = end === 0 ? [bar.top + bar.height, 7] : [bar.top, -7];
    if (saturates)
      canvas.add('path', {
        d: `M${bar.left} ${y}l${BAR_WIDTH / 2} ${tip}l${BAR_WIDTH / 2} ${-tip}z`,
        fill: `rgb(${palette[levelOf(scale, scale.domain[end])].slice(0, 3).join()})`,
        stroke: canvas.theme.ink,
      });
  }
}

/** `width` is that of the panel with its axes, and `height` of its frame. */
export function planMapPanel(panel: MapPanel, width: number, height: number): PanelPlan {
  const [xDomain, yDomain] = extentsOf(panel);
  const aspect = aspectOf(panel);
  const scale = colourScale(panel.colour, panel.values);
  const likelyWidth = Math.min(Math.max(20, width - 130), height / aspect);
  const x = rulerOf(panel.x, xDomain, likelyWidth, true);
  const y = rulerOf(panel.y, yDomain, likelyWidth * aspect, false);
  const bar = rulerOf(panel.colour, scale.domain, Math.max(likelyWidth * aspect, SHORTEST_BAR), false);

  const draw = (canvas: Canvas, room: Box): PanelView => {
    const fitted = Math.min(room.width, room.height / aspect);
    const frame = {
      left: room.left + (room.width - fitted) / 2,
      top: room.top + (room.height - fitted * aspect) / 2,
      width: fitted,
      height: fitted * aspect,
    };
    drawMap(canvas, frame, panel, scale, [x, y]);
    drawAxis(canvas, frame, x, 'bottom');
    drawAxis(canvas, frame, y, 'left');
    const barHeight = Math.max(frame.height, Math.min(room.height, SHORTEST_BAR));
    drawBar(canvas, { ...frame, top: room.top + (room.height - barHeight) / 2, height: barHeight }, scale, bar);
    return { panel, frame, horizontal: x, vertical: y };
  };
  return { left: roomFor(y), right: roomForBar(bar), bottom: roomUnder(x), draw };
}
