import { badInput } from '../../domain/errors.js';
import { atomsUnderPoint, type AtomUnderPoint } from '../../domain/grid/slice-atoms.js';
import type { Vector } from '../../domain/math/vector.js';
import { surfaceOf } from '../../domain/states/surface.js';
import { requireVector } from '../../domain/structure/operations/checks.js';
import { SLAB_SIDES, vacuaOf } from '../../domain/structure/slab.js';
import type { Structure } from '../../domain/structure/structure.js';
import { SITE_KINDS, surfaceSites, type SurfaceSite, type SurfaceSites } from '../../domain/structure/surface-sites.js';
import { defineAnalysis } from '../analysis/analysis.js';
import { ANGSTROM } from '../analysis/measures.js';
import { choice, choices, enumType, number, numbers } from '../analysis/parameter-types.js';
import { defineResult } from '../analysis/result.js';
import type { StructureHandle } from './handle.js';
import { STRUCTURE_SUBJECT } from './subject.js';

export const SIDE = enumType(
  'SlabSide',
  'TOP is the side that the cell vector through the vacuum points to.',
  SLAB_SIDES,
);
const SITE_KIND = enumType('SurfaceSiteKind', 'Over one atom, between two, or among three or more.', SITE_KINDS);
const STACKING = enumType('HollowStacking', 'An HCP hollow has an atom of the second layer under it.', ['FCC', 'HCP']);

type NamedSite = SurfaceSite & { readonly elements: string };

const SITE = defineResult<NamedSite>({
  name: 'SurfaceSite',
  help: 'A place on a surface where an atom may bind.',
  fields: (f) => ({
    kind: f.of(SITE_KIND)({ help: 'Top, bridge or hollow.' }),
    stacking: f.of(STACKING)({ nullable: true, help: 'Only for the threefold hollows of a close-packed surface.' }),
    position: f.vector({ unit: ANGSTROM, decimals: 4, help: 'Cartesian, and in the cell.' }),
    atoms: f.of('Int', 'vector')({ help: 'The atoms around it. In a small cell, these are images of the same atom.' }),
    elements: f.text({ help: 'The elements of the atoms around the site, like Mg-O.' }),
    span: f.number({
      unit: ANGSTROM,
      decimals: 4,
      nullable: true,
      help: 'The length of a bridge, or the longest side of a hollow.',
    }),
    atomBelow: f.integer({
      nullable: true,
      of: ({ below }) => below?.number,
      help: 'The first other atom straight under it.',
    }),
    depthBelow: f.number({
      unit: ANGSTROM,
      decimals: 4,
      nullable: true,
      of: ({ below }) => below?.depth,
      help: "How far that atom lies under the site's atoms.",
    }),
  }),
});

/** The search for it would delay the menu of a run with more atoms. */
const MAX_OFFERED_ATOMS = 20_000;

/** Along one cell vector only, as a slab has it. */
async function hasVacuum(handle: StructureHandle): Promise<boolean> {
  return (
    (await handle.outline()).composition.atomCount <= MAX_OFFERED_ATOMS && vacuaOf(await handle.load()).length === 1
  );
}

