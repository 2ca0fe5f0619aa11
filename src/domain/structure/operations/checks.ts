import { badInput } from '../../errors.js';
import { matrixOf, type Matrix } from '../../math/matrix.js';
import { vectorAt, type Vector } from '../../math/vector.js';

export function requireVector(values: readonly number[], name: string): Vector {
  if (values.length !== 3 || !values.every(Number.isFinite)) throw badInput(`${name} must be three numbers.`);
  return vectorAt(values, 0);
}

export function requireMatrix(rows: readonly (readonly number[])[], name: string): Matrix {
  if (rows.length !== 3) throw badInput(`${name} must be three rows of three numbers.`);
  return matrixOf((row) => requireVector(rows[row], `Each row of ${name}`));
}

export function requirePair(numbers: readonly number[], name: string): readonly [number, number] {
  if (numbers.length !== 2) throw badInput(`${name} takes two numbers, not ${numbers.length}.`);
  return [numbers[0], numbers[1]];
}
