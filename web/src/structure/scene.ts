// What the 3-D view draws. Lengths are in Å.

export type Vector = readonly number[];

export interface SceneSpecies {
  readonly index: number;
  readonly label: string;
  readonly element: string | null;
  readonly covalentRadius: number | null;
  readonly isGhost: boolean;
}

export interface SceneAtom {
  readonly number: number;
  readonly species: SceneSpecies;
  readonly position: Vector;
  readonly force: Vector | null;
  readonly moment: Vector | null;
}

/** Between places in the scene's list of atoms. Where `vector` does not lead to `to`, it leads to an image of it. */
export interface SceneBond {
  readonly from: number;
  readonly to: number;
  readonly vector: Vector;
}

export interface Scene {
  readonly species: readonly SceneSpecies[];
  readonly atoms: readonly SceneAtom[];
  readonly bonds: readonly SceneBond[];
  readonly cell: { readonly origin: Vector; readonly vectors: readonly Vector[] } | null;
}

export interface Arrow {
  readonly from: Vector;
  readonly to: Vector;
  readonly colour: string;
}

export interface Surface {
  readonly label: string;
  readonly colour: string;
  readonly vertices: readonly number[];
  readonly triangles: readonly number[];
}

/** a + factor·b */
export function plus(a: Vector, b: Vector, factor = 1): Vector {
  return a.map((value, axis) => value + factor * b[axis]);
}

export function isSamePlace(a: Vector, b: Vector): boolean {
  return Math.hypot(...plus(a, b, -1)) < 1e-4;
}

export function xyz([x, y, z]: Vector) {
  return { x, y, z };
}

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** Of the ball that stands for an atom. */
export function radiusOf({ covalentRadius, isGhost }: SceneSpecies): number {
  return isGhost ? 0.14 : 0.15 + 0.25 * (covalentRadius ?? 1);
}