defineAnalysis({
  name: 'surface-sites',
  of: STRUCTURE_SUBJECT,
  group: 'Geometry',
  title: 'Surface sites',
  help: 'The top, bridge and hollow sites of one side of a slab. The vacuum may lie along any cell vector.',
  parameters: {
    side: choice(SIDE, { default: 'TOP', help: 'The side of the slab.' }),
    kinds: choices(SITE_KIND, { help: 'Only sites of these kinds.' }),
    depth: number({
      unit: ANGSTROM,
      default: 0.6,
      min: 0,
      help: 'Atoms up to this depth below the outermost atom belong to the surface.',
    }),
    height: number({
      unit: ANGSTROM,
      default: 0,
      help: "The height of each position above the middle of the site's atoms.",
    }),
    maxSpan: number({
      unit: ANGSTROM,
      default: 5.5,
      above: 0,
      rank: 'advanced',
      help: 'Leaves out a bridge, or a hollow with a side, that is longer than this.',
    }),
  },
  requires: async (handle) => (await handle.outline()).cell !== null || 'cell',
  isOffered: hasVacuum,
  result: defineResult<Omit<SurfaceSites, 'sites'> & { readonly sites: readonly NamedSite[] }>({
    name: 'SurfaceSites',
    help: 'Each site of the cell once.',
    fields: (f) => ({
      normal: f.vector({ decimals: 4, help: 'The unit vector that points into the vacuum.' }),
      omitted: f.integer({
        label: 'Sites left out as too wide',
        help: 'How many bridges and hollows are wider than `maxSpan`.',
      }),
      sites: f.of(SITE, 'column')({ help: 'Top sites, then bridges, then hollows.' }),
    }),
  }),
  run(structure, { kinds, ...options }, context) {
    context.spend(100 * structure.atomCount);
    const { sites, ...rest } = surfaceSites(structure, options);
    const symbolOf = (atom: number): string => structure.species[structure.speciesIndices[atom - 1]].symbol;
    const chosen = sites.filter(({ kind }) => !kinds || kinds.includes(kind));
    return { ...rest, sites: chosen.map((site) => ({ ...site, elements: site.atoms.map(symbolOf).sort().join('-') })) };
  },
});

/** Two numbers are a point of an STM image, which lies over the top of the slab. */
function pointOf(structure: Structure, point: readonly number[]): Vector {
  if (point.length === 3) return requireVector(point, '`point`');
  if (point.length !== 2) throw badInput('`point` has two or three numbers.');
  const top = structure.cell?.periodic[2]
    ? surfaceOf(structure).top
    : structure.positions.reduce((most, value, at) => (at % 3 === 2 ? Math.max(most, value) : most), -Infinity);
  return [point[0], point[1], top];
}

const ATOM_UNDER_POINT = defineResult<AtomUnderPoint>({
  name: 'AtomUnderPoint',
  help: 'One image of an atom.',
  fields: (f) => ({
    number: f.integer({ label: 'Atom', help: 'From 1.' }),
    symbol: f.text({ label: 'Element', help: "Its element, or its species' label." }),
    depth: f.number({ unit: ANGSTROM, decimals: 4, help: 'Under the point, along the normal.' }),
    offset: f.number({ unit: ANGSTROM, decimals: 4, help: 'Sideways from the point.' }),
    position: f.vector({ unit: ANGSTROM, decimals: 4, help: 'Cartesian.' }),
  }),
});

defineAnalysis({
  name: 'atoms-under',
  of: STRUCTURE_SUBJECT,
  group: 'Geometry',
  page: 'Surface sites',
  isOffered: hasVacuum,
  title: 'Atoms under a point',
  help: 'The atoms under a point of an STM image or a slice. Atoms up to 0.5 Å above the point count too.',
  parameters: {
    point: numbers({
      unit: ANGSTROM,
      required: true,
      placeholder: 'x,y[,z]',
      help: 'The point, in Cartesian coordinates. With only x and y, the point is at the height of the highest atom.',
    }),
    normal: numbers({ length: 3, default: [0, 0, 1], help: 'The Cartesian normal of the slice, which points up.' }),
    radius: number({ unit: ANGSTROM, default: 1, above: 0, max: 20, help: 'How far sideways to look.' }),
    depth: number({ unit: ANGSTROM, default: 5, min: 0, max: 100, help: 'How far down to look.' }),
  },
  result: defineResult<{ readonly point: Vector; readonly atoms: readonly AtomUnderPoint[] }>({
    name: 'AtomsUnderPoint',
    help: 'The atoms in a cylinder under a point.',
    fields: (f) => ({
      point: f.vector({ unit: ANGSTROM, decimals: 4, help: 'Where the cylinder starts.' }),
      atoms: f.of(ATOM_UNDER_POINT, 'column')({ help: 'The highest first.' }),
    }),
  }),
  run(structure, args) {
    const [point, normal] = [pointOf(structure, args.point), requireVector(args.normal, '`normal`')];
    return { point, atoms: atomsUnderPoint(structure, { ...args, point, normal }) };
  },
});
