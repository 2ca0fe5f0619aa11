// Where the samples of a slice go.

import { badInput } from '../errors.js';
import { limitExceeded } from '../limit-error.js';
import { reduceBasis } from '../geometry/lattice-reduction.js';
import { apply, transpose } from '../math/matrix.js';
import { add, cross, dot, norm, normalise, scale, subtract, vectorOf, type Vector } from '../math/vector.js';
import type { Structure } from '../structure/structure.js';
import type { GridGeometry } from './geometry.js';
import type { SliceFrame } from './slice.js';

/** Give `hkl` or `atoms`. */
export interface Plane {
  /** The plane h·x + k·y + l·z = offset, in fractional coordinates. */
  readonly hkl?: Vector | null;
  readonly offset?: number | null;
  /** Three atoms, the second and third at their images nearest to the first. */
  readonly atoms?: readonly number[] | null;
  /** The side of a square to cut, in bohr. Else one repeat of a lattice plane, or the three atoms with a margin. */
  readonly size?: number | null;
  /** Samples along each side; else as dense as the grid. */
  readonly resolution?: number | null;
  /** Takes the far edges of a lattice plane's repeat too, as a picture should. */
  readonly closed?: boolean;
}

const LARGEST_INDEX = 12;
const MAX_USUAL_SAMPLES = 1024;
const MAX_CELLS_ACROSS = 10;
const MARGIN_AROUND_ATOMS = 4;

/** The smallest whole numbers in the same ratio; null if there are no small ones. */
export function smallIndices(direction: Vector): Vector | null {
  const largest = Math.max(...direction.map(Math.abs));
  for (let top = 1; top <= LARGEST_INDEX; top++) {
    const scaled = scale(direction, top / largest);
    if (scaled.every((index) => Math.abs(index - Math.round(index)) < 1e-10))
      return vectorOf((axis) => Math.round(scaled[axis]));
  }
  return null;
}

/** Two lattice vectors that span the plane's own lattice, by Euclid's algorithm on its indices. */
function repeatsInPlane({ cell }: GridGeometry, hkl: Vector): Vector[] {
  const rows = cell.vectors.map((vector, axis) => ({ vector, index: hkl[axis] }));
  for (;;) {
    const [least, other] = rows
      .filter(({ index }) => index !== 0)
      .sort((a, b) => Math.abs(a.index) - Math.abs(b.index));
    if (!other) return rows.filter(({ index }) => index === 0).map(({ vector }) => vector);
    const times = Math.trunc(other.index / least.index);
    other.vector = subtract(other.vector, scale(least.vector, times));
    other.index -= times * least.index;
  }
}

/** The (i, j) at which a displacement's foot lies on the plane of u and v. */
export function inPlane(displacement: Vector, u: Vector, v: Vector): [number, number] {
  const normal = cross(u, v);
  const area = dot(normal, normal);
  return [dot(cross(displacement, v), normal) / area, dot(cross(u, displacement), normal) / area];
}

function usualSamples(grid: GridGeometry, length: number): number {
  return Math.min(MAX_USUAL_SAMPLES, Math.max(2, Math.ceil(length / grid.spacing - 1e-6)));
}

/** A square whose outer samples lie on its edges. `across` and `up` are perpendicular unit vectors. */
function square(
  grid: GridGeometry,
  centre: Vector,
  across: Vector,
  up: Vector,
  size: number,
  plane: Plane,
): SliceFrame {
  if (size > MAX_CELLS_ACROSS * Math.max(...grid.cell.lengths))
    throw limitExceeded('sliceCells', `A slice can be at most ${MAX_CELLS_ACROSS} times as wide as the cell is long.`);
  const count = plane.resolution ?? usualSamples(grid, 2 * size) + 1;
  const step = size / (count - 1);
  const origin = subtract(centre, scale(add(across, up), size / 2));
  return { shape: [count, count], origin, u: scale(across, step), v: scale(up, step) };
}

