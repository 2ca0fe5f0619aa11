import { requireTimes } from '../../domain/dynamics/clock.js';
import type { Curve } from '../../domain/dynamics/series.js';
import { FS_PER_PS } from '../../domain/dynamics/units.js';
import {
  analyseSeries,
  blockErrorOf,
  curveOf,
  overviewFigure,
  type Overview,
  type SeriesResult,
} from '../../resolvers/dynamics/series.js';
import { builder } from '../builder.js';
import { Axis } from '../common.js';
import { FigureType } from '../figure.js';
import { listOf, MdQuantityType, NOTES_FIELD, windowArg } from './common.js';
import { TrajectoryType } from './trajectory.js';

const CurveType = builder.objectRef<Curve>('SeriesCurve').implement({
  description: 'Values at some of the steps of a series.',
  fields: (t) => ({
    steps: t.intList({ description: 'Rising.', resolve: ({ steps }, _, { conquest }) => listOf(steps, conquest) }),
    times: t.floatList({
      nullable: true,
      description: 'In fs since step 0; null where the time step is not known.',
      resolve: ({ times }, _, { conquest }) => times && listOf(times, conquest),
    }),
    values: t.floatList({
      description: 'One for each step.',
      resolve: ({ values }, _, { conquest }) => listOf(values, conquest),
    }),
  }),
});

const SeriesType = builder.objectRef<SeriesResult>('Series').implement({
  description: 'One quantity along a trajectory. Steps whose value was lost are left out.',
  fields: (t) => ({
    steps: t.intList({
      description: 'Rising.',
      resolve: async ({ curve }, _, { conquest }) => listOf((await curve()).steps, conquest),
    }),
    times: t.floatList({
      description: 'In fs since step 0.',
      resolve: async ({ curve }, _, { conquest }) => listOf(requireTimes((await curve()).times), conquest),
    }),
    values: t.floatList({
      description: 'One for each step, in `unit`.',
      resolve: async ({ curve }, _, { conquest }) => listOf((await curve()).values, conquest),
    }),
    count: t.exposeInt('count', { description: 'How many values there are.' }),
    unit: t.exposeString('unit', { description: 'Of the values and their statistics, like `eV`.' }),
    mean: t.exposeFloat('mean', { description: 'Each value has the same weight.' }),
    standardDeviation: t.exposeFloat('standardDeviation', { description: 'Of the population (divided by n).' }),
    min: t.exposeFloat('min', { description: 'The lowest value.' }),
    max: t.exposeFloat('max', { description: 'The highest value.' }),
    standardError: t.float({
      nullable: true,
      description: 'Of the mean, from the scatter of the means of blocks. Null for fewer than four values.',
      args: { blocks: t.arg.int({ description: 'If left out, blocks grow until they outlast the correlation.' }) },
      resolve: ({ standardError, recipe }, { blocks }, { conquest }) =>
        blocks == null ? standardError : conquest.compute(blockErrorOf([recipe], blocks)),
    }),
    equilibrationStep: t.exposeInt('equilibrationStep', {
      description: 'MSER: the step d in the first half that minimises variance(values from d) / (n - d).',
    }),
    mser: t.field({
      type: CurveType,
      description: 'That statistic for each step of the first half, in the square of `unit`.',
      resolve: ({ recipe }, _, { conquest }) => conquest.compute(curveOf([recipe], 'MSER')),
    }),
    drift: t.exposeFloat('drift', {
      nullable: true,
      description: 'The slope of the least-squares line, in `unit` for each fs. Null for one value, or with no times.',
    }),
    thinned: t.field({
      type: CurveType,
      description: 'For plotting: both ends, and the lowest and highest value of each of equal stretches between.',
      args: { points: t.arg.int({ required: true, defaultValue: 2000, description: 'The most to give; at least 4.' }) },
      resolve: ({ recipe }, { points }, { conquest }) => conquest.compute(curveOf([recipe], points)),
    }),
    notes: t.exposeStringList('notes', NOTES_FIELD),
    figure: t.expose('figure', { type: FigureType, description: 'The series with its mean, and its MSER curve.' }),
  }),
});

builder.objectFields(TrajectoryType, (t) => ({
  series: t.field({
    type: SeriesType,
    nullable: true,
    description: 'A column of md.stats; null where the ensemble has none. The pressure includes the kinetic part.',
    args: { quantity: t.arg({ type: MdQuantityType, required: true }), ...windowArg },
    resolve: (handle, { quantity, window }, { conquest }) => analyseSeries(conquest, handle, { quantity }, window),
  }),
  stress: t.field({
    type: SeriesType,
    nullable: true,
    description:
      'The virial stress of md.frames in GPa; `component` is [row, column], from 1. Null where it was not computed.',
    args: { component: t.arg.intList({ required: true }), ...windowArg },
    resolve: (handle, { component, window }, { conquest }) =>
      analyseSeries(conquest, handle, { stress: component }, window),
  }),
  cellLength: t.field({
    type: SeriesType,
    nullable: true,
    description: 'Of one cell vector in each frame, in Å.',
    args: { axis: t.arg({ type: Axis, required: true }), ...windowArg },
    resolve: (handle, { axis, window }, { conquest }) => analyseSeries(conquest, handle, { cell: axis }, window),
  }),
  cellVolume: t.field({
    type: SeriesType,
    nullable: true,
    description: 'Of each frame in Å³, in any ensemble.',
    args: windowArg,
    resolve: (handle, { window }, { conquest }) => analyseSeries(conquest, handle, { cell: 'VOLUME' }, window),
  }),
  conservedDrift: t.float({
    nullable: true,
    description: 'The least-squares slope of the conserved quantity, in eV for each atom and ps.',
    args: windowArg,
    resolve: async (handle, { window }, { conquest }) => {
      const { atomCount } = handle.trajectory;
      const drift = (await analyseSeries(conquest, handle, { quantity: 'CONSERVED' }, window))?.drift;
      return drift == null || !atomCount ? null : (drift * FS_PER_PS) / atomCount;
    },
  }),
}));

const OVERVIEWS: readonly (readonly [field: string, what: Overview, description: string])[] = [
  ['statisticsFigure', 'stats', 'Energies, conserved quantity, temperature, and pressure with volume.'],
  ['stressFigure', 'stress', 'The components of the virial stress against time.'],
  ['cellFigure', 'cell', 'The lengths and volume of the cell against time.'],
];

for (const [field, what, description] of OVERVIEWS) {
  builder.objectField(TrajectoryType, field, (t) =>
    t.field({
      type: FigureType,
      nullable: true,
      description,
      args: windowArg,
      resolve: (handle, { window }) => overviewFigure(handle, what, window),
    }),
  );
}
