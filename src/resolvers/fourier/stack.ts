// Parallel planes of a transform, on one colour scale.

import * as v from 'valibot';
import { planePanel } from '../../figures/fourier/map.js';
import { describeIndices } from '../../figures/grid/slice.js';
import { numberList } from '../../formats/text/option-values.js';
import { defineFigure } from '../analysis/analysis.js';
import { parameter } from '../analysis/parameter-types.js';
import { COLOURING_PARAMETERS, stacked } from '../grid/parameters.js';
import { FINITE } from '../structure/arguments.js';
import { AXIS, visibleRadius } from './planes.js';
import { qMax, READING_PARAMETERS, RECIPROCAL_SPACE } from './subject.js';

const MAX_PLANES = 12;
const COUNT = `Give from 1 to ${MAX_PLANES} planes.`;
const LEVELS = v.pipe(v.array(FINITE), v.minLength(1, COUNT), v.maxLength(MAX_PLANES, COUNT));

defineFigure({
  ...RECIPROCAL_SPACE,
  name: 'fourier-planes',
  field: 'planeStackFigure',
  page: 'Fourier planes',
  title: 'Fourier maps on parallel planes',
  help: `Maps of up to ${MAX_PLANES} parallel planes of a grid's Fourier transform, on one colour scale.`,
  parameters: {
    axis: AXIS,
    levels: parameter(
      { type: { list: 'Float' }, schema: LEVELS, placeholder: 'list', parse: numberList() },
      { default: [0, 1, 2, 3], label: 'Miller indices', help: 'The Miller index of each plane along that vector.' },
    ),
    stacked,
    qMax,
    ...READING_PARAMETERS,
    ...COLOURING_PARAMETERS,
  },
  notes: async (handle, { levels }) =>
    handle.padding === 1 && levels.every(Number.isInteger) ? [] : handle.edgeNotes(),
  async draw(transform, args) {
    const { layersFigure } = await import('../../figures/grid/stack.js');
    const { axis, levels, log, cap } = args;
    const planesWithin = await transform.planes(axis, levels, args);
    const whole = planesWithin(args.qMax);
    // They end where the plane with the largest values fades.
    const peaks = whole.map(({ values }) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0));
    const zooms = args.qMax == null && !log && cap == null;
    const planes = zooms ? planesWithin(visibleRadius(whole[peaks.indexOf(Math.max(...peaks))])) : whole;
    const panels = planes.map((plane, at) => ({
      ...planePanel(plane, [], args),
      title: `${'hkl'[axis]} = ${describeIndices([levels[at]])}`,
      weight: 1,
    }));
    return layersFigure(panels, args);
  },
});
