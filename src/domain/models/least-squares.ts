// Levenberg-Marquardt on the normal equations, which stay small however many points there are.

import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

export interface Problem {
  readonly data: Float64Array;
  predict(values: readonly number[]): Float64Array;
  /** Of the prediction, by each parameter. Null where it does not depend on that parameter. */
  derivatives(values: readonly number[]): (Float64Array | null)[];
  /** How far each parameter may move in one step. */
  strides(values: readonly number[]): number[];
  /** Whether the values have run so far away that the search should end. */
  isAstray(values: readonly number[]): boolean;
}

export interface Solution {
  readonly values: readonly number[];
  /** Standard errors; null where the data cannot tell the parameter, or tell it from others. */
  readonly uncertainties: readonly (number | null)[];
  readonly sumOfSquares: number;
  readonly iterations: number;
  readonly converged: boolean;
}

interface Trial {
  readonly values: readonly number[];
  readonly residual: Float64Array;
  readonly sumOfSquares: number;
}

/** An eigenvector, with its eigenvalue and the gradient along it. */
interface Mode {
  readonly vector: readonly number[];
  readonly stiffness: number;
  readonly pull: number;
}

/** An eigenvalue of the correlations below this is the noise of numerical derivatives. */
const SINGULAR = 1e-10;
/** A parameter with a larger squared part in a singular direction is undetermined. */
const INVOLVED = 1e-6;
/** It has converged when a full step would gain less than this share of the sum of squares… */
const TOLERANCE = 1e-10;
/** …or than this share of the data's own, as where the model is exact. */
const EXACT = 1e-20;
/** Where no step helps, a gain below this share is lost in the noise of the derivatives. */
const NOISE = 1e-6;
const MAX_DAMPING = 1e12;

export function innerProduct(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

/** The problem near one point, in the eigenvectors of JᵀJ with J's columns scaled to length 1. */
class Linearised {
  readonly #lengths: number[];
  readonly #modes: readonly Mode[];

  constructor(columns: readonly (Float64Array | null)[], residual: Float64Array) {
    const lengths = columns.map((column) => (column && Math.sqrt(innerProduct(column, column))) || 1);
    const along = (at: number, other: Float64Array | null): number =>
      columns[at] && other ? innerProduct(columns[at], other) / lengths[at] : 0;
    const correlations = new Matrix(columns.length, columns.length);
    for (let row = 0; row < columns.length; row++) {
      for (let column = 0; column <= row; column++) {
        const value = along(row, columns[column]) / lengths[column];
        correlations.set(row, column, value).set(column, row, value);
      }
    }
    const gradient = columns.map((_, at) => along(at, residual));
    const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(correlations, { assumeSymmetric: true });
    this.#lengths = lengths;
    this.#modes = realEigenvalues.map((stiffness, mode) => {
      const vector = eigenvectorMatrix.getColumn(mode);
      return { stiffness, vector, pull: vector.reduce((sum, part, at) => sum + part * gradient[at], 0) };
    });
  }

  /** By how much an undamped step should lower the sum of squares. */
  get gain(): number {
    return this.#sum(({ stiffness, pull }) => (pull * pull) / stiffness);
  }

  step(damping: number): number[] {
    return this.#lengths.map(
      (length, at) => this.#sum(({ stiffness, vector, pull }) => (vector[at] * pull) / (stiffness + damping)) / length,
    );
  }

  uncertainties(variance: number): (number | null)[] {
    return this.#lengths.map((length, at) =>
      1 - this.#sum(({ vector }) => vector[at] ** 2) > INVOLVED
        ? null
        : Math.sqrt(variance * this.#sum(({ stiffness, vector }) => vector[at] ** 2 / stiffness)) / length,
    );
  }

  #sum(term: (mode: Mode) => number): number {
    return this.#modes.reduce((sum, mode) => (mode.stiffness > SINGULAR ? sum + term(mode) : sum), 0);
  }
}

export function leastSquares(
  problem: Problem,
  start: readonly number[],
  maxIterations: number,
  onIteration?: () => void,
): Solution {
  const { data } = problem;
  const trial = (values: readonly number[]): Trial => {
    const residual = problem.predict(values).map((predicted, at) => data[at] - predicted);
    return { values, residual, sumOfSquares: innerProduct(residual, residual) };
  };
  const floor = EXACT * innerProduct(data, data);
  let best = trial(start);
  let damping = 1e-4;

  const improve = (local: Linearised): boolean => {
    const strides = problem.strides(best.values);
    for (; damping < MAX_DAMPING; damping *= 4) {
      const step = local.step(damping);
      const shortening = Math.max(1, ...step.map((change, at) => Math.abs(change) / strides[at]));
      const next = trial(best.values.map((value, at) => value + step[at] / shortening));
      if (next.sumOfSquares < best.sumOfSquares) {
        best = next;
        damping = Math.max(damping / 10, SINGULAR);
        return true;
      }
    }
    return false;
  };

  for (let iterations = 0; ; iterations++) {
    onIteration?.();
    const { values, residual, sumOfSquares } = best;
    const local = new Linearised(problem.derivatives(values), residual);
    const isWithin = (share: number): boolean => local.gain <= share * sumOfSquares + floor;
    const mayGoOn = iterations < maxIterations && !problem.isAstray(values);
    if (!isWithin(TOLERANCE) && mayGoOn && improve(local)) continue;
    const uncertainties = local.uncertainties(sumOfSquares / (data.length - values.length));
    const converged = isWithin(damping < MAX_DAMPING ? TOLERANCE : NOISE);
    return { values, uncertainties, sumOfSquares, iterations, converged };
  }
}
