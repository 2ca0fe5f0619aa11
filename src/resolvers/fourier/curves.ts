// A transform along a line, and averaged over directions.

import * as v from 'valibot';
import type { FourierCurve } from '../../domain/fourier/fourier-transform.js';
import { fromPerAngstrom } from '../../domain/fourier/quantities.js';
import { dot, vectorOf, type Vector } from '../../domain/math/vector.js';
import { cutFigure, formFactorFigure } from '../../figures/fourier/curves.js';
import { defineAnalysis, type RecipeMaker } from '../analysis/analysis.js';
import { choice, flag, integer, number } from '../analysis/parameter-types.js';
import { schemaOf, type Args } from '../analysis/parameter.js';
import { defineResult } from '../analysis/result.js';
import { FIGURE } from '../files/figure.js';
import { VECTOR } from '../grid/arguments.js';
import { vector } from '../grid/parameters.js';
import { plainUnit } from '../grid/profiles.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import {
  coordinates,
  NORMALISATION_ENUM,
  NORMALISE,
  PER_ANGSTROM,
  READING_PARAMETERS,
  RECIPROCAL_SPACE,
  SITE_TRANSFORM_SUBJECT,
  TRANSFORM,
  USUAL_POINTS,
  type FourierHandle,
} from './subject.js';

const CURVE: Kind<FourierCurve> = { name: 'fourier curve', sizeOf: ({ values }) => 3 * values.byteLength };
const points = integer({
  default: USUAL_POINTS,
  min: 1,
  max: 10_000,
  limit: 'fourierPoints',
  rank: 'advanced',
  help: 'The number of points on the curve.',
});
const STYLE = { log: flag({ label: 'Logarithmic', help: 'A logarithmic vertical axis.' }) };

const CURVE_RESULT = defineResult<FourierCurve>({
  name: 'FourierCurve',
  help: 'A transform along a line, or against the size of the wavevector.',
  hasNotes: true,
  figure: { help: 'The values against the positions.', parameters: STYLE },
  fields: (f) => ({
    positions: f.column({ unit: PER_ANGSTROM, label: 'Distance', help: 'From the first point.' }),
    q: f.column({ unit: PER_ANGSTROM, label: 'q', help: 'The size of each wavevector. Divide by 4π for sin θ / λ.' }),
    values: f.column({ unit: plainUnit, label: 'Value', help: 'One for each position.' }),
  }),
});

const CUT = {
  from: vector({ default: [0, 0, 0], placeholder: 'h,k,l', help: 'Its start.' }),
  to: vector({
    placeholder: 'h,k,l',
    help: 'The end of the line. Default: the largest (h, 0, 0) that the grid resolves.',
  }),
  coordinates,
  points,
  ...READING_PARAMETERS,
};

/** Its ends are Miller indices. */
const cutOf = defineOperation({
  name: 'fourier.cut',
  inputs: [TRANSFORM],
  args: v.intersect([v.object({ from: VECTOR, to: VECTOR }), schemaOf({ points, ...READING_PARAMETERS })]),
  output: CURVE,
  run: ([transform], args) => transform.cut(args.from, args.to, args.points, args),
});

const cutFigureOf = defineOperation({
  name: 'fourier.cut.figure',
  inputs: [CURVE],
  args: v.object({ from: VECTOR, to: VECTOR, log: v.boolean() }),
  output: FIGURE,
  run: ([curve], { from, to, log }) => cutFigure(curve, from, to, log),
});

async function endsOf(fourier: FourierHandle, args: Args<typeof CUT>): Promise<{ from: Vector; to: Vector }> {
  const [{ cell }, [largest]] = await Promise.all([fourier.grid.geometry(), fourier.maxHkl()]);
  const indicesOf = (end: Vector): Vector =>
    args.coordinates === 'HKL'
      ? end
      : vectorOf((axis) => fromPerAngstrom(dot(end, cell.vectors[axis])) / (2 * Math.PI));
  return { from: indicesOf(args.from), to: args.to ? indicesOf(args.to) : [largest, 0, 0] };
}

defineAnalysis({
  ...RECIPROCAL_SPACE,
  name: 'fourier-cut',
  field: 'cut',
  title: 'Fourier transform along a line',
  help: "A grid's Fourier transform along any line, both ends included. Each point is summed exactly, whatever the padding.",
  parameters: CUT,
  result: CURVE_RESULT,
  notes: (fourier) => fourier.edgeNotes(),
  compute: async (fourier, args, context) =>
    context.compute(cutOf([fourier.recipe], { ...args, ...(await endsOf(fourier, args)) })),
  async figure(outcome, { log }: Args<typeof STYLE>) {
    const ends = await endsOf(outcome.handle, outcome.args);
    const curve = cutOf([outcome.handle.recipe], { ...outcome.args, ...ends });
    return outcome.figureOf(cutFigureOf([curve], { ...ends, log }));
  },
});

const formFactorFigureOf = defineOperation({
  name: 'fourier.formFactor.figure',
  inputs: [CURVE],
  args: schemaOf(STYLE),
  output: FIGURE,
  run: ([curve], { log }) => formFactorFigure(curve, log),
});

const FORM_FACTOR = {
  qMax: number({
    unit: PER_ANGSTROM,
    above: 0,
    label: 'Largest q',
    help: 'The largest q. Default: the largest q that the grid resolves in every direction.',
  }),
  points,
  normalisation: choice(NORMALISATION_ENUM, { ...NORMALISE, default: 'ORIGIN' }),
};

const formFactorOf: RecipeMaker<FourierHandle, typeof FORM_FACTOR, FourierCurve> = defineAnalysis({
  ...RECIPROCAL_SPACE,
  of: SITE_TRANSFORM_SUBJECT,
  name: 'form-factor',
  title: 'Form factor of an atom',
  help: 'The transform about an atom or a point, averaged over all directions. For the masked spin density of one ion it is ⟨j₀⟩.',
  parameters: FORM_FACTOR,
  result: CURVE_RESULT,
  kind: CURVE,
  notes: (fourier) => fourier.edgeNotes(),
  run: (transform, args) => transform.formFactor(args.qMax ?? null, args.points, { ...args, quantity: 'REAL' }),
  figure: (outcome, style: Args<typeof STYLE>) =>
    outcome.figureOf(formFactorFigureOf([formFactorOf(outcome.handle, outcome.args)], style)),
});
