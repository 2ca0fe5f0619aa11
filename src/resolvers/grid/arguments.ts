// The arguments that operations on grids share. Lengths are in bohr.

import * as v from 'valibot';
import { badInput } from '../../domain/errors.js';
import { limitExceeded, namingLimit, type LimitName } from '../../domain/limit-error.js';
import { describeShape } from '../../domain/grid/geometry.js';
import { INTERPOLATIONS } from '../../domain/grid/interpolator.js';
import { vectorAt, type Vector } from '../../domain/math/vector.js';
import type { Limits } from '../limits.js';
import type { OperationContext } from '../recipes/operation.js';
import { FINITE, INTEGER } from '../structure/arguments.js';

const THREE = 'It takes three numbers.';

const COUNT = v.pipe(INTEGER, v.minValue(1, 'It has to be at least 1.'));
export const POSITIVE = v.pipe(FINITE, v.gtValue(0, 'It has to be above 0.'));

function triple(item: v.GenericSchema<number>): v.GenericSchema<readonly number[], Vector> {
  return v.pipe(
    v.array(item, THREE),
    v.length(3, THREE),
    v.transform((numbers) => vectorAt(numbers, 0)),
  );
}

export const VECTOR = triple(FINITE);
export const SHAPE = triple(COUNT);

/** Call it before taking the memory for a grid. */
export function requireGridSize(shape: readonly number[], { gridPoints }: Limits, remedy = ''): void {
  if (shape.reduce((count, each) => count * each, 1) > gridPoints) {
    throw limitExceeded(
      'gridPoints',
      `That is a grid of ${describeShape(shape)} points, and the limit is ${gridPoints} in all. ${remedy}`.trim(),
    );
  }
}

/** Checks the size of grids that an operation is about to make, and charges the request for their points. */
export function claimGrids(shape: readonly number[], context: OperationContext, count = 1): void {
  requireGridSize(shape, context.limits);
  context.spend(shape.reduce((points, each) => points * each, count));
}

export function countUpTo(least: number, most: number, limit: LimitName): v.GenericSchema<number> {
  const message = `It has to be a whole number from ${least} to ${most}.`;
  return v.pipe(
    v.number(message),
    v.integer(message),
    v.minValue(least, message),
    v.maxValue(most, namingLimit(limit, message)),
  );
}

export const MAX_RESOLUTION = 2048;

export const AXIS = v.picklist([0, 1, 2]);
export const INTERPOLATION = v.nullish(v.picklist(INTERPOLATIONS), 'CUBIC');
export const SPHERE = v.object({ atom: v.nullish(INTEGER), centre: v.nullish(VECTOR), radius: POSITIVE });

export function vectorOfArgument(name: string, numbers: readonly number[]): Vector {
  if (numbers.length !== 3) throw badInput(`\`${name}\`: ${THREE}`);
  return vectorAt(numbers, 0);
}
