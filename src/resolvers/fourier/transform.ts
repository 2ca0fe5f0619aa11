// Wavenumbers are in 1/bohr.

import * as v from 'valibot';
import {
  FourierTransform,
  type FourierCurve,
  type FourierPlane,
  type StructureFactor,
} from '../../domain/fourier/fourier-transform.js';
import { FOURIER_NORMALISATIONS, FOURIER_QUANTITIES } from '../../domain/fourier/quantities.js';
import { positionOf } from '../../domain/grid/spheres.js';
import { AXIS, countUpTo, POSITIVE, VECTOR } from '../grid/arguments.js';
import { GRID } from '../grid/stored.js';
import { defineOperation, type Kind } from '../recipes/operation.js';
import { FINITE, INTEGER } from '../structure/arguments.js';

export const MOST_PADDING = 64;
export const MOST_POINTS = 10_000;
export const USUAL_POINTS = 201;

/** It is light: each of its readings does its own sums. */
export const TRANSFORM: Kind<FourierTransform> = { name: 'fourier transform', costOf: ({ grid }) => grid.pointCount };
export const CURVE: Kind<FourierCurve> = { name: 'fourier curve', sizeOf: ({ values }) => 3 * values.byteLength };

const POINTS = countUpTo(1, MOST_POINTS, 'fourierPoints');
const READING = { quantity: v.picklist(FOURIER_QUANTITIES), normalisation: v.picklist(FOURIER_NORMALISATIONS) };
export const PLANE = v.object({ axis: AXIS, level: FINITE, qMax: v.nullish(POSITIVE), ...READING });

export const transformOf = defineOperation({
  name: 'fourier',
  inputs: [GRID],
  args: v.object({
    padding: countUpTo(1, MOST_PADDING, 'fourierPadding'),
    atom: v.nullish(INTEGER),
    centre: v.nullish(VECTOR),
  }),
  output: TRANSFORM,
  run: ([grid], { padding, ...site }, { limits }) =>
    FourierTransform.of(grid, {
      padding,
      centre: site.atom == null && !site.centre ? null : positionOf(grid, site),
      maxPoints: limits.gridPoints,
    }),
});

export const edgeRatioOf = defineOperation({
  name: 'fourier.edge',
  inputs: [TRANSFORM],
  args: v.null(),
  output: { name: 'edge ratio', sizeOf: () => 0 } as Kind<number>,
  run: ([transform]) => transform.window.edgeRatio(),
});

export const structureFactorsOf = defineOperation({
  name: 'fourier.at',
  inputs: [TRANSFORM],
  args: v.object({ hkl: v.array(VECTOR) }),
  output: { name: 'structure factors' } as Kind<StructureFactor[]>,
  run: ([transform], { hkl }) => transform.structureFactors(hkl),
});

export const planeOf = defineOperation({
  name: 'fourier.plane',
  inputs: [TRANSFORM],
  args: PLANE,
  output: { name: 'fourier plane', sizeOf: ({ values }) => values.byteLength } as Kind<FourierPlane>,
  run: ([transform], { axis, level, qMax, ...reading }) => transform.plane(axis, level, reading, qMax),
});

/** Its ends are Miller indices. */
export const cutOf = defineOperation({
  name: 'fourier.cut',
  inputs: [TRANSFORM],
  args: v.object({ from: VECTOR, to: VECTOR, points: POINTS, ...READING }),
  output: CURVE,
  run: ([transform], { from, to, points, ...reading }) => transform.cut(from, to, points, reading),
});

export const formFactorOf = defineOperation({
  name: 'fourier.formFactor',
  inputs: [TRANSFORM],
  args: v.object({ qMax: v.nullish(POSITIVE), points: POINTS, normalisation: READING.normalisation }),
  output: CURVE,
  run: ([transform], { qMax, points, normalisation }) =>
    transform.formFactor(qMax ?? null, points, { quantity: 'REAL', normalisation }),
});

export const reciprocalGridOf = defineOperation({
  name: 'fourier.grid',
  inputs: [TRANSFORM],
  args: v.object({ qMax: v.nullish(POSITIVE), ...READING }),
  output: GRID,
  run([transform], { qMax, ...reading }, context) {
    // Past the limit it is refused, and the message should say that.
    context.spend(Math.min(transform.grid.pointCount * transform.padding ** 3, context.limits.gridPoints));
    return transform.toGrid(reading, qMax);
  },
});
