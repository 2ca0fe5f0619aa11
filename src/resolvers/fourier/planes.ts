// A plane of a transform, and its map with line cuts.

import * as v from 'valibot';
import { badInput } from '../../domain/errors.js';
import type { FourierPlane, FourierTransform } from '../../domain/fourier/fourier-transform.js';
import { onPlane } from '../../domain/fourier/plane.js';
import { fromPerAngstrom } from '../../domain/fourier/quantities.js';
import { axesAcross } from '../../domain/fourier/window.js';
import { namingLimit } from '../../domain/limit-error.js';
import { add, norm, normalise, scale, type Vector } from '../../domain/math/vector.js';
import { mapAxes, planeFigure, type MapCut } from '../../figures/fourier/map.js';
import { numberList } from '../../formats/text/option-values.js';
import { defineAnalysis } from '../analysis/analysis.js';
import { AXIS_ENUM } from '../analysis/common-parameters.js';
import {
  choice,
  flag,
  integer,
  listType,
  number,
  numbers,
  objectType,
  parameter,
} from '../analysis/parameter-types.js';
import { schemaOf, type Args } from '../analysis/parameter.js';
import { defineResult, type FieldDeclared } from '../analysis/result.js';
import { Figure, FIGURE } from '../files/figure.js';
import { COLOURING_PARAMETERS } from '../grid/parameters.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import {
  coordinates,
  PER_ANGSTROM,
  qMax,
  READING_PARAMETERS,
  RECIPROCAL_SPACE,
  TRANSFORM,
  USUAL_POINTS,
} from './subject.js';

const MAX_CUTS = 8;
/** With no `qMax`, a linear map ends a little beyond the last sample that has this share of the peak. */
const VISIBLE = 2e-3;
const MARGIN = 1.25;

const END = {
  ...numbers({ required: true, help: 'Two numbers.' }),
  schema: v.pipe(v.array(v.pipe(v.number(), v.finite())), v.length(2, 'A point of a plane takes two numbers.')),
};
const CUT = {
  input: 'FourierMapCut',
  help: "A line in a plane. An end is the plane's two free Miller indices, or the map's x and y in 1/Å.",
  fields: { from: END, to: END },
};
const CUT_LIST = parameter(
  {
    ...listType(objectType(CUT)),
    schema: v.pipe(
      v.array(schemaOf(CUT.fields)),
      v.maxLength(MAX_CUTS, namingLimit('fourierCuts', `A map may have ${MAX_CUTS} cuts.`)),
    ),
    placeholder: 'x1,y1,x2,y2',
    parse: (text) => {
      const ends = numberList(4)(text);
      return { from: ends.slice(0, 2), to: ends.slice(2) };
    },
  },
  { option: 'cut', help: "A line, in the two free Miller indices. If left out, the lines are the plane's two axes." },
);
const WITH_CUTS = flag({ default: true, label: 'Line cuts', help: 'Draws line cuts beside the map.' });

/** An empty list is the switch `--no-cuts`. */
const CUTS: typeof CUT_LIST = {
  ...CUT_LIST,
  options: (name) => [...CUT_LIST.options(name), ...WITH_CUTS.options(name)],
  fromOptions(values, name) {
    const [lines, isOff] = [CUT_LIST.fromOptions(values, name), WITH_CUTS.fromOptions(values, name) === false];
    if (lines && isOff) throw badInput('`cut` asks for a line, and line cuts are turned off.');
    return isOff ? [] : lines;
  },
};

export const AXIS = choice(AXIS_ENUM, {
  default: 2,
  label: 'Normal to',
  help: 'The plane is normal to this cell vector.',
});
const PLANE = { axis: AXIS, level: number({ required: true, help: 'Its Miller index.' }), qMax, ...READING_PARAMETERS };
const MAP = {
  ...PLANE,
  ...COLOURING_PARAMETERS,
  cuts: CUTS,
  inIndices: flag({ help: "Whether the ends of cuts are Miller indices, and not wavenumbers along the map's axes." }),
};
type MapRequest = Args<typeof MAP>;

export function visibleRadius({ shape: [rows, columns], u, v: across, values }: FourierPlane): number {
  const least = VISIBLE * values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  let radius = 2 * Math.max(norm(u), norm(across));
  for (const [at, value] of values.entries()) {
    if (Math.abs(value) < least) continue;
    const [i, j] = [Math.floor(at / columns) - (rows - 1) / 2, (at % columns) - (columns - 1) / 2];
    radius = Math.max(radius, norm(add(scale(u, i), scale(across, j))));
  }
  return MARGIN * radius;
}

async function cutsOf(transform: FourierTransform, plane: FourierPlane, request: MapRequest): Promise<MapCut[]> {
  const { axis, level, cuts, inIndices } = request;
  const { window, padding } = transform;
  const [x, y] = mapAxes(plane);
  const indicesOf = (point: readonly number[]): Vector => {
    const inPlane = window.indicesOf(add(scale(x, point[0]), scale(y, point[1])));
    return onPlane(axis, level, inIndices ? point : axesAcross(axis).map((each) => inPlane[each]));
  };
  const lines =
    cuts?.map(({ from, to }) => ({ ends: [from, to].map(indicesOf), points: USUAL_POINTS, along: undefined })) ??
    axesAcross(axis).map((along, side) => {
      const reach = (plane.shape[side] - 1) / 2 / padding;
      const ends = [-reach, reach].map((end) => onPlane(axis, level, side === 0 ? [end, 0] : [0, end]));
      return { ends, points: plane.shape[side], along };
    });
  const made: MapCut[] = [];
  for (const {
    ends: [from, to],
    points,
    along,
  } of lines) {
    const curve = await transform.cut(from, to, points, request);
    made.push({ from: window.wavevector(from), to: window.wavevector(to), curve, along });
  }
  return made;
}

