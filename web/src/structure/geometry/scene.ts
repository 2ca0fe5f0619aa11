import { isMetal } from './bonding.js';
import { Boundary } from './boundary.js';
import { componentsOf, linksByEnd } from './components.js';
import { facesOf } from './hull.js';
import type { Atom, Model } from './model.js';
import { isEqual, meanOf, plus, type Vector } from './vector.js';

/** One drawn image of an atom. */
export interface Site {
  readonly atom: Atom;
  /** The atom's place in the model. */
  readonly row: number;
  readonly image: Vector;
  readonly position: Vector;
}

/** Its bonds and polyhedra refer to places in `sites`. */
export interface Scene {
  readonly model: Model;
  readonly boundary: Boundary;
  readonly sites: readonly Site[];
  readonly bonds: readonly (readonly [number, number])[];
  readonly polyhedra: readonly { readonly centre: number; readonly faces: readonly (readonly number[])[] }[];
}

export interface SceneOptions {
  /**
   * `faces` repeats the atoms on the faces, and adds those that end a bond from inside, unless it is metallic.
   * `bonded` adds every atom that is bonded to one in the cell, and `once` adds none.
   */
  readonly extent?: 'faces' | 'bonded' | 'once';
  /** The elements that get coordination polyhedra. */
  readonly centres?: readonly string[];
}

const CORNERS = { min: 4, max: 16 };

const hasPolyhedron = (bondCount: number) => bondCount >= CORNERS.min && bondCount <= CORNERS.max;

/** The elements that can have coordination polyhedra. */
export function centresIn({ atoms, bonds }: Model): string[] {
  const counts = new Int32Array(atoms.length);
  for (const { from, to } of bonds) for (const end of [from, to]) counts[end]++;
  const centres = new Set(atoms.filter((_, row) => hasPolyhedron(counts[row])).map(({ species }) => species.element));
  return [...centres].filter((element) => element !== null);
}

/** Chooses the images of the atoms to draw. Every bond has an atom at both ends, and every molecule is whole. */
export function sceneOf(model: Model, { extent = 'faces', centres = [] }: SceneOptions = {}): Scene {
  const { atoms } = model;
  const positions = atoms.map(({ position }) => position);
  const boundary = new Boundary(model.cell, positions);
  const links = linksByEnd(atoms.length, model.bonds);
  const sites: Site[] = [];
  const sitesOfAtom = atoms.map((): number[] => []);
  const find = (row: number, image: Vector) => sitesOfAtom[row].find((at) => isEqual(sites[at].image, image));
  const add = (row: number, image: Vector): number => {
    sitesOfAtom[row].push(sites.length);
    return sites.push({ atom: atoms[row], row, image, position: boundary.shifted(positions[row], image) }) - 1;
  };
  const imagesOf = (position: Vector) => boundary.imagesOf(position).slice(0, extent === 'once' ? 1 : undefined);

  for (const { members, images, isEndless } of componentsOf(links)) {
    if (isEndless) {
      for (const row of members) for (const image of imagesOf(positions[row])) add(row, image);
    } else {
      const middle = meanOf(members.map((row, at) => boundary.shifted(positions[row], images[at])));
      for (const image of imagesOf(middle))
        for (const [at, row] of members.entries()) add(row, plus(images[at], image));
    }
  }

  const polyhedra = sites.slice().flatMap(({ atom, row, image, position }, centre) => {
    const isCentre = centres.includes(atom.species.element ?? '') && hasPolyhedron(links[row].length);
    const corners: number[] = [];
    for (const { to, image: step, isHidden } of links[row]) {
      const end = plus(image, step);
      const isWanted = () =>
        extent === 'faces'
          ? !(isMetal(atom) && isMetal(atoms[to])) &&
            !boundary.leavesFromFace(position, boundary.shifted(positions[to], end))
          : extent === 'bonded';
      const found = find(to, end);
      if (isCentre) corners.push(found ?? add(to, end));
      else if (found === undefined && !isHidden && isWanted()) add(to, end);
    }
    if (!isCentre) return [];
    const faces = facesOf(corners.map((at) => sites[at].position));
    return [{ centre, faces: faces.map((face) => face.map((corner) => corners[corner])) }];
  });

  const bonds: [number, number][] = [];
  for (const { from, to, image } of model.bonds.filter(({ isHidden }) => !isHidden)) {
    for (const start of sitesOfAtom[from]) {
      const end = find(to, plus(sites[start].image, image));
      if (end !== undefined) bonds.push([start, end]);
    }
  }
  return { model, boundary, sites, bonds, polyhedra };
}
