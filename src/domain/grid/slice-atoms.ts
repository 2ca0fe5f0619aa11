import { badInput } from '../errors.js';
import { rowsNear } from '../geometry/column.js';
import { add, cross, dot, norm, normalise, scale, subtract, vectorAt, vectorOf, type Vector } from '../math/vector.js';
import type { Structure } from '../structure/structure.js';
import { inPlane } from './planes.js';
import type { SliceAtom, SliceFrame } from './slice.js';

/** 0.5 Å. */
const USUAL_ATOM_REACH = 0.9448630627;
const MAX_REACH = 100;
/** In samples. It keeps an atom that rounding has put just past an edge. */
const SLACK = 0.01;

/** Every image of an atom that lies over a slice, and within `reach` bohr of its plane. */
export function atomsOnSlice(structure: Structure, frame: SliceFrame, reach = USUAL_ATOM_REACH): SliceAtom[] {
  if (!(reach >= 0 && reach <= MAX_REACH)) throw badInput('Atoms can be taken from 0 to 50 Å off the plane.');
  const { origin, u, v, shape } = frame;
  const normal = normalise(cross(u, v));
  const thickness = reach + 1e-6;
  const corners = [-SLACK, shape[0]].flatMap((i) =>
    [-SLACK, shape[1]].flatMap((j) =>
      [-thickness, thickness].map((height) => add(add(origin, scale(normal, height)), add(scale(u, i), scale(v, j)))),
    ),
  );
  const imagesOf = imagesAmong(structure, corners);
  const atoms: SliceAtom[] = [];
  for (let index = 0; index < structure.atomCount; index++) {
    for (const position of imagesOf(vectorAt(structure.positions, index))) {
      const displacement = subtract(position, origin);
      const height = dot(displacement, normal);
      if (Math.abs(height) > thickness) continue;
      const at = inPlane(displacement, u, v);
      if (at.every((place, side) => place >= -SLACK && place < shape[side] - SLACK))
        atoms.push({
          number: index + 1,
          symbol: structure.species[structure.speciesIndices[index]].symbol,
          at,
          height,
        });
    }
  }
  return atoms;
}

/** A cylinder that reaches down from a point of a slice or an STM image. Lengths are in bohr. */
export interface Probe {
  readonly point: Vector;
  /** Of the plane; it points up. */
  readonly normal: Vector;
  readonly radius: number;
  readonly depth: number;
}

export interface AtomUnderPoint {
  readonly number: number;
  readonly symbol: string;
  /** Of this image of the atom. */
  readonly position: Vector;
  /** Under the plane; negative above it. */
  readonly depth: number;
  /** From the line through the point along the normal. */
  readonly offset: number;
}

/** Every image of an atom in the cylinder, the highest first. As on a slice, an atom up to 0.5 Å above the plane counts. */
export function atomsUnderPoint(structure: Structure, probe: Probe): AtomUnderPoint[] {
  const { point, radius } = probe;
  if (!(radius > 0 && radius <= MAX_REACH && probe.depth >= 0 && probe.depth <= 2 * MAX_REACH))
    throw badInput('`radius` can be above 0 and up to 50 Å, and `depth` from 0 to 100 Å.');
  if (!(norm(probe.normal) > 0)) throw badInput('`normal` has no length.');
  if (!(norm(point) < 1e9)) throw badInput('`point` is too far from the origin.');
  const normal = normalise(probe.normal);
  const [top, bottom] = [USUAL_ATOM_REACH, -probe.depth].map((height) => add(point, scale(normal, height)));
  const margin = radius + 1e-5;
  const corners = [top, bottom].flatMap((end) =>
    [0, 1, 2, 3, 4, 5, 6, 7].map((signs) => vectorOf((axis) => end[axis] + ((signs >> axis) & 1 ? margin : -margin))),
  );
  const imagesOf = imagesAmong(structure, corners);
  const atoms: AtomUnderPoint[] = [];
  for (const row of rowsNear(structure, top, bottom, margin)) {
    const { symbol } = structure.species[structure.speciesIndices[row]];
    for (const position of imagesOf(vectorAt(structure.positions, row))) {
      const depth = dot(subtract(point, position), normal);
      const offset = norm(subtract(add(position, scale(normal, depth)), point));
      if (depth >= -USUAL_ATOM_REACH && depth <= probe.depth + 1e-6 && offset <= radius + 1e-6)
        atoms.push({ number: row + 1, symbol, position, depth, offset });
    }
  }
  const level = ({ depth }: AtomUnderPoint): number => Math.round(depth * 1e6);
  return atoms.sort((one, other) => level(one) - level(other) || one.offset - other.offset);
}

/** Gives the images of a position whose fractional coordinates lie within those of the corners. */
function imagesAmong({ cell }: Structure, corners: readonly Vector[]): (position: Vector) => Iterable<Vector> {
  if (!cell) return (position) => [position];
  const fractions = corners.map((corner) => cell.toFractional(corner));
  const low = vectorOf((axis) => Math.min(...fractions.map((corner) => corner[axis])));
  const high = vectorOf((axis) => Math.max(...fractions.map((corner) => corner[axis])));
  return function* (position) {
    const own = cell.toFractional(position);
    const first = vectorOf((axis) => (cell.periodic[axis] ? Math.ceil(low[axis] - own[axis]) : 0));
    const last = vectorOf((axis) => (cell.periodic[axis] ? Math.floor(high[axis] - own[axis]) : 0));
    for (let a = first[0]; a <= last[0]; a++) {
      for (let b = first[1]; b <= last[1]; b++) {
        for (let c = first[2]; c <= last[2]; c++) yield add(position, cell.toCartesian([a, b, c]));
      }
    }
  };
}
