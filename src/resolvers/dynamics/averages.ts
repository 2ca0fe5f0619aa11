// One quantity along a trajectory, with its mean, error and equilibration.

import { requireTimes } from '../../domain/dynamics/clock.js';
import type { Curve } from '../../domain/dynamics/series.js';
import { defineAnalysis, type Outcome } from '../analysis/analysis.js';
import { AXIS_ENUM } from '../analysis/common-parameters.js';
import { choice, integer, integers } from '../analysis/parameter-types.js';
import { defineResult } from '../analysis/result.js';
import type { Figure } from '../files/figure.js';
import { blockErrorOf, curveOf, drawSeries, summariseSeries, type SeriesResult } from './series.js';
import { DYNAMICS, hasFrames, MD_QUANTITY, window } from './subject.js';

const CURVE = defineResult<Curve>({
  name: 'SeriesCurve',
  help: 'Values at some of the steps of a series.',
  fields: (f) => ({
    steps: f.integerColumn({ help: 'Rising.' }),
    times: f.column({ unit: 'fs', nullable: true, help: 'Since step 0; null where the time step is not known.' }),
    values: f.column({ help: 'One for each step.' }),
  }),
});

const unit = (series: SeriesResult): string => series.unit;

const SERIES = {
  ...DYNAMICS,
  nullable: true,
  result: defineResult<SeriesResult>({
    name: 'Series',
    help: 'One quantity along a trajectory. Steps whose value was lost are left out.',
    hasNotes: true,
    figure: { help: 'The series with its mean, and its MSER curve.' },
    fields: (f) => ({
      mean: f.number({ unit, errorField: 'standardError', help: 'The mean. Each value has the same weight.' }),
      standardError: f.number({
        unit,
        nullable: true,
        help: 'The standard error of the mean, from block averages. Null for fewer than four values.',
        parameters: {
          blocks: integer({
            rank: 'advanced',
            help: 'The number of blocks for the standard error. By default, the blocks grow until they are longer than the correlation time.',
          }),
        },
        of: ({ standardError, recipe }, { blocks }, context) =>
          blocks == null ? standardError : context.compute(blockErrorOf([recipe], blocks)),
      }),
      standardDeviation: f.number({ unit, help: 'The population standard deviation, which divides by n.' }),
      min: f.number({ unit, help: 'The lowest value.' }),
      max: f.number({ unit, help: 'The highest value.' }),
      drift: f.number({
        unit: (series) => `${series.unit}/fs`,
        nullable: true,
        help: 'The slope of the least-squares line, in `unit` for each fs. Null for one value, or with no times.',
      }),
      equilibrationStep: f.integer({
        help: 'MSER: the step d in the first half that minimises variance(values from d) / (n - d).',
      }),
      count: f.integer({ label: 'Values', help: 'How many values there are.' }),
      unit: f.text({ isHidden: true, help: 'The unit of the values and their statistics, like `eV`.' }),
      steps: f.integerColumn({ isHidden: true, help: 'Rising.', of: async ({ curve }) => (await curve()).steps }),
      times: f.column({
        isHidden: true,
        unit: 'fs',
        help: 'Since step 0.',
        of: async ({ curve }) => requireTimes((await curve()).times),
      }),
      values: f.column({
        isHidden: true,
        help: 'One for each step, in `unit`.',
        of: async ({ curve }) => (await curve()).values,
      }),
      mser: f.of(CURVE)({
        isHidden: true,
        help: 'The MSER statistic for each step of the first half, in the square of `unit`.',
        of: ({ recipe }, _, context) => context.compute(curveOf([recipe], 'MSER')),
      }),
      thinned: f.of(CURVE)({
        isHidden: true,
        help: 'For plotting: both ends, and the lowest and highest value in each of several equal intervals.',
        parameters: {
          points: integer({ default: 2000, help: 'The largest number of points to give. It must be at least 4.' }),
        },
        of: ({ recipe }, { points }, context) => context.compute(curveOf([recipe], points)),
      }),
    }),
  }),
  figure: (outcome: Outcome<SeriesResult>): Figure =>
    outcome.figureOf(drawSeries([outcome.value.recipe], null), outcome.value.name),
};

defineAnalysis({
  ...SERIES,
  name: 'series',
  aliases: ['stats', 'equilibration'],
  page: 'Statistics',
  title: 'Mean and equilibration',
  help: 'One column of md.stats, with its mean, error and equilibration step. The pressure includes the kinetic part.',
  parameters: {
    quantity: choice(MD_QUANTITY, {
      required: true,
      option: ['quantity', 'mser'],
      optionDefault: 'temperature',
      help: 'The quantity to analyse. Each ensemble has only some of these quantities.',
    }),
    window,
  },
  requires: ({ trajectory }) => trajectory.stats !== null || 'md.stats',
  compute: (handle, args, context) => summariseSeries(handle, { quantity: args.quantity }, args.window, context),
});

defineAnalysis({
  ...SERIES,
  name: 'mean-stress',
  field: 'stress',
  page: 'Stress',
  title: 'Mean of one component',
  help: 'One component of the virial stress of md.frames, in GPa, with its mean and error.',
  parameters: {
    component: integers({
      required: true,
      length: 2,
      optionDefault: '1,1',
      placeholder: 'row,column',
      help: 'The row and the column of the stress component, each from 1 to 3.',
    }),
    window,
  },
  isOffered: ({ trajectory }) => trajectory.hasStress,
  compute: (handle, args, context) => summariseSeries(handle, { stress: args.component }, args.window, context),
});

defineAnalysis({
  ...SERIES,
  name: 'cell-length',
  page: 'Cell',
  title: 'Mean length',
  help: 'The length of one cell vector in each frame, in Å, with its mean and error.',
  parameters: { axis: choice(AXIS_ENUM, { required: true, optionDefault: 'a', help: 'The cell vector.' }), window },
  requires: hasFrames,
  compute: (handle, args, context) => summariseSeries(handle, { cell: args.axis }, args.window, context),
});

defineAnalysis({
  ...SERIES,
  name: 'cell-volume',
  page: 'Cell',
  title: 'Mean volume',
  help: 'The volume of each frame, in Å³ and in any ensemble, with its mean and error.',
  parameters: { window },
  requires: hasFrames,
  compute: (handle, args, context) => summariseSeries(handle, { cell: 'VOLUME' }, args.window, context),
});
