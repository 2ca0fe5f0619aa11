import { fitted, moved, scaleOf, zoomed, type Camera, type Size } from './camera.js';
import { turned, type Orientation } from './orientation.js';
import { ballAt, Painter, pictureToSave, type Picture } from './painter.js';

const DEGREES_A_PIXEL = 0.4;
/** In pixels. A pointer that moves less has clicked. */
const MIN_DRAG = 4;
/** In ms. Where a full picture takes longer, drafts stand in for it until the view has been still for `REST`. */
const SLOW = 50;
const REST = 200;
/** A draft of more sticks than this leaves them out while the camera moves. */
const MANY_STICKS = 30_000;

const KEYS: Readonly<Record<string, (camera: Camera) => Camera>> = {
  ArrowLeft: (camera) => turned(camera, -10, 0),
  ArrowRight: (camera) => turned(camera, 10, 0),
  ArrowUp: (camera) => turned(camera, 0, -10),
  ArrowDown: (camera) => turned(camera, 0, 10),
  '+': (camera) => zoomed(camera, 1.2),
  '=': (camera) => zoomed(camera, 1.2),
  '-': (camera) => zoomed(camera, 1 / 1.2),
};

export interface Listeners {
  onPick(ball: number): void;
  /** When the user has moved the camera and let it rest. */
  onCamera(camera: Camera): void;
}

/** A canvas that the pointer and the keys steer. */
export class View {
  readonly #painter: Painter;
  readonly #observer = new ResizeObserver(() => this.#refit());
  #content?: Omit<Picture, 'camera'>;
  /** The user's camera, and else the one that fits the shapes in. */
  #chosen?: Camera;
  #fitted?: Camera;
  #isSteered = false;
  #isSlow = true;
  #frame = 0;
  #timer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly listeners: Listeners,
  ) {
    this.#painter = new Painter(canvas);
    this.#observer.observe(canvas);
  }

  get #size(): Size {
    return this.#painter.viewIn(this.#content!.shapes, {
      width: this.canvas.clientWidth,
      height: this.canvas.clientHeight,
    });
  }

  get #picture(): Picture {
    const content = this.#content!;
    return {
      ...content,
      camera: this.#chosen ?? (this.#fitted ??= fitted(content.shapes, content.shapes.viewpoint, this.#size)),
    };
  }

  show(content: Omit<Picture, 'camera'>): void {
    this.#content = content;
    this.#schedule();
  }

  setCamera(camera: Camera | undefined): void {
    [this.#chosen, this.#isSteered] = [camera, false];
    this.#refit();
  }

  #refit(): void {
    this.#fitted = undefined;
    this.#schedule();
  }

  look(from: Orientation): void {
    this.#steer(() => fitted(this.#content!.shapes, from, this.#size));
  }

  toSave(): HTMLCanvasElement {
    return pictureToSave(this.#picture, this.#size);
  }

  /** Drag turns, and with Shift or another button moves. The wheel and two fingers zoom. */
  listen(): void {
    const { canvas } = this;
    const pointers = new Map<number, PointerEvent>();
    let dragged = 0;
    canvas.onpointerdown = (event) => {
      dragged = 0;
      pointers.set(event.pointerId, event);
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointerup = canvas.onpointercancel = ({ pointerId }) => pointers.delete(pointerId);
    canvas.onpointermove = (event) => {
      const last = pointers.get(event.pointerId);
      if (!last) return;
      pointers.set(event.pointerId, event);
      const [dx, dy] = [event.x - last.x, event.y - last.y];
      if ((dragged += Math.hypot(dx, dy)) < MIN_DRAG) return;
      const other = [...pointers.values()].find((each) => each !== event);
      this.#steer((camera) => {
        const scale = scaleOf(camera, this.#size);
        if (other) {
          const [before, now] = [last, event].map(({ x, y }) => Math.hypot(x - other.x, y - other.y) || 1);
          return zoomed(moved(camera, dx / scale / 2, dy / scale / 2), now / before);
        }
        if (event.shiftKey || event.buttons > 1) return moved(camera, dx / scale, dy / scale);
        return turned(camera, DEGREES_A_PIXEL * dx, DEGREES_A_PIXEL * dy);
      });
    };
    canvas.oncontextmenu = (event) => event.preventDefault();
    canvas.onclick = ({ offsetX, offsetY }) => {
      const ball = dragged < MIN_DRAG ? ballAt(this.#picture, this.#size, offsetX, offsetY) : undefined;
      if (ball !== undefined) this.listeners.onPick(ball);
    };
    canvas.onwheel = (event) => {
      event.preventDefault();
      this.#steer((camera) => zoomed(camera, 1.1 ** -Math.sign(event.deltaY)));
    };
    canvas.onkeydown = (event) => {
      if (!KEYS[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      this.#steer(KEYS[event.key]);
    };
  }

  dispose(): void {
    this.#observer.disconnect();
    cancelAnimationFrame(this.#frame);
    clearTimeout(this.#timer);
  }

  #steer(change: (camera: Camera) => Camera): void {
    [this.#chosen, this.#isSteered] = [change(this.#picture.camera), true];
    this.#schedule();
  }

  #schedule(): void {
    if (!this.#content) return;
    this.canvas.setAttribute('aria-busy', 'true');
    cancelAnimationFrame(this.#frame);
    clearTimeout(this.#timer);
    this.#frame = requestAnimationFrame(() => {
      const isDraft = this.#isSlow;
      if (isDraft) this.#paintDraft();
      else this.#paintFully();
      this.#timer = setTimeout(() => {
        if (isDraft) this.#paintFully();
        this.canvas.setAttribute('aria-busy', 'false');
        if (this.#isSteered) this.listeners.onCamera(this.#chosen!);
        this.#isSteered = false;
      }, REST);
    });
  }

  #paintDraft(): void {
    const picture = this.#picture;
    const isBare = this.#isSteered && picture.shapes.sticks.length > MANY_STICKS;
    this.#painter.paint(isBare ? { ...picture, shapes: { ...picture.shapes, sticks: [] } } : picture, this.#size, 1);
  }

  /** With four pixels or more for each that the page has, which smooths the edges. */
  #paintFully(): void {
    const start = performance.now();
    this.#painter.paint(this.#picture, this.#size, Math.max(2, Math.round(devicePixelRatio)));
    this.#isSlow = performance.now() - start > SLOW;
  }
}