function latticeFrame(grid: GridGeometry, hkl: Vector, plane: Plane): SliceFrame {
  const { cell } = grid;
  const sizes = hkl.map(Math.abs);
  const steepest = sizes.indexOf(Math.max(...sizes));
  if (sizes[steepest] === 0) throw badInput('`hkl` does not define a plane: at least one index has to differ from 0.');
  const point = add(grid.origin, scale(cell.vectors[steepest], (plane.offset ?? 0) / hkl[steepest]));
  const normal = normalise(apply(scale(hkl, 1 / sizes[steepest]), transpose(cell.inverse)));
  const toMiddle = subtract(add(grid.origin, cell.toCartesian([0.5, 0.5, 0.5])), point);
  const indices = smallIndices(hkl);
  const isAligned = indices?.filter((index) => index === 0).length === 2;
  const crossesBounds = !isAligned && hkl.some((index, axis) => index !== 0 && !cell.periodic[axis]);
  if (!indices || plane.size || crossesBounds) {
    const edge = cell.vectors[steepest === 0 ? 1 : 0];
    const up = normalise(cross(normal, edge));
    const centre = add(point, subtract(toMiddle, scale(normal, dot(toMiddle, normal))));
    return square(grid, centre, cross(up, normal), up, plane.size ?? Math.hypot(...cell.lengths), plane);
  }
  const repeats = repeatsInPlane(grid, indices);
  const keepsAxes = isAligned || cell.periodic.includes(false);
  const sides = keepsAxes ? repeats : reduceBasis(repeats).toSorted((a, b) => norm(b) - norm(a));
  // Of the plane's repeats, the one nearest the middle of the cell is taken.
  const shifts = isAligned ? [0, 0] : inPlane(toMiddle, sides[0], sides[1]).map((part) => Math.floor(part + 1e-6));
  const [across, up] = sides.map((side, at) => {
    const axis = cell.vectors.indexOf(side);
    const count = plane.resolution ?? (isAligned ? grid.shape[axis] : usualSamples(grid, 2 * norm(side)));
    if (axis < 0 || cell.periodic[axis])
      return { count: count + (plane.closed ? 1 : 0), step: scale(side, 1 / count), shift: scale(side, shifts[at]) };
    // Along a bounded axis, the samples run from its first point to its last.
    const last = grid.shape[axis] - 1;
    return {
      count: last ? count : 1,
      step: scale(grid.steps[axis], last ? last / (count - 1) : 1),
      shift: scale(side, 0),
    };
  });
  return {
    shape: [across.count, up.count],
    origin: add(point, add(across.shift, up.shift)),
    u: across.step,
    v: up.step,
  };
}

function frameThroughAtoms(
  grid: GridGeometry,
  structure: Structure,
  atoms: readonly number[],
  plane: Plane,
): SliceFrame {
  if (atoms.length !== 3) throw badInput(`A plane needs 3 atoms, not ${atoms.length}.`);
  const [second, third] = atoms.slice(1).map((atom) => structure.displacement(atoms[0], atom));
  const normal = cross(second, third);
  if (!(norm(normal) > 1e-4 * norm(second) * norm(third)))
    throw badInput(`Atoms ${atoms.join(', ')} lie on one line, so they do not define a plane.`);
  const middle = scale(add(second, third), 1 / 3);
  const reach = Math.max(norm(middle), norm(subtract(second, middle)), norm(subtract(third, middle)));
  const across = normalise(second);
  const centre = add(structure.atom(atoms[0]).position, middle);
  const size = plane.size ?? 2 * (reach + MARGIN_AROUND_ATOMS);
  return square(grid, centre, across, normalise(cross(normal, across)), size, plane);
}

export function frameOf(grid: GridGeometry, structure: Structure | null, plane: Plane): SliceFrame {
  const { hkl, atoms, offset, resolution, size } = plane;
  if (resolution != null && !(Number.isInteger(resolution) && resolution >= 2))
    throw badInput('`resolution` has to be a whole number of at least 2.');
  if (size != null && !(size > 0)) throw badInput('`size` has to be above 0.');
  if (hkl && !atoms) return latticeFrame(grid, hkl, plane);
  if (hkl || !atoms) throw badInput('Give the plane by either `hkl` or three `atoms`.');
  if (offset) throw badInput('`offset` goes with `hkl`, not with `atoms`.');
  return frameThroughAtoms(grid, requireAtoms(structure), atoms, plane);
}

export function requireAtoms(structure: Structure | null): Structure {
  if (!structure) throw badInput('This grid came with no atoms.');
  return structure;
}
