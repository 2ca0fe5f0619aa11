// The strip under a picture: the directions of the axes, a key to the colours, and the colour bar.
import { cross, dot, unit, type Vector } from '../geometry/vector.js';
import { colourOn, cssOf, mix, type ColourScale } from './colours.js';
import type { Orientation } from './orientation.js';
import type { LegendEntry, Shapes } from './shapes.js';

export const FONT = '14px Helvetica, Arial, sans-serif';

const AXES_SIDE = 68;
const ROW = 22;
const MARK = 20;
const GAP = 14;
const BAR = 90;
const CARTESIAN = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

type Context = CanvasRenderingContext2D;

interface Item {
  readonly width: number;
  /** From the origin rightwards. */
  readonly draw: () => void;
}

function drawMark(context: Context, { mark, colour }: LegendEntry): void {
  context.save();
  Object.assign(context, { fillStyle: cssOf(colour), strokeStyle: cssOf(mix(colour, 0, 0.4)), lineWidth: 1 });
  const outline = {
    ball: 'M1 0a7 7 0 1 0 14 0a7 7 0 1 0 -14 0',
    arrow: 'M0 -2h8v-4l8 6l-8 6v-4h-8z',
    surface: 'M2 -6h12v12h-12z',
    none: '',
  }[mark];
  context.fill(new Path2D(outline));
  context.stroke(new Path2D(outline));
  context.restore();
}

function entryItem(context: Context, entry: LegendEntry): Item {
  const indent = entry.mark === 'none' ? 0 : MARK;
  return {
    width: indent + context.measureText(entry.label).width,
    draw() {
      drawMark(context, entry);
      context.fillText(entry.label, indent, 1);
    },
  };
}

export function endsOf({ max, isDiverging }: ColourScale): [string, string] {
  const text = String(Number(max.toPrecision(3)));
  return [isDiverging ? `−${text}` : '0', text];
}

function barItems(context: Context, scale: ColourScale): Item[] {
  const [low, high] = endsOf(scale);
  const start = context.measureText(low).width + 5;
  const drawBar = () => {
    context.fillText(low, 0, 1);
    context.fillText(high, start + BAR + 5, 1);
    const gradient = context.createLinearGradient(start, 0, start + BAR, 0);
    for (let step = 0; step <= 8; step++)
      gradient.addColorStop(
        step / 8,
        cssOf(colourOn(scale, scale.max * (scale.isDiverging ? step / 4 - 1 : step / 8))),
      );
    Object.assign(context, { fillStyle: gradient }).fillRect(start, -6, BAR, 12);
  };
  return [
    { width: context.measureText(scale.label).width, draw: () => context.fillText(scale.label, 0, 1) },
    { width: start + BAR + 5 + context.measureText(high).width, draw: drawBar },
  ];
}

function drawAxes(context: Context, vectors: readonly Vector[], names: string, { right, up }: Orientation): void {
  Object.assign(context, { textAlign: 'center', lineWidth: 1.4, lineCap: 'round', font: `italic ${FONT}` });
  for (const [at, vector] of vectors.map(unit).entries()) {
    const [x, y] = [dot(vector, right), -dot(vector, up)];
    // An axis that points at the viewer has no direction in the picture.
    if (Math.abs(dot(vector, cross(right, up))) > 0.95) continue;
    context.stroke(new Path2D(`M0 0L${18 * x} ${18 * y}`));
    const reach = 18 + 8 / Math.hypot(x, y);
    context.fillText(names[at], reach * x, reach * y);
  }
}

/** Lays the legend out in a strip of this width. `draw` puts its top left at the context's origin. */
export function legendOf(context: Context, shapes: Shapes, width: number) {
  context.font = FONT;
  const items = [
    ...shapes.legend.map((entry) => entryItem(context, entry)),
    ...(shapes.colourScale ? barItems(context, shapes.colourScale) : []),
  ];
  const start = AXES_SIDE + 12;
  let [x, row] = [start, 0];
  const placed = items.map((item) => {
    if (x > start && x + item.width > width - 4) [x, row] = [start, row + 1];
    x += item.width + GAP;
    return { item, x: x - item.width - GAP, row };
  });
  const height = Math.max(AXES_SIDE, ROW * (row + 1) + 8);
  const draw = (orientation: Orientation, ink: string): void => {
    const at = (left: number, top: number, drawPart: () => void) => {
      context.save();
      Object.assign(context, { font: FONT, textBaseline: 'middle', fillStyle: ink, strokeStyle: ink }).translate(
        left,
        top,
      );
      drawPart();
      context.restore();
    };
    at(AXES_SIDE / 2 + 2, height / 2, () =>
      drawAxes(context, shapes.axes ?? CARTESIAN, shapes.axes ? 'abc' : 'xyz', orientation),
    );
    for (const each of placed) at(each.x, height / 2 + ROW * (each.row - row / 2), each.item.draw);
  };
  return { height, draw };
}
