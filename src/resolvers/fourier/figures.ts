import * as v from 'valibot';
import type { FourierPlane, FourierTransform } from '../../domain/fourier/fourier-transform.js';
import { onPlane } from '../../domain/fourier/plane.js';
import { axesAcross } from '../../domain/fourier/window.js';
import { namingLimit } from '../../domain/limit-error.js';
import { add, norm, normalise, scale, type Vector } from '../../domain/math/vector.js';
import { cutFigure, formFactorFigure } from '../../figures/fourier/curves.js';
import { mapAxes, planeFigure, type MapCut } from '../../figures/fourier/map.js';
import { FIGURE } from '../files/figure.js';
import { COLOURING, VECTOR } from '../grid/arguments.js';
import { defineOperation } from '../recipes/operation.js';
import { FINITE } from '../structure/arguments.js';
import { CURVE, PLANE, TRANSFORM, USUAL_POINTS } from './transform.js';

const MOST_CUTS = 8;
/** With no `qMax`, a linear map ends a little beyond the last sample that has this share of the peak. */
const VISIBLE = 2e-3;
const MARGIN = 1.25;

const PAIR = v.pipe(v.array(FINITE), v.length(2, 'A point of a plane takes two numbers.'));
const MAP = v.object({
  ...PLANE.entries,
  ...COLOURING,
  /** Their ends are Miller indices, or wavenumbers along the map's axes. Null for the two axes of the plane. */
  cuts: v.nullish(
    v.pipe(
      v.array(v.object({ from: PAIR, to: PAIR })),
      v.maxLength(MOST_CUTS, namingLimit('fourierCuts', `A map may have ${MOST_CUTS} cuts.`)),
    ),
  ),
  inIndices: v.boolean(),
});
type MapRequest = v.InferOutput<typeof MAP>;

function visibleRadius({ shape: [rows, columns], u, v: across, values }: FourierPlane): number {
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

export const planeFigureOf = defineOperation({
  name: 'fourier.plane.figure',
  inputs: [TRANSFORM],
  args: MAP,
  output: FIGURE,
  async run([transform], request) {
    const { axis, level, qMax, log, diverging, cap, cuts } = request;
    const whole = await transform.plane(axis, level, request, qMax);
    const zooms = qMax == null && !log && cap == null && !cuts?.length;
    const plane = zooms ? await transform.plane(axis, level, request, visibleRadius(whole)) : whole;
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

export const cutFigureOf = defineOperation({
  name: 'fourier.cut.figure',
  inputs: [CURVE],
  args: v.object({ from: VECTOR, to: VECTOR, log: v.boolean() }),
  output: FIGURE,
  run: ([curve], { from, to, log }) => cutFigure(curve, from, to, log),
});

export const formFactorFigureOf = defineOperation({
  name: 'fourier.formFactor.figure',
  inputs: [CURVE],
  args: v.object({ log: v.boolean() }),
  output: FIGURE,
  run: ([curve], { log }) => formFactorFigure(curve, log),
});
