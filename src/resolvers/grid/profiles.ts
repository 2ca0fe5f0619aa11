// A grid's values against a distance, and its integrals in spheres.

import * as v from 'valibot';
import type { ChargeGrid, GridQuantity } from '../../domain/grid/charge-grid.js';
import { requireAtoms } from '../../domain/grid/planes.js';
import type { Profile } from '../../domain/grid/slice.js';
import { sphereIntegral } from '../../domain/grid/sphere-integrals.js';
import { Ball } from '../../domain/grid/spheres.js';
import { reportProgress } from '../../domain/progress.js';
import { listAtoms } from '../../domain/structure/atom-filter.js';
import { profileFigure } from '../../figures/grid/profile.js';
import { defineAnalysis } from '../analysis/analysis.js';
import { atomFilter, AXIS_ENUM } from '../analysis/common-parameters.js';
import { ANGSTROM } from '../analysis/measures.js';
import { choice, group, integer, integers, number, withOptions } from '../analysis/parameter-types.js';
import { schemaOf, type Args, type Parameters, type Start } from '../analysis/parameter.js';
import { defineResult } from '../analysis/result.js';
import { Figure, FIGURE } from '../files/figure.js';
import type { Limits } from '../limits.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import { claimGrids, requireGridSize } from './arguments.js';
import type { GridHandle } from './handle.js';
import { quantityOf } from './maps.js';
import { interpolation, SPHERE_INPUT, vector } from './parameters.js';
import { completeList } from './readings.js';
import { GRID } from './stored.js';
import { DENSITIES_GROUP, USUAL_RADIUS } from './subject.js';

const MAX_POINTS = 100_000;

const PLANAR = {
  axis: choice(AXIS_ENUM, { required: true, optionDefault: 'c', help: 'The planar average along this cell vector.' }),
};
const LINE = {
  from: vector({ unit: ANGSTROM, rank: 'advanced', help: 'The Cartesian start of a line.' }),
  to: vector({ unit: ANGSTROM, rank: 'advanced', help: 'Its end.' }),
  atoms: integers({
    length: 2,
    option: 'between',
    label: 'Between atoms',
    placeholder: 'i,j',
    help: 'Two atoms, instead of `from` and `to`. The line goes from the first atom to the nearest image of the second.',
  }),
  points: integer({
    default: 201,
    min: 2,
    max: MAX_POINTS,
    limit: 'profilePoints',
    rank: 'advanced',
    help: 'The number of points on the line, or the number of radii.',
  }),
  interpolation,
};
const SPHERE = {
  sphere: group(SPHERE_INPUT, { required: true, help: 'The largest sphere.' }),
  points: integer({
    default: 100,
    min: 1,
    max: MAX_POINTS,
    limit: 'profilePoints',
    help: 'The number of evenly spaced radii. The last one is the radius of the sphere.',
  }),
};

const entriesOf = <P extends Parameters>(parameters: P): { [K in keyof P]: v.GenericSchema<unknown, Args<P>[K]> } =>
  (schemaOf(parameters) as unknown as { entries: never }).entries;

const CHOICE = v.variant('kind', [
  v.object({ kind: v.literal('planar'), ...entriesOf(PLANAR) }),
  v.object({ kind: v.literal('line'), ...entriesOf(LINE) }),
  v.object({ kind: v.literal('sphere'), ...entriesOf(SPHERE_INPUT.fields), points: SPHERE.points.schema }),
]);
type Choice = v.InferOutput<typeof CHOICE>;

interface LabelledProfile extends Profile {
  readonly quantity: GridQuantity;
}

export function integralOf({ label, unit }: GridQuantity): GridQuantity {
  return { label: `${label}, integrated`, unit: unit?.endsWith('/bohr³') ? unit.replace('/bohr³', '') : undefined };
}

async function takeProfile(grid: ChargeGrid, args: Choice, limits: Limits): Promise<LabelledProfile> {
  const quantity = quantityOf(grid);
  if (args.kind === 'planar') return { ...(await grid.planarAverage(args.axis)), quantity };
  if (args.kind === 'line') return { ...(await grid.lineProfile(args, args.points, args.interpolation)), quantity };
  requireGridSize(new Ball(grid, args).box.shape, limits);
  return { ...(await grid.sphereIntegrals(args, args.points)), quantity: integralOf(quantity) };
}

const profileOf = defineOperation({
  name: 'grid.profile',
  inputs: [GRID],
  args: CHOICE,
  output: { name: 'profile', sizeOf: ({ values }) => 2 * values.byteLength } as Kind<LabelledProfile>,
  run: ([grid], args, { limits }) => takeProfile(grid, args, limits),
});

function labelsOf(args: Choice): [distance: string, title: string] {
  if (args.kind === 'planar') return [`Distance along ${'abc'[args.axis]}`, 'planar average'];
  if (args.kind === 'line')
    return ['Distance', args.atoms ? `from atom ${args.atoms.join(' to atom ')}` : 'along a line'];
  return ['Radius', `around ${args.centre ? 'a point' : `atom ${args.atom}`}`];
}

const profilePicture = defineOperation({
  name: 'grid.profileFigure',
  inputs: [GRID],
  args: CHOICE,
  output: FIGURE,
  async run([grid], args, { limits }) {
    const [profile, [distance, title]] = [await takeProfile(grid, args, limits), labelsOf(args)];
    return profileFigure(profile, distance, profile.quantity, `${grid.title}: ${title}`);
  },
});

export const plainUnit = ({ quantity }: { quantity: GridQuantity }): string =>
  quantity.unit?.replace(/[_{}]/g, '') ?? '';

