import { drawFlat, type Projection } from './flat-drawing.js';
import { cornersOf, FILL, middleOf, VIEWPOINTS, type Painter, type Picture, type Viewpoint } from './painter.js';
import { cross, dot, plus, radiusOf, type Scene, type Vector } from './scene.js';

const DEGREES_A_PIXEL = 0.4;
/** In pixels. A pointer that moves less has clicked. */
const MIN_DRAG = 4;

function turned(axis: Vector, towards: Vector, degrees: number): Vector {
  const angle = (degrees * Math.PI) / 180;
  return plus(
    axis.map((value) => value * Math.cos(angle)),
    towards,
    Math.sin(angle),
  );
}

/** Draws on a plain canvas, for a browser with no WebGL, as is common over a remote desktop. */
export class FlatPainter implements Painter {
  readonly #canvas = document.createElement('canvas');
  readonly #observer = new ResizeObserver(() => this.#draw());
  #picture?: Picture;
  #axes: { right: Vector; up: Vector } = VIEWPOINTS.oblique;
  #middle: Vector = [0, 0, 0];
  /** Pixels to the Å. */
  #scale = 1;

  constructor(element: HTMLElement, onPick: (atom: number) => void) {
    const canvas = element.appendChild(this.#canvas);
    let dragged = 0;
    canvas.className = 'flat';
    canvas.onpointerdown = ({ pointerId }) => {
      dragged = 0;
      canvas.setPointerCapture(pointerId);
    };
    canvas.onpointermove = ({ buttons, movementX, movementY }) => {
      if (!buttons) return;
      dragged += Math.hypot(movementX, movementY);
      this.turn(DEGREES_A_PIXEL * movementX, DEGREES_A_PIXEL * movementY);
    };
    canvas.onclick = ({ offsetX, offsetY }) => {
      const atom = dragged < MIN_DRAG && this.#atomAt(offsetX, offsetY);
      if (atom) onPick(atom);
    };
    canvas.onwheel = (event) => {
      event.preventDefault();
      this.zoom(event.deltaY < 0 ? 1.1 : 1 / 1.1);
    };
    this.#observer.observe(element);
  }

  get #projection(): Projection {
    const [{ right, up }, middle, scale] = [this.#axes, this.#middle, this.#scale];
    const out = cross(right, up);
    const [x, y] = [this.#canvas.clientWidth / 2, this.#canvas.clientHeight / 2];
    const place = (point: Vector): Vector => {
      const offset = plus(point, middle, -1);
      return [x + scale * dot(offset, right), y - scale * dot(offset, up), scale * dot(offset, out)];
    };
    return { scale, place };
  }

  #atomAt(x: number, y: number): number | undefined {
    const { scale, place } = this.#projection;
    return this.#picture?.scene.atoms
      .map(({ number, position, species }) => ({ number, at: place(position), radius: scale * radiusOf(species) }))
      .filter(({ at, radius }) => Math.hypot(at[0] - x, at[1] - y) <= radius)
      .sort((a, b) => b.at[2] - a.at[2])[0]?.number;
  }

  #draw(): void {
    if (!this.#picture) return;
    const canvas = this.#canvas;
    canvas.width = devicePixelRatio * canvas.clientWidth;
    canvas.height = devicePixelRatio * canvas.clientHeight;
    const context = canvas.getContext('2d')!;
    context.scale(devicePixelRatio, devicePixelRatio);
    drawFlat(context, this.#picture, this.#projection);
  }

  paint(picture: Picture): void {
    this.#picture = picture;
    this.#draw();
  }

  look(scene: Scene, from: Viewpoint): void {
    const corners = cornersOf(scene);
    const { right, up } = (this.#axes = VIEWPOINTS[from]);
    const middle = (this.#middle = middleOf(corners));
    const extent = (axis: Vector) =>
      2 * Math.max(...corners.map((corner) => Math.abs(dot(plus(corner, middle, -1), axis))));
    this.#scale = FILL * Math.min(this.#canvas.clientWidth / extent(right), this.#canvas.clientHeight / extent(up));
    this.#draw();
  }

  turn(rightwards: number, down: number): void {
    const right = turned(this.#axes.right, cross(this.#axes.right, this.#axes.up), rightwards);
    this.#axes = { right, up: turned(this.#axes.up, cross(right, this.#axes.up), -down) };
    this.#draw();
  }

  zoom(factor: number): void {
    this.#scale *= factor;
    this.#draw();
  }

  dispose(): void {
    this.#observer.disconnect();
  }
}
