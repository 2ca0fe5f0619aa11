import type { Scene } from '../geometry/scene.js';
import { cross, dot, meanOf, norm, plus, times, unit, ZERO, type Vector } from '../geometry/vector.js';

/** The Cartesian directions that point to the right and upwards on the screen. */
export interface Orientation {
  readonly right: Vector;
  readonly up: Vector;
}

export function upright(right: Vector, up: Vector): Orientation {
  const across = unit(right);
  return { right: across, up: unit(plus(up, across, -dot(up, across))) };
}

export const VIEWPOINTS = {
  oblique: upright([-0.309, 0.951, 0], [-0.215, -0.07, 0.974]),
  x: { right: [0, 1, 0], up: [0, 0, 1] },
  y: { right: [-1, 0, 0], up: [0, 0, 1] },
  z: { right: [1, 0, 0], up: [0, 1, 0] },
};

/** A larger cluster has no one face that shows it best. */
const MAX_MOLECULE = 500;
/** In Å. A slab that is thinner is a sheet. */
const SHEET = 2;

/** In degrees, as if dragged to the right and down. */
export function turned<T extends Orientation>(start: T, rightwards: number, down: number): T {
  const towards = (axis: Vector, other: Vector, degrees: number) =>
    plus(times(axis, Math.cos((degrees * Math.PI) / 180)), other, Math.sin((degrees * Math.PI) / 180));
  const right = towards(start.right, cross(start.right, start.up), rightwards);
  return { ...start, ...upright(right, towards(start.up, cross(right, start.up), -down)) };
}

/** The direction in which vectors spread most, by power iteration. It stays at `start` where they do not spread. */
function widestSpread(offsets: readonly Vector[], start: Vector): Vector {
  let axis = start;
  for (let step = 0; step < 30; step++) {
    const next = offsets.reduce((sum, offset) => plus(sum, offset, dot(offset, axis)), ZERO);
    if (norm(next) < 1e-6) break;
    axis = unit(next);
  }
  return axis;
}

/** A molecule is seen nearly face on, a sheet from well above, and all else obliquely. */
export function viewpointOf({ model, boundary, sites }: Scene): Orientation {
  const { oblique } = VIEWPOINTS;
  const positions = sites.map(({ position }) => position);
  const middle = meanOf(positions);
  if ((boundary.isIsolated || !model.cell) && sites.length <= MAX_MOLECULE) {
    const offsets = positions.map((position) => plus(position, middle, -1));
    const right = widestSpread(offsets, oblique.right);
    const across = offsets.map((offset) => plus(offset, right, -dot(offset, right)));
    const start = Math.abs(dot(right, oblique.up)) < 0.9 ? oblique.up : oblique.right;
    return turned(upright(right, widestSpread(across, upright(right, start).up)), 12, 12);
  }
  const isSheet = boundary.hasVacuum[2] && positions.every((position) => Math.abs(position[2] - middle[2]) < SHEET / 2);
  return isSheet ? turned(oblique, 0, 35) : oblique;
}
