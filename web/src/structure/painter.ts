import * as Mol from '3dmol';
import type { ThemeName } from '../state/theme.js';
import { colourOf, modelAtoms } from './model-atoms.js';
import { cornersOf, plus, radiusOf, xyz, type Arrow, type Scene, type Surface, type Vector } from './scene.js';
import { shapeSpecsOf } from './surface-shapes.js';

const THEMES = {
  light: { background: '#ffffff', line: '#66707c', picked: '#f2b500' },
  dark: { background: '#171b21', line: '#8b93a1', picked: '#ffe14d' },
};
/** The share of the view that a scene fills at first. */
const FILL = 0.8;

export { colourOf };

/** Draws scenes with 3Dmol.js. Each layer is replaced on its own, and `render` shows them. */
export class Painter {
  readonly #viewer: Mol.GLViewer;
  readonly #layers = new Map<string, Mol.GLShape[]>();
  #framed?: string;
  #corners: Vector[] = [];

  constructor(
    private readonly element: HTMLElement,
    private readonly onPick: (atom: number) => void,
  ) {
    this.#viewer = Mol.createViewer(element, { antialias: true, orthographic: true, disableFog: true });
  }

  #replace(layer: string, shapes: Mol.GLShape[]): void {
    for (const shape of this.#layers.get(layer) ?? []) this.#viewer.removeShape(shape);
    this.#layers.set(layer, shapes);
  }

  setScene(scene: Scene, themeName: ThemeName): void {
    const viewer = this.#viewer;
    const { background, line } = THEMES[themeName];
    viewer.setBackgroundColor(background, 1);
    viewer.removeAllModels();
    viewer.addModel().addAtoms(modelAtoms(scene));
    viewer.setClickable({ predicate: ({ serial }) => serial !== undefined }, true, ({ serial }: Mol.AtomSpec) =>
      this.onPick(serial!),
    );
    this.#setCell(scene, line);
    this.#corners = cornersOf(scene);
    // The camera stays while the same atoms only move, as from frame to frame.
    const subject = [scene.atoms.length, scene.atoms[0]?.number].join();
    if (subject !== this.#framed) this.look();
    this.#framed = subject;
  }

  #setCell({ cell }: Scene, color: string): void {
    this.#viewer.removeAllLabels();
    if (!cell) return this.#replace('cell', []);
    const { origin, vectors } = cell;
    const shape = this.#viewer.addShape({ color });
    const radius = 0.0018 * Math.max(...vectors.map((each) => Math.hypot(...each)));
    for (const [axis, along] of vectors.entries()) {
      const [u, v] = [vectors[(axis + 1) % 3], vectors[(axis + 2) % 3]];
      for (const start of [origin, plus(origin, u), plus(origin, v), plus(plus(origin, u), v)])
        shape.addCylinder({ start: xyz(start), end: xyz(plus(start, along)), radius, color });
      const label = {
        position: xyz(plus(origin, along, 1.1)),
        fontColor: color,
        fontSize: 15,
        showBackground: false,
        alignment: 'center',
      };
      this.#viewer.addLabel('abc'[axis], label, undefined, true);
    }
    this.#replace('cell', [shape]);
  }

  setArrows(arrows: readonly Arrow[]): void {
    const shapes = new Map<string, Mol.GLShape>();
    for (const { from, to, colour: color } of arrows) {
      if (!shapes.has(color)) shapes.set(color, this.#viewer.addShape({ color }));
      shapes
        .get(color)!
        .addArrow({ start: xyz(from), end: xyz(to), color, radius: 0.11, radiusRatio: 2.2, midpos: -0.4 });
    }
    this.#replace('arrows', [...shapes.values()]);
  }

  setSurfaces(surfaces: readonly Surface[]): void {
    this.#replace(
      'surfaces',
      surfaces.flatMap(shapeSpecsOf).map((spec) => this.#viewer.addCustom(spec)),
    );
  }

  setPicked({ atoms }: Scene, numbers: readonly number[], themeName: ThemeName): void {
    const halos = atoms
      .filter(({ number }) => numbers.includes(number))
      .map(({ position, species }) =>
        this.#viewer.addSphere({
          center: xyz(position),
          radius: radiusOf(species) + 0.14,
          color: THEMES[themeName].picked,
          opacity: 0.7,
        }),
      );
    this.#replace('picked', halos);
  }

  /** Fits everything in, seen along a Cartesian axis, or else obliquely with z upright. */
  look(along?: 'x' | 'y' | 'z'): void {
    const viewer = this.#viewer;
    const turns = {
      x: [0.5, 0.5, 0.5, -0.5],
      y: [-Math.SQRT1_2, 0, 0, Math.SQRT1_2],
      z: [0, 0, 0, 1],
      oblique: [0.3339, 0.5041, 0.664, -0.4398],
    };
    viewer.setView([0, 0, 0, 0, ...turns[along ?? 'oblique']]);
    viewer.zoomTo();
    const { width, height, left, top } = this.element.getBoundingClientRect();
    const [x, y] = [left + scrollX + width / 2, top + scrollY + height / 2];
    const reach = viewer
      .modelToScreen(this.#corners.map(xyz))
      .reduce(
        (most: number, point: { x: number; y: number }) =>
          Math.max(most, Math.abs(point.x - x) / width, Math.abs(point.y - y) / height),
        0,
      );
    if (reach > 0) viewer.zoom(FILL / (2 * reach));
  }

  turn(degrees: number, axis: 'vx' | 'vy'): void {
    this.#viewer.rotate(degrees, axis);
  }

  zoom(factor: number): void {
    this.#viewer.zoom(factor);
  }

  render(): void {
    this.#viewer.render();
  }

  dispose(): void {
    this.#viewer.clear();
  }
}
