// Adsorption sites from the Delaunay net of the outermost atoms: Montoya and Persson, npj Comput. Mater. 3, 14 (2017).

import { badInput } from '../errors.js';
import { ColumnIndex } from '../geometry/column.js';
import { periodicNet, type Corner } from '../geometry/periodic-net.js';
import { apply } from '../math/matrix.js';
import { add, norm, scale, subtract, vectorAt, type Vector } from '../math/vector.js';
import { fromUnit } from '../units.js';
import { slabOf, type Slab, type SlabSide } from './slab.js';
import type { Structure } from './structure.js';

export const SITE_KINDS = ['TOP', 'BRIDGE', 'HOLLOW'] as const;
export type SiteKind = (typeof SITE_KINDS)[number];

/** Lengths are in bohr. */
export interface SiteOptions {
  readonly side?: SlabSide;
  /** Atoms up to this depth below the outermost atom belong to the surface. */
  readonly depth?: number;
  /** The height of each position above the middle of the site's atoms. */
  readonly height?: number;
  /** The longest bridge, and the longest side of a hollow. */
  readonly maxSpan?: number;
}

export interface SurfaceSite {
  readonly kind: SiteKind;
  /** For the threefold hollows of a close-packed surface: whether the second layer has an atom under it (HCP). */
  readonly stacking: 'FCC' | 'HCP' | null;
  /** Cartesian, and in the cell. */
  readonly position: Vector;
  /** From 1, rising. In a small cell an atom stands here once for each of its images. */
  readonly atoms: readonly number[];
  /** The length of a bridge or the longest side of a hollow; null on top. */
  readonly span: number | null;
  /** The first atom straight under the site, apart from the site's own. */
  readonly below: { readonly number: number; readonly depth: number } | null;
}

export interface SurfaceSites {
  /** Points into the vacuum. */
  readonly normal: Vector;
  readonly sites: readonly SurfaceSite[];
  /** How many bridges and hollows were wider than `maxSpan`. */
  readonly omitted: number;
}

export const USUAL_SURFACE_DEPTH = fromUnit(0.6, 'ANGSTROM');
export const USUAL_MAX_SPAN = fromUnit(5.5, 'ANGSTROM');
/** An atom this near a vertical line lies on it. */
const COLUMN_RADIUS = fromUnit(0.4, 'ANGSTROM');
/** Atoms this near in height are of one layer. */
const LAYER_THICKNESS = fromUnit(0.4, 'ANGSTROM');

const heightOf = ({ positions }: Slab, atom: number): number => positions[3 * atom + 2];

/** The highest first. */
function atomsInColumn(slab: Slab, [x, y]: Vector): number[] {
  const atoms = [...ColumnIndex.of(slab).within({ x, y, radius: COLUMN_RADIUS })];
  return atoms.sort((one, other) => heightOf(slab, other) - heightOf(slab, one));
}

/** The top, bridge and hollow sites of one side of a slab, each once for the cell. */
export function surfaceSites(structure: Structure, options: SiteOptions = {}): SurfaceSites {
  const { side = 'TOP', depth = USUAL_SURFACE_DEPTH, height = 0, maxSpan = USUAL_MAX_SPAN } = options;
  if (!(depth >= 0 && maxSpan > 0 && Number.isFinite(height)))
    throw badInput('`depth` cannot be negative, `maxSpan` has to be above 0, and `height` has to be a number.');
  const slab = slabOf(structure, side);
  const highest = (atoms: readonly number[]): number =>
    atoms.reduce((most, atom) => Math.max(most, heightOf(slab, atom)), -Infinity);
  const all = [...slab.rows.keys()];
  const floor = highest(all) - depth - 1e-6;
  const outer = all.filter(
    (atom) => heightOf(slab, atom) >= floor && atomsInColumn(slab, vectorAt(slab.positions, atom))[0] === atom,
  );
  const secondLayer = highest(all.filter((atom) => heightOf(slab, atom) < floor)) - LAYER_THICKNESS;
  const points = outer.map((atom) => vectorAt(slab.positions, atom));
  const [a, b] = slab.cell.reducedBasis;
  const { edges, faces } = periodicNet(points, a, b);

  const siteOf = (kind: SiteKind, corners: readonly Corner[], sides: readonly number[]): SurfaceSite => {
    const middle = scale(corners.map(({ position }) => position).reduce(add), 1 / corners.length);
    const own = corners.map(({ point }) => outer[point]);
    const under = atomsInColumn(slab, middle).find((atom) => !own.includes(atom) && heightOf(slab, atom) < middle[2]);
    const position = apply(add(middle, [0, 0, height]), slab.axes);
    const isEquilateral = sides.length === 3 && Math.max(...sides) < 1.1 * Math.min(...sides);
    const isOverSecondLayer = under !== undefined && heightOf(slab, under) >= secondLayer;
    return {
      kind,
      stacking: isEquilateral ? (isOverSecondLayer ? 'HCP' : 'FCC') : null,
      position: vectorAt(structure.cell!.wrapAll(Float64Array.from(position)), 0),
      atoms: own.map((atom) => slab.rows[atom] + 1),
      span: sides.length > 0 ? Math.max(...sides) : null,
      below: under === undefined ? null : { number: slab.rows[under] + 1, depth: middle[2] - heightOf(slab, under) },
    };
  };
  const found = [
    ...points.map((position, point) => siteOf('TOP', [{ point, position }], [])),
    ...edges.map((ends) => siteOf('BRIDGE', ends, [norm(subtract(ends[0].position, ends[1].position))])).sort(byAtoms),
    ...faces.map(({ corners, sides }) => siteOf('HOLLOW', corners, sides)).sort(byAtoms),
  ];
  const kept = found.filter(({ span }) => span === null || span <= maxSpan);
  // Where no hollow or every hollow has an atom under it, the layers are not close-packed.
  const isClosePacked = ['FCC', 'HCP'].every((each) => kept.some(({ stacking }) => stacking === each));
  const sites = isClosePacked ? kept : kept.map((site) => ({ ...site, stacking: null }));
  return { normal: slab.axes[2], sites, omitted: found.length - kept.length };
}

function byAtoms({ atoms: one }: SurfaceSite, { atoms: other }: SurfaceSite): number {
  return one.map((number, at) => number - (other[at] ?? 0)).find((difference) => difference !== 0) ?? 0;
}