const PROFILE = defineResult<LabelledProfile>({
  name: 'Profile',
  help: 'Values against a distance.',
  hasNotes: true,
  figure: { help: 'The values against the positions.' },
  fields: (f) => ({
    positions: f.column({ unit: ANGSTROM, label: 'Distance', help: 'The distance, or the radius.' }),
    values: f.column({
      isHidden: true,
      of: ({ values }) => completeList(values, 'This profile', 'Ask for `valuesOrNull`.'),
      help: 'One for each position; an error where any is lost.',
    }),
    valuesOrNull: f.column({
      label: 'Value',
      unit: plainUnit,
      hasGaps: true,
      of: ({ values }) => values,
      help: 'Null where a value is lost, or lies past the end of a grid that does not repeat.',
    }),
  }),
});

interface ProfileFigure {
  readonly field: string;
  readonly parameters: Parameters;
  readonly figure: (grid: GridHandle, args: object) => Promise<Figure>;
}

function defineProfile<P extends Parameters>(
  declared: { field: string; title: string; help: string; parameters: P },
  choiceOf: (args: Args<P>) => Choice,
): ProfileFigure {
  const figure = async (grid: GridHandle, args: Args<P>): Promise<Figure> =>
    new Figure(`${await grid.stem()}-profile`, profilePicture([grid.recipe], choiceOf(args)), await grid.valueNotes());
  defineAnalysis({
    ...DENSITIES_GROUP,
    ...declared,
    name: 'profile',
    result: PROFILE,
    compute: ({ recipe }, args, context) => context.compute(profileOf([recipe], choiceOf(args))),
    figure: ({ handle, args }) => figure(handle, args),
  });
  return { ...declared, figure: (grid, args) => figure(grid, args as Args<P>) };
}

/** GraphQL also gives each figure as a field of the grid. */
export const PROFILE_FIGURES = [
  defineProfile(
    {
      field: 'planarAverage',
      title: 'Planar average',
      help: "A grid's planar average, its values along a line, or its integral in a sphere against the radius. The average is over each plane of the other two axes, against the distance from the grid's origin.",
      parameters: PLANAR,
    },
    (args) => ({ kind: 'planar', ...args }),
  ),
  defineProfile(
    {
      field: 'lineProfile',
      title: 'Values along a line',
      help: 'Values along a straight line, both ends included, against the distance from its start.',
      parameters: LINE,
    },
    (args) => ({ kind: 'line', ...args }),
  ),
  defineProfile(
    {
      field: 'sphereIntegral',
      title: 'Integral in a sphere',
      help: 'The charge or moment inside a sphere against its radius, from cubic interpolation. A sphere that is wider than the cell also counts the periodic images.',
      parameters: SPHERE,
    },
    ({ sphere, points }) => ({ kind: 'sphere', ...sphere, points }),
  ),
];

const PAGE_ATOMS = 100;

/** So that a page of thousands of atoms opens at once. */
const firstAtoms: Start = ({ atomCount }, _, { elements, species, column, box }) =>
  (atomCount ?? 0) > PAGE_ATOMS && !(elements ?? species ?? column ?? box) ? `1-${PAGE_ATOMS}` : undefined;

interface AtomIntegrals {
  readonly radius: number;
  readonly quantity: GridQuantity;
  readonly atoms: readonly number[];
  readonly elements: readonly (string | null)[];
  readonly integrals: readonly number[];
}

defineAnalysis({
  ...DENSITIES_GROUP,
  name: 'integrals',
  field: 'atomIntegrals',
  page: 'Integrals around atoms',
  title: 'Integrals around atoms',
  help: 'The charge or moment in a sphere around each atom. If two spheres overlap, both count the shared region.',
  parameters: {
    radius: number({ unit: ANGSTROM, default: USUAL_RADIUS, above: 0, help: 'The radius of each sphere.' }),
    atoms: withOptions(atomFilter({ help: 'All atoms if left out.' }), ({ name }) =>
      name === 'atoms' ? { start: firstAtoms } : {},
    ),
  },
  requires: async (grid) => (await grid.outline()).hasStructure || 'This grid came with no atoms.',
  isOffered: async (grid) => !(await grid.geometry()).cell.periodic.includes(false),
  result: defineResult<AtomIntegrals>({
    name: 'AtomIntegrals',
    help: 'The integral of a grid in a sphere around each atom.',
    hasNotes: true,
    fields: (f) => ({
      radius: f.number({ unit: ANGSTROM, help: 'The radius of each sphere.' }),
      atoms: f.integerColumn({ label: 'Atom', help: "Their numbers in the grid's structure." }),
      elements: f.textColumn({ label: 'Element', hasGaps: true, help: 'Null where it is not known.' }),
      integrals: f.column({ label: 'Integral', unit: plainUnit, hasGaps: true, help: 'Null where a value is lost.' }),
    }),
  }),
  async run(grid, { radius, atoms: filter }, context) {
    const structure = requireAtoms(grid.structure);
    const atoms = Array.from(listAtoms(structure, filter ?? {}), (index) => index + 1);
    const integrals = [];
    for (const atom of atoms) {
      reportProgress('Integrating', integrals.length / atoms.length);
      claimGrids(new Ball(grid, { atom, radius }).box.shape, context);
      integrals.push(await sphereIntegral(grid, { atom, radius }));
    }
    const elements = atoms.map((atom) => structure.atom(atom).element);
    return { radius, quantity: integralOf(grid.quantity), atoms, elements, integrals };
  },
});
