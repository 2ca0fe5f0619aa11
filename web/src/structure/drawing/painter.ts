import { dot } from '../geometry/vector.js';
import { extentOf, moved, projectionOf, scaleOf, type Camera, type Size } from './camera.js';
import { cssOf } from './colours.js';
import { FONT, legendOf } from './legend.js';
import { Raster } from './raster.js';
import type { Shapes } from './shapes.js';

const THEMES = {
  light: { background: 0xffffff, ink: '#1c2128' },
  dark: { background: 0x171b21, ink: '#dfe3e8' },
};
const PICKED = '#f2b500';

/** A saved picture is 85 mm wide at 600 dots an inch, and its lettering then has 9 points. */
const SAVED = { width: 376, density: 2008 / 376, maxHeight: 480, margin: 6 };

export interface Picture {
  readonly shapes: Shapes;
  readonly camera: Camera;
  readonly theme: keyof typeof THEMES;
  /** Texts on some of the balls. */
  readonly flags?: readonly { readonly ball: number; readonly text: string }[];
}

/** Draws a picture on a canvas, with its legend under it. Sizes are in CSS pixels. */
export class Painter {
  readonly #context: CanvasRenderingContext2D;
  /** By density, since drafts and full pictures take turns. */
  readonly #rasters = new Map<number, Raster>();

  constructor(private readonly canvas: HTMLCanvasElement) {
    this.#context = canvas.getContext('2d')!;
  }

  /** What the legend leaves of a canvas of this size. */
  viewIn(shapes: Shapes, { width, height }: Size): Size {
    return { width: Math.max(1, width), height: Math.max(1, height - legendOf(this.#context, shapes, width).height) };
  }

  paint({ shapes, camera, theme, flags = [] }: Picture, view: Size, density: number): void {
    const context = this.#context;
    const { background, ink } = THEMES[theme];
    const [width, height] = [view.width, view.height].map((side) => Math.max(1, Math.round(density * side)));
    let raster = this.#rasters.get(density);
    if (raster?.width !== width || raster.height !== height)
      this.#rasters.set(density, (raster = new Raster(width, height)));
    raster.draw(shapes, camera, background, 1.2 * density);

    const legend = legendOf(context, shapes, view.width);
    Object.assign(this.canvas, { width, height: height + Math.round(density * legend.height) });
    Object.assign(context, { fillStyle: cssOf(background) }).fillRect(0, height, width, this.canvas.height);
    context.putImageData(new ImageData(raster.pixels, width, height), 0, 0);
    context.scale(density, density);
    context.save();
    Object.assign(context, {
      font: FONT,
      textAlign: 'center',
      textBaseline: 'middle',
      strokeStyle: PICKED,
      lineWidth: 3,
    });
    for (const { ball, text } of flags) {
      const [x, y] = projectionOf(camera, view)(shapes.balls[ball].centre);
      const [radius, side] = [scaleOf(camera, view) * shapes.balls[ball].radius, context.measureText(text).width + 8];
      context.beginPath();
      context.arc(x, y, radius + 1, 0, 2 * Math.PI);
      context.stroke();
      Object.assign(context, { fillStyle: PICKED }).fillRect(x - side / 2, y - radius - 19, side, 18);
      Object.assign(context, { fillStyle: '#000' }).fillText(text, x, y - radius - 9);
    }
    context.restore();
    context.translate(0, view.height);
    legend.draw(camera, ink);
  }
}

/** The place in `balls` of the one that is seen at a point of the view. */
export function ballAt({ shapes, camera }: Picture, view: Size, x: number, y: number): number | undefined {
  const [place, scale] = [projectionOf(camera, view), scaleOf(camera, view)];
  let nearest: { at?: number; height: number } = { height: -Infinity };
  for (const [at, { centre, radius }] of shapes.balls.entries()) {
    const point = place(centre);
    const height = point[2] + Math.sqrt(Math.max(2, scale * radius) ** 2 - (point[0] - x) ** 2 - (point[1] - y) ** 2);
    if (height > nearest.height) nearest = { at, height };
  }
  return nearest.at;
}

/** What a view shows, on white and without the empty room around it. */
export function pictureToSave({ shapes, camera }: Picture, view: Size): HTMLCanvasElement {
  const [[left, right], [bottom, top]] = [camera.right, camera.up].map((axis, at) => {
    const half = [view.width, view.height][at] / scaleOf(camera, view) / 2;
    const ends = extentOf(shapes, axis).map((end) => Math.min(half, Math.max(-half, end - dot(camera.centre, axis))));
    return ends[0] < ends[1] ? ends : [-half, half];
  });
  const { width, maxHeight, margin, density } = SAVED;
  const scale = Math.min((width - 2 * margin) / (right - left), maxHeight / (top - bottom));
  const size = { width, height: scale * (top - bottom) + 2 * margin };
  const cropped = {
    ...moved(camera, -(left + right) / 2, (bottom + top) / 2),
    span: Math.min(width, size.height) / scale,
  };
  const canvas = document.createElement('canvas');
  new Painter(canvas).paint({ shapes, camera: cropped, theme: 'light' }, size, density);
  return canvas;
}
