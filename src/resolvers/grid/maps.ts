// Pictures of a grid on planes.

import * as v from 'valibot';
import type { ChargeGrid, GridQuantity } from '../../domain/grid/charge-grid.js';
import { frameOf, smallIndices, type Plane } from '../../domain/grid/planes.js';
import type { Slice } from '../../domain/grid/slice.js';
import { namingLimit } from '../../domain/limit-error.js';
import { dot, subtract, type Vector } from '../../domain/math/vector.js';
import { describeIndices, sliceFigure } from '../../figures/grid/slice.js';
import { numberList } from '../../formats/text/option-values.js';
import { defineFigure } from '../analysis/analysis.js';
import { choice, flag, integer, integers, number, parameter } from '../analysis/parameter-types.js';
import { argsFromOptions, type Args, type Start } from '../analysis/parameter.js';
import { FINITE } from '../structure/arguments.js';
import { COLOURING_PARAMETERS, INTERPOLATION_ENUM, SAMPLING_PARAMETERS, stacked, vector } from './parameters.js';
import { DENSITIES_GROUP, GRID_SUBJECT } from './subject.js';

const MAX_LAYERS = 24;
const MAX_LAYER_RESOLUTION = 512;
/** Samples along a picture's side, so that a coarse grid does not show as squares. */
const SMOOTH_RESOLUTION = 240;
const USUAL_PLANE: Vector = [0, 0, 1];

const MAP_PARAMETERS = {
  ...SAMPLING_PARAMETERS,
  ...COLOURING_PARAMETERS,
  // A cubic overshoots beside a cusp, and a picture would show that as values of the other sign.
  interpolation: choice(INTERPOLATION_ENUM, {
    default: 'LINEAR',
    rank: 'advanced',
    help: SAMPLING_PARAMETERS.interpolation.help,
  }),
  showAtoms: flag({ start: () => 'true', help: 'Marks and labels the atoms near the plane.' }),
};

/** So that a page does not open on the vacuum of a slab. */
const offsetOfFirstAtom: Start = async (run, context, { hkl, through, spin, grid }) => {
  if (through) return undefined;
  const handle = await GRID_SUBJECT.open([run], argsFromOptions(GRID_SUBJECT.parameters, { spin, grid }), context);
  const atoms = await handle.structure();
  if (!atoms) return undefined;
  const [{ cell, origin }, structure] = await Promise.all([handle.geometry(), context.evaluate(atoms.recipe)]);
  const indices = hkl ? (numberList(3)(hkl[0]) as unknown as Vector) : USUAL_PLANE;
  const offset = dot(indices, cell.toFractional(subtract(structure.atom(1).position, origin)));
  return String(Number((offset - Math.floor(offset + 1e-6)).toFixed(4)));
};

const HKL = { label: 'Plane h k l', placeholder: 'h,k,l' };

export const SLICE_PARAMETERS = {
  hkl: vector({ ...HKL, help: 'The plane h·x + k·y + l·z = offset in fractional coordinates; 0,0,1 if left out.' }),
  offset: number({ slider: [0, 1], start: offsetOfFirstAtom, help: 'The offset in the equation of the plane.' }),
  atoms: integers({
    length: 3,
    option: 'through',
    label: 'Or through atoms',
    placeholder: 'i,j,k',
    help: 'Uses the plane through these three atoms instead of `hkl`.',
  }),
  ...MAP_PARAMETERS,
};

export function quantityOf({ quantity, isComplex }: Pick<ChargeGrid, 'quantity' | 'isComplex'>): GridQuantity {
  return isComplex ? { ...quantity, label: `${quantity.label}, real part` } : quantity;
}

export function pictureSlice(grid: ChargeGrid, plane: Plane & Partial<Args<typeof MAP_PARAMETERS>>): Promise<Slice> {
  const isCoarse = Math.max(...frameOf(grid, grid.structure, plane).shape) < SMOOTH_RESOLUTION;
  const resolution = plane.resolution ?? (isCoarse ? SMOOTH_RESOLUTION : null);
  return grid.slice({ ...plane, resolution, closed: true }, plane.interpolation, plane.atomsWithin ?? undefined);
}

export const sliceFigureOf = defineFigure({
  ...DENSITIES_GROUP,
  name: 'slice',
  field: 'sliceFigure',
  page: 'Density',
  title: 'Map on a plane',
  help: 'A map of a density or another grid on one plane. Lost values are blank.',
  parameters: SLICE_PARAMETERS,
  async draw(grid, args) {
    const hkl = args.hkl ?? (args.atoms ? null : USUAL_PLANE);
    const slice = await pictureSlice(grid, { ...args, hkl });
    const plane = hkl
      ? `(${describeIndices(hkl)}) at offset ${describeIndices([args.offset ?? 0])}`
      : `the plane of atoms ${args.atoms!.join(', ')}`;
    return sliceFigure(slice, {
      ...args,
      quantity: quantityOf(grid),
      cell: grid.cell,
      title: `${grid.title}: ${plane}`,
    });
  },
});

/** Evenly through the distance at which the planes repeat. */
function evenOffsets(hkl: Vector, count: number): number[] {
  const period = Math.hypot(...hkl) / Math.hypot(...(smallIndices(hkl) ?? hkl));
  return Array.from({ length: count }, (_, at) => (at * period) / count);
}

const LAYERS = `A stack has from 1 to ${MAX_LAYERS} slices.`;
const OFFSETS = v.pipe(
  v.array(FINITE),
  v.minLength(1, LAYERS),
  v.maxLength(MAX_LAYERS, namingLimit('stackSlices', LAYERS)),
);

defineFigure({
  ...DENSITIES_GROUP,
  name: 'slices',
  field: 'sliceStackFigure',
  operation: 'grid.stackFigure',
  page: 'Parallel planes',
  title: 'Maps on parallel planes',
  help: `Maps of up to ${MAX_LAYERS} parallel planes, on one colour scale.`,
  parameters: {
    hkl: vector({ ...HKL, required: true, optionDefault: '0,0,1', help: 'The Miller indices of the planes.' }),
    offsets: parameter(
      { type: { list: 'Float' }, schema: OFFSETS, placeholder: 'list', parse: numberList() },
      { help: 'The offsets of the planes, such as 0,0.25.' },
    ),
    count: integer({
      default: 6,
      min: 1,
      max: MAX_LAYERS,
      limit: 'stackSlices',
      help: 'The number of evenly spaced planes, if you give no `offsets`.',
    }),
    stacked,
    ...MAP_PARAMETERS,
    resolution: integer({
      min: 2,
      max: MAX_LAYER_RESOLUTION,
      limit: 'stackSamples',
      rank: 'advanced',
      help: 'The number of samples along each side of the map.',
    }),
  },
  async draw(grid, args) {
    // It brings in the drawing library, for the colour scale.
    const { stackFigure } = await import('../../figures/grid/stack.js');
    const layers = [];
    for (const offset of args.offsets ?? evenOffsets(args.hkl, args.count))
      layers.push({
        title: `Offset ${describeIndices([offset])}`,
        slice: await pictureSlice(grid, { ...args, offset, resolution: args.resolution ?? SMOOTH_RESOLUTION }),
      });
    const title = `${grid.title}: (${describeIndices(args.hkl)})`;
    return stackFigure(layers, { ...args, quantity: quantityOf(grid), cell: grid.cell, title });
  },
});
