// The arguments that operations on grids share. Lengths are in bohr.

import * as v from 'valibot';
import { UserError } from '../../domain/errors.js';
import { describeShape } from '../../domain/grid/geometry.js';
import type { Limits } from '../limits.js';
import { FINITE, INTEGER } from '../structure/arguments.js';

const THREE = 'It takes three numbers.';

export const COUNT = v.pipe(INTEGER, v.minValue(1, 'It has to be at least 1.'));
export const POSITIVE = v.pipe(FINITE, v.gtValue(0, 'It has to be above 0.'));

function triple<S extends v.GenericSchema<number>>(item: S) {
  return v.pipe(
    v.array(item, THREE),
    v.length(3, THREE),
    v.transform(([a, b, c]): readonly [number, number, number] => [a, b, c]),
    v.readonly(),
  ) as v.GenericSchema<readonly number[], readonly [number, number, number]>;
}

export const VECTOR = triple(FINITE);
export const SHAPE = triple(COUNT);

/** Call it before taking the memory for a grid. */
export function requireGridSize(shape: readonly number[], { gridPoints }: Limits): void {
  if (shape.reduce((count, each) => count * each, 1) > gridPoints) {
    throw new UserError(
      'LIMIT_EXCEEDED',
      `That is a grid of ${describeShape(shape)} points, and one may have ${gridPoints} in all.`,
    );
  }
}
