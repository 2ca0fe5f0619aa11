import { apply, determinant, invert, multiply, transpose, type Matrix } from '../math/matrix.js';
import { add, norm, scale, vectorOf, type Vector } from '../math/vector.js';
import type { Cell } from '../structure/cell.js';
import { requireRoom, USUAL_MAX_ATOMS } from '../structure/operations/rows.js';
import { fromUnit } from '../units.js';

/** Takes fractional coordinates x, as a row, to x · rotation + translation. */
export interface SiteOperation {
  readonly rotation: Matrix;
  readonly translation: Vector;
  readonly reversesTime?: boolean;
}

export interface SiteImage {
  /** From 0. */
  readonly site: number;
  readonly operation: SiteOperation;
  readonly fractional: Vector;
}

export interface Expansion {
  readonly images: SiteImage[];
  /** Pairs of a site and an earlier one that already stands there. The later gets no images. */
  readonly repeats: [number, number][];
}

/** Wide enough for a special position written as 0.333, and far below any bond. */
const SAME_PLACE = fromUnit(0.05, 'ANGSTROM');

/** The images of each site in turn, within the cell, each place once. */
export function expandSites(cell: Cell, sites: readonly Vector[], operations: readonly SiteOperation[]): Expansion {
  requireRoom(sites.length * operations.length, USUAL_MAX_ATOMS);
  const sliceCount = Math.max(1, Math.floor(1 / (SAME_PLACE * norm(transpose(cell.inverse)[0]))));
  const sliceOf = ([x]: Vector, shift = 0): number => (Math.floor(x * sliceCount) + shift + sliceCount) % sliceCount;
  const slices = new Map<number, SiteImage[]>();
  const occupant = (place: Vector): SiteImage | undefined => {
    const isThere = ({ fractional }: SiteImage): boolean => {
      const gap = vectorOf((axis) => fractional[axis] - place[axis] - Math.round(fractional[axis] - place[axis]));
      return norm(cell.toCartesian(gap)) < SAME_PLACE;
    };
    return [0, -1, 1].map((shift) => slices.get(sliceOf(place, shift))?.find(isThere)).find(Boolean);
  };
  const { images, repeats }: Expansion = { images: [], repeats: [] };
  for (const [site, position] of sites.entries()) {
    for (const operation of operations) {
      const moved = add(apply(position, operation.rotation), operation.translation);
      const fractional = vectorOf((axis) => Math.max(0, moved[axis] - Math.floor(moved[axis] + 1e-11)));
      const other = occupant(fractional);
      if (other && other.site !== site) {
        repeats.push([site, other.site]);
        break;
      }
      if (other) continue;
      const image = { site, operation, fractional };
      images.push(image);
      if (!slices.has(sliceOf(fractional))) slices.set(sliceOf(fractional), []);
      slices.get(sliceOf(fractional))!.push(image);
    }
  }
  return { images, repeats };
}

function cartesianRotation({ rotation }: SiteOperation, { vectors }: Cell): Matrix {
  return multiply(multiply(invert(vectors), rotation), vectors);
}

/** Whether the operation keeps distances in this cell, to the precision of a measured one. */
export function fitsCell(operation: SiteOperation, cell: Cell): boolean {
  const rotation = cartesianRotation(operation, cell);
  const product = multiply(rotation, transpose(rotation));
  return product.every((row, i) => row.every((value, j) => Math.abs(value - (i === j ? 1 : 0)) < 2e-3));
}

/** A Cartesian vector on a site, as it is on an image. An axial one, like a moment, is not turned by inversion. */
export function vectorOnImage(vector: Vector, isAxial: boolean, operation: SiteOperation, cell: Cell): Vector {
  const sign = isAxial ? Math.sign(determinant(operation.rotation)) * (operation.reversesTime ? -1 : 1) : 1;
  return scale(apply(vector, cartesianRotation(operation, cell)), sign);
}
