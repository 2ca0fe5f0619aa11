import { componentsOf, linksByEnd } from './components.js';
import type { Link } from './model.js';
import type { Scene } from './scene.js';
import { AXES, cross, meanOf, norm, plus, vectorAt, ZERO, type Vector } from './vector.js';

/** Flat lists: x, y, z of each vertex, and three vertices for each triangle. */
export interface Mesh {
  readonly vertices: readonly number[];
  readonly triangles: readonly number[];
}

export interface ShadedMesh extends Mesh {
  /** At each vertex, of any length. */
  readonly normals: readonly number[];
}

/** In Å. A closed part of a surface belongs to an atom that lies this near its middle. */
const NEAR_ATOM = 0.9;
/** In Å. No atom that ends a bond is drawn further outside the cell. */
const REACH = 4;
/** Vertices are the same point where their fractional coordinates agree to one part in this many. */
const SEAM_PRECISION = 1e5;

export function withNormals({ vertices, triangles }: Mesh): ShadedMesh & { normals: number[] } {
  const normals = vertices.map(() => 0);
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = AXES.map((corner) => vectorAt(vertices, triangles[at + corner]));
    const normal = cross(plus(b, a, -1), plus(c, a, -1));
    for (const corner of AXES) for (const axis of AXES) normals[3 * triangles[at + corner] + axis] += normal[axis];
  }
  return { vertices, triangles, normals };
}

/** The triangles of each connected piece, and the piece of each vertex. */
function piecesOf({ vertices, triangles }: Mesh): { pieces: number[][]; pieceOf: Int32Array } {
  const parents = Int32Array.from({ length: vertices.length / 3 }, (_, at) => at);
  const rootOf = (start: number): number => {
    let at = start;
    while (parents[at] !== at) at = parents[at] = parents[parents[at]];
    return at;
  };
  for (const [at, vertex] of triangles.entries()) parents[rootOf(vertex)] = rootOf(triangles[at - (at % 3)]);
  const pieces: number[][] = [];
  const pieceOf = new Int32Array(parents.length).fill(-1);
  for (const [at, vertex] of triangles.entries()) {
    const root = rootOf(vertex);
    if (pieceOf[root] < 0) pieceOf[root] = pieces.push([]) - 1;
    pieceOf[vertex] = pieceOf[root];
    if (at % 3 === 0) pieces[pieceOf[root]].push(at / 3);
  }
  return { pieces, pieceOf };
}

/** The sets of vertices that are one point of the crystal, on opposite faces of the cell. */
function seamsOf({ vertices }: Mesh, { boundary }: Scene): { vertex: number; corner: Vector }[][] {
  const { periodic } = boundary.cell;
  const seams = new Map<string, { vertex: number; corner: Vector }[]>();
  for (let vertex = 0; 3 * vertex < vertices.length; vertex++) {
    const place = boundary.fractional(vectorAt(vertices, vertex)).map((each) => Math.round(each * SEAM_PRECISION));
    if (!place.some((each, axis) => periodic[axis] && each % SEAM_PRECISION === 0)) continue;
    const corner = place.map((each, axis) => Number(periodic[axis] && each === SEAM_PRECISION));
    const key = plus(place, corner, -SEAM_PRECISION).join();
    seams.set(key, [...(seams.get(key) ?? []), { vertex, corner }]);
  }
  return [...seams.values()];
}

function nearnessTo({ sites }: Scene): (point: Vector) => boolean {
  const keyOf = (point: Vector) => point.map((value) => Math.floor(value / (2 * NEAR_ATOM))).join();
  const bins = new Map<string, Vector[]>();
  for (const { position } of sites) bins.set(keyOf(position), [...(bins.get(keyOf(position)) ?? []), position]);
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((bits) => AXES.map((axis) => ((bits >> axis) & 1 ? 1 : -1)));
  return (point) =>
    corners.some((corner) =>
      bins.get(keyOf(plus(point, corner, NEAR_ATOM)))?.some((each) => norm(plus(each, point, -1)) < NEAR_ATOM),
    );
}

/**
 * Moves and repeats the parts of one cell's isosurface so that it lies around the atoms as they are drawn. A closed
 * part that the faces cut is made whole. A part with no end stays in the cell.
 */
export function aroundAtoms(mesh: Mesh, scene: Scene): ShadedMesh {
  const { boundary } = scene;
  const { vertices, triangles, normals } = withNormals(mesh);
  const { pieces, pieceOf } = piecesOf(mesh);
  const links: Link[] = [];
  for (const whole of seamsOf(mesh, scene)) {
    const seam = whole.filter(({ vertex }) => pieceOf[vertex] >= 0);
    const normal = meanOf(seam.map(({ vertex }) => vectorAt(normals, vertex)));
    for (const { vertex, corner } of seam) {
      for (const axis of AXES) normals[3 * vertex + axis] = normal[axis];
      links.push({ from: pieceOf[seam[0].vertex], to: pieceOf[vertex], image: plus(seam[0].corner, corner, -1) });
    }
  }

  const made = { vertices: [] as number[], normals: [] as number[], triangles: [] as number[] };
  const copy = (list: readonly number[], image: Vector): void => {
    const copies = new Map<number, number>();
    for (const triangle of list) {
      for (const vertex of vectorAt(triangles, triangle)) {
        if (!copies.has(vertex)) {
          copies.set(vertex, made.vertices.length / 3);
          made.vertices.push(...boundary.shifted(vectorAt(vertices, vertex), image));
          made.normals.push(...vectorAt(normals, vertex));
        }
        made.triangles.push(copies.get(vertex)!);
      }
    }
  };
  const middleOf = (triangle: number) => meanOf(vectorAt(triangles, triangle).map((each) => vectorAt(vertices, each)));
  const isNearAtom = nearnessTo(scene);

  for (const { members, images, isEndless } of componentsOf(linksByEnd(pieces.length, links))) {
    if (isEndless) {
      const byImage = new Map<string, { image: Vector; list: number[] }>();
      for (const triangle of members.flatMap((piece) => pieces[piece])) {
        const image = boundary.hasVacuum.includes(true)
          ? boundary.imagesOf(middleOf(triangle), 0)[0].map((step, axis) => (boundary.hasVacuum[axis] ? step : 0))
          : ZERO;
        const key = image.join();
        if (!byImage.has(key)) byImage.set(key, { image, list: [] });
        byImage.get(key)!.list.push(triangle);
      }
      for (const { image, list } of byImage.values()) copy(list, image);
    } else {
      const middle = meanOf(
        members.flatMap((piece, at) => pieces[piece].map((each) => boundary.shifted(middleOf(each), images[at]))),
      );
      const inside = boundary.imagesOf(middle).map(String);
      for (const image of boundary.imagesOf(middle, REACH))
        if (inside.includes(String(image)) || isNearAtom(boundary.shifted(middle, image)))
          for (const [at, piece] of members.entries()) copy(pieces[piece], plus(images[at], image));
    }
  }
  return made;
}