const planeFigureOf = defineOperation({
  name: 'fourier.plane.figure',
  inputs: [TRANSFORM],
  args: schemaOf(MAP),
  output: FIGURE,
  async run([transform], request) {
    const { axis, level, log, diverging, cap, cuts } = request;
    const planesWithin = await transform.planes(axis, [level], request);
    const [whole] = planesWithin(request.qMax);
    const zooms = request.qMax == null && !log && cap == null && !cuts?.length;
    const plane = zooms ? planesWithin(visibleRadius(whole))[0] : whole;
    const vector = transform.grid.cell.vectors[axis];
    const style = {
      axis,
      level,
      k: (2 * Math.PI * level) / norm(vector),
      normal: normalise(vector),
      log,
      diverging,
      cap,
    };
    return planeFigure(plane, await cutsOf(transform, plane, request), style);
  },
});

const planeOf = defineOperation({
  name: 'fourier.plane',
  inputs: [TRANSFORM],
  args: schemaOf(PLANE),
  output: { name: 'fourier plane', sizeOf: ({ values }) => values.byteLength } as Kind<FourierPlane>,
  run: ([transform], args) => transform.plane(args.axis, args.level, args, args.qMax),
});

/** Its values are summed only if a field asks for them, since its figure sums its own. */
interface LazyPlane {
  readonly args: Args<typeof PLANE>;
  readonly load: () => Promise<FourierPlane>;
}

/** On the command line, the figure's table stands for these. */
const loaded = (key: keyof FourierPlane): Partial<FieldDeclared<LazyPlane>> => ({
  isHidden: true,
  of: async ({ load }) => (await load())[key],
});

const STYLE = { ...COLOURING_PARAMETERS, cuts: CUTS, coordinates };

defineAnalysis({
  ...RECIPROCAL_SPACE,
  name: 'fourier',
  field: 'plane',
  page: 'Fourier map',
  title: 'Fourier map',
  help: "A plane of a grid's Fourier transform, normal to a cell vector. By default it goes through q = 0.",
  parameters: {
    axis: AXIS,
    index: integer({
      help: 'The position of the plane, counted in samples from q = 0. This is the Miller index times `padding`, and may be negative.',
    }),
    k: number({
      unit: PER_ANGSTROM,
      label: 'k',
      rank: 'advanced',
      help: 'The position of the plane as a wavenumber along the axis, instead of `index`. It is not rounded to a sample.',
    }),
    qMax,
    ...READING_PARAMETERS,
  },
  result: defineResult<LazyPlane>({
    name: 'FourierPlane',
    help: 'Sample (i, j) lies at the Cartesian wavevector origin + i·u + j·v; `values` runs over j fastest.',
    figure: {
      help: 'The map with its line cuts; `cuts: []` draws none. With no `qMax`, `log`, `cap` or `cuts`, it ends where the values fade.',
      parameters: STYLE,
    },
    fields: (f) => ({
      millerIndex: f.number({
        isHidden: true,
        of: ({ args }) => args.level,
        help: 'The h, k or l that is constant on the plane.',
      }),
      shape: f.integerColumn({
        ...loaded('shape'),
        help: 'Samples along u and along v. Both are odd, with the axis of the plane at the middle one.',
      }),
      origin: f.vector({ ...loaded('origin'), unit: PER_ANGSTROM, help: 'The wavevector of the first sample.' }),
      u: f.vector({ ...loaded('u'), unit: PER_ANGSTROM, help: 'The step with i.' }),
      v: f.vector({ ...loaded('v'), unit: PER_ANGSTROM, help: 'The step with j.' }),
      values: f.column({ ...loaded('values'), help: 'The quantity that was asked for.' }),
    }),
  }),
  async compute({ grid, padding, recipe }, { index, k, ...reading }, context) {
    if (index != null && k != null) throw badInput('Give the plane as `index` or as `k`, not both.');
    const { cell } = await grid.geometry();
    const level = k == null ? (index ?? 0) / padding : (k * cell.lengths[reading.axis]) / (2 * Math.PI);
    const args = { ...reading, level };
    let plane: Promise<FourierPlane> | undefined;
    return { args, load: () => (plane ??= context.compute(planeOf([recipe], args))) };
  },
  async figure({ handle, value: { args }, notes }, { cuts, coordinates: given, ...colouring }: Args<typeof STYLE>) {
    const inIndices = given === 'HKL';
    const point = (end: number[]): number[] => (inIndices ? end : end.map(fromPerAngstrom));
    const lines = cuts?.map(({ from, to }) => ({ from: point(from), to: point(to) }));
    const recipe = planeFigureOf([handle.recipe], { ...args, ...colouring, cuts: lines, inIndices });
    const isOnLattice = handle.padding === 1 && Number.isInteger(args.level) && !cuts?.length;
    const stem = `${await handle.grid.stem()}-fourier`;
    return new Figure(stem, recipe, [...notes, ...(isOnLattice ? [] : await handle.edgeNotes())]);
  },
});
