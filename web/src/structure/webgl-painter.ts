import { createViewer, type AtomSpec, type GLShape, type GLViewer } from '3dmol';
import { modelAtoms } from './model-atoms.js';
import {
  ARROW_RADIUS,
  axisLabelsOf,
  cornersOf,
  edgesOf,
  FILL,
  middleOf,
  THEMES,
  type Painter,
  type Picture,
  type Viewpoint,
} from './painter.js';
import { plus, xyz, type Scene } from './scene.js';
import { shapeSpecsOf } from './surface-shapes.js';

/** The viewpoints as 3Dmol.js takes them. */
const QUATERNIONS: Record<Viewpoint, number[]> = {
  oblique: [0.3318, 0.5013, 0.666, -0.4408],
  x: [0.5, 0.5, 0.5, -0.5],
  y: [0, Math.SQRT1_2, Math.SQRT1_2, 0],
  z: [0, 0, 0, 1],
};

/** In Å, for the arrows and labels that reach out of a scene. */
const MARGIN = 5;

export class WebGlPainter implements Painter {
  readonly #viewer: GLViewer;
  readonly #layers = new Map<string, GLShape[]>();
  #picture?: Picture;

  constructor(
    private readonly element: HTMLElement,
    private readonly onPick: (atom: number) => void,
  ) {
    this.#viewer = createViewer(element, { antialias: true, orthographic: true, disableFog: true });
  }

  /** Only the layers that have changed are built again. */
  paint(picture: Picture): void {
    const hasChanged = (part: keyof Picture) => picture[part] !== this.#picture?.[part];
    // These two draw the scene at once, which costs least before it has been filled.
    if (hasChanged('themeName')) this.#viewer.setBackgroundColor(THEMES[picture.themeName].background, 1);
    this.#setMarks(picture);
    if (hasChanged('scene')) this.#setAtoms(picture);
    if (hasChanged('arrows')) this.#replace('arrows', this.#arrowShapes(picture));
    if (hasChanged('surfaces'))
      this.#replace(
        'surfaces',
        picture.surfaces.flatMap(shapeSpecsOf).map((spec) => this.#viewer.addCustom(spec)),
      );

    this.#picture = picture;
    this.#viewer.render();
  }

  #replace(layer: string, shapes: GLShape[]): void {
    for (const shape of this.#layers.get(layer) ?? []) this.#viewer.removeShape(shape);
    this.#layers.set(layer, shapes);
  }

  #setAtoms({ scene }: Picture): void {
    this.#viewer.removeAllModels();
    this.#viewer.addModel().addAtoms(modelAtoms(scene));
    this.#viewer.setClickable({ predicate: ({ serial }) => serial !== undefined }, true, ({ serial }: AtomSpec) =>
      this.onPick(serial!),
    );
  }

  #arrowShapes({ arrows }: Picture): GLShape[] {
    const shapes = new Map<string, GLShape>();
    for (const { from, to, colour: color } of arrows) {
      if (!shapes.has(color)) shapes.set(color, this.#viewer.addShape({ color }));
      shapes
        .get(color)!
        .addArrow({ start: xyz(from), end: xyz(to), color, radius: ARROW_RADIUS, radiusRatio: 2.2, midpos: -0.4 });
    }
    return [...shapes.values()];
  }

  /** The cell, and the numbers of the picked atoms. */
  #setMarks({ scene: { cell, atoms }, picked, themeName }: Picture): void {
    const viewer = this.#viewer;
    const { line, picked: pickedColour } = THEMES[themeName];
    const label = { fontSize: 14, alignment: 'center' };
    viewer.removeAllLabels();
    const frame = viewer.addShape({ color: line });
    const radius = 0.0018 * Math.max(0, ...(cell?.vectors ?? []).map((each) => Math.hypot(...each)));
    for (const [start, end] of edgesOf(cell))
      frame.addCylinder({ start: xyz(start), end: xyz(end), radius, color: line });
    for (const { text, position } of axisLabelsOf(cell))
      viewer.addLabel(
        text,
        { ...label, position: xyz(position), fontColor: line, showBackground: false },
        undefined,
        true,
      );
    const flag = { ...label, fontColor: '#000000', backgroundColor: pickedColour, backgroundOpacity: 1, inFront: true };
    for (const { number, position } of atoms.filter((atom) => picked.includes(atom.number)))
      viewer.addLabel(String(number), { ...flag, position: xyz(position) }, undefined, true);
    this.#replace('cell', [frame]);
  }

  look(scene: Scene, from: Viewpoint): void {
    const viewer = this.#viewer;
    const corners = cornersOf(scene);
    if (corners.length === 0) return;
    const centre = middleOf(corners);
    const depth = MARGIN + Math.max(...corners.map((corner) => Math.hypot(...plus(corner, centre, -1))));
    viewer.setSlab(-depth, depth);
    viewer.setView([...centre.map((value) => -value), 0, ...QUATERNIONS[from]]);
    const points: { x: number; y: number }[] = viewer.modelToScreen(corners.map(xyz));
    const [middle] = viewer.modelToScreen([xyz(centre)]);
    const { clientWidth, clientHeight } = this.element;
    const reach = Math.max(
      ...points.map(({ x, y }) =>
        Math.max(Math.abs(x - middle.x) / clientWidth, Math.abs(y - middle.y) / clientHeight),
      ),
    );
    viewer.zoom(FILL / (2 * reach));
  }

  turn(right: number, down: number): void {
    this.#viewer.rotate(right, 'vy').rotate(down, 'vx');
  }

  zoom(factor: number): void {
    this.#viewer.zoom(factor);
  }

  dispose(): void {
    this.#viewer.clear();
  }
}
