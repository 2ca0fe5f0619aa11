import type { ThemeName } from '../state/theme.js';
import { plus, type Arrow, type Scene, type Surface, type Vector } from './scene.js';

export interface Picture {
  readonly scene: Scene;
  readonly arrows: readonly Arrow[];
  readonly surfaces: readonly Surface[];
  readonly picked: readonly number[];
  readonly themeName: ThemeName;
}

/** The Cartesian directions that point to the right and upwards on the screen. */
export const VIEWPOINTS = {
  oblique: { right: [-0.3907, 0.9205, 0], up: [-0.2537, -0.1077, 0.9613] },
  x: { right: [0, 1, 0], up: [0, 0, 1] },
  y: { right: [-1, 0, 0], up: [0, 0, 1] },
  z: { right: [1, 0, 0], up: [0, 1, 0] },
};

export type Viewpoint = keyof typeof VIEWPOINTS;

export interface Painter {
  paint(picture: Picture): void;
  /** Fits the scene in, as seen from there. */
  look(scene: Scene, from: Viewpoint): void;
  /** In degrees, as if dragged to the right and down. */
  turn(right: number, down: number): void;
  zoom(factor: number): void;
  dispose(): void;
}

export const THEMES = {
  light: { background: '#ffffff', line: '#66707c', picked: '#f2b500' },
  dark: { background: '#171b21', line: '#8b93a1', picked: '#ffe14d' },
};

export const BOND_RADIUS = 0.07;
export const ARROW_RADIUS = 0.11;

/** The share of the view that a scene fills at first. */
export const FILL = 0.86;

/** Points that all of a scene lies within: the corners of its cell, and some room around each atom. */
export function cornersOf({ atoms, cell }: Scene): Vector[] {
  const ofAtoms = atoms.flatMap(({ position }) => [-0.5, 0.5].map((shift) => plus(position, [1, 1, 1], shift)));
  return [...edgesOf(cell).flat(), ...ofAtoms];
}

export function middleOf(points: readonly Vector[]): Vector {
  return [0, 1, 2].map((axis) => {
    const values = points.map((point) => point[axis]);
    return (Math.min(...values) + Math.max(...values)) / 2;
  });
}

export function edgesOf(cell: Scene['cell']): [Vector, Vector][] {
  if (!cell) return [];
  const { origin, vectors } = cell;
  return vectors.flatMap((along, axis) => {
    const [u, v] = [vectors[(axis + 1) % 3], vectors[(axis + 2) % 3]];
    const starts = [origin, plus(origin, u), plus(origin, v), plus(plus(origin, u), v)];
    return starts.map((start): [Vector, Vector] => [start, plus(start, along)]);
  });
}

export function axisLabelsOf(cell: Scene['cell']): { text: string; position: Vector }[] {
  return (cell?.vectors ?? []).map((along, axis) => ({ text: 'abc'[axis], position: plus(cell!.origin, along, 1.07) }));
}
