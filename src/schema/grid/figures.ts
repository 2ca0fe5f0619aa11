import { lengthsInBohr } from '../../resolvers/grid/arguments.js';
import { figureOfProfile, figureOfSlice, figureOfStack, MOST_LAYERS } from '../../resolvers/grid/figures.js';
import { builder } from '../builder.js';
import { Axis } from '../common.js';
import { FigureType } from '../figure.js';
import { ChargeGridType } from './charge-grid.js';
import { colouringArgs, Interpolation, lineArgs, samplingArgs, sphereArgs } from './inputs.js';

const mapArgs = builder.args((t) => ({
  ...samplingArgs,
  ...colouringArgs,
  interpolation: t.field({ type: Interpolation, required: true, defaultValue: 'LINEAR' }),
  showAtoms: t.boolean({
    required: true,
    defaultValue: false,
    description: 'Marks and labels the atoms near the plane.',
  }),
}));

builder.objectFields(ChargeGridType, (t) => ({
  sliceFigure: t.field({
    type: FigureType,
    description: 'A map of the plane that `hkl` and `offset`, or three `atoms`, give. Lost values are blank.',
    args: { hkl: t.arg.floatList(), offset: t.arg.float(), atoms: t.arg.intList(), ...mapArgs },
    resolve: (handle, args) => figureOfSlice(handle, lengthsInBohr(args)),
  }),
  sliceStackFigure: t.field({
    type: FigureType,
    description: `Maps of up to ${MOST_LAYERS} parallel planes, on one colour scale.`,
    args: {
      hkl: t.arg.floatList({ required: true }),
      offsets: t.arg.floatList(),
      count: t.arg.int({
        required: true,
        defaultValue: 6,
        description: 'Evenly spaced planes, where no `offsets` are given.',
      }),
      ...mapArgs,
    },
    resolve: (handle, args) => figureOfStack(handle, lengthsInBohr(args)),
  }),
  planarAverageFigure: t.field({
    type: FigureType,
    description: 'A plot of `planarAverage`.',
    args: { axis: t.arg({ type: Axis, required: true }) },
    resolve: (handle, { axis }) => figureOfProfile(handle, { kind: 'planar', axis }),
  }),
  lineProfileFigure: t.field({
    type: FigureType,
    description: 'A plot of `lineProfile`.',
    args: lineArgs,
    resolve: (handle, line) => figureOfProfile(handle, { kind: 'line', ...lengthsInBohr(line) }),
  }),
  sphereIntegralFigure: t.field({
    type: FigureType,
    description: 'A plot of `sphereIntegral`.',
    args: sphereArgs,
    resolve: (handle, { sphere, points }) =>
      figureOfProfile(handle, { kind: 'sphere', ...lengthsInBohr(sphere), points }),
  }),
}));
