import * as Plot from '@observablehq/plot';
import type { MapPanel, Point, Samples } from '../spec.js';
import { fitDomain, fractionAlong, plotInFrame, roomFor, rulerOf, type Domain, type Ruler } from './axes.js';
import { legal, type Box, type Canvas } from './canvas.js';
import { barOf, colourScale, imageOf, levelOf, type ColourScale } from './colours.js';
import type { PanelPlan } from './panel-plan.js';

const BAR_WIDTH = 13;
const BAR_GAP = 14;

function pointAt({ origin, u, v }: Samples, i: number, j: number): Point {
  return [origin[0] + i * u[0] + j * v[0], origin[1] + i * u[1] + j * v[1]];
}

/** Each sample is drawn as the patch around it, so the map reaches half a step past the outer ones. */
function extents(panel: MapPanel): [Domain, Domain] {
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
  const [x, y] = extents(panel);
  return (y[1] - y[0]) / (x[1] - x[0]);
}

export function drawSamples(
  canvas: Canvas,
  frame: Box,
  panel: Samples,
  scale: ColourScale,
  [x, y]: readonly Ruler[],
): void {
  const pixelAt = (i: number, j: number): Point => {
    const point = pointAt(panel, i - 0.5, j - 0.5);
    return [fractionAlong(x, point[0]) * frame.width, (1 - fractionAlong(y, point[1])) * frame.height];
  };
  const [corner, across, down] = [pixelAt(0, 0), pixelAt(0, 1), pixelAt(1, 0)];
  const matrix = [across[0] - corner[0], across[1] - corner[1], down[0] - corner[0], down[1] - corner[1], ...corner];
  const [height, width] = panel.shape;
  const href = imageOf(
    scale,
    width,
    Uint8Array.from(panel.values, (value) => levelOf(scale, value)),
  );
  const window = canvas.add('svg', {
    x: frame.left,
    y: frame.top,
    width: frame.width,
    height: frame.height,
    overflow: 'hidden',
  });
  const sharp = { 'image-rendering': 'optimizeSpeed', preserveAspectRatio: 'none' };
  canvas.add('image', { href, width, height, ...sharp, transform: `matrix(${matrix.join(' ')})` }, window);
}

function overlays({ markers = [], paths = [] }: MapPanel): Plot.Markish[] {
  const place = { x: markers.map(({ at }) => at[0]), y: markers.map(({ at }) => at[1]) };
  const labels = markers.map(({ label }) => legal(label ?? ''));
  return [
    ...paths.flatMap((path) => [
      Plot.line(path, { stroke: 'black', strokeWidth: 2.6, clip: true }),
      Plot.line(path, { stroke: 'white', strokeWidth: 1.2, clip: true }),
    ]),
    Plot.dot(markers, { ...place, r: 3, fill: 'white', stroke: 'black', strokeWidth: 1, clip: true }),
    Plot.text(markers, {
      ...place,
      text: labels,
      dy: -11,
      fontSize: 11,
      fill: 'white',
      stroke: 'black',
      strokeWidth: 2.5,
      clip: true,
    }),
  ];
}

/** The room that a colour bar takes beside its frame. */
export function roomForBar(ruler: Ruler): number {
  return BAR_GAP + BAR_WIDTH + roomFor(ruler) + 6;
}

/** A point at an end of the bar shows that values lie beyond it. */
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
  plotInFrame(canvas, bar, { axis: { label: '' }, domain: [0, 1], ticks: [] }, ruler, ['right'], []);
  for (const [end, saturates] of scale.saturates.entries()) {
    const [y, tip] = end === 0 ? [bar.top + bar.height, 7] : [bar.top, -7];
    if (saturates)
      canvas.add('path', {
        d: `M${bar.left} ${y}l${BAR_WIDTH / 2} ${tip}l${BAR_WIDTH / 2} ${-tip}z`,
        fill: canvas.theme.ink,
      });
  }
}

export function planMapPanel(panel: MapPanel, width: number, height: number): PanelPlan {
  const [xDomain, yDomain] = extents(panel);
  const aspect = aspectOf(panel);
  const scale = colourScale(panel.colour, panel.values);
  const likelyWidth = Math.min(0.7 * width, height / aspect);
  const x = rulerOf(panel.x, xDomain, likelyWidth, true);
  const y = rulerOf(panel.y, yDomain, likelyWidth * aspect, false);
  const bar = rulerOf(panel.colour, scale.domain, Math.max(likelyWidth * aspect, 140), false);

  const draw = (canvas: Canvas, room: Box): Box => {
    const fitted = Math.min(room.width, room.height / aspect);
    const frame = {
      left: room.left + (room.width - fitted) / 2,
      top: room.top + (room.height - fitted * aspect) / 2,
      width: fitted,
      height: fitted * aspect,
    };
    drawSamples(canvas, frame, panel, scale, [x, y]);
    plotInFrame(canvas, frame, x, y, ['bottom', 'left'], overlays(panel));
    const barHeight = Math.max(frame.height, Math.min(room.height, 140));
    drawBar(canvas, { ...frame, top: room.top + (room.height - barHeight) / 2, height: barHeight }, scale, bar);
    return frame;
  };
  return { left: roomFor(y), right: roomForBar(bar), top: 0, draw };
}
