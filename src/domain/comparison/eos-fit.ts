import { levenbergMarquardt } from 'ml-levenberg-marquardt';
import { Matrix, pseudoInverse, solve } from 'ml-matrix';
import { UserError } from '../errors.js';
import { EOS_MODEL_NAMES, eosEnergy, type EosModel, type EosParameters } from './eos-models.js';

export const EOS_PARAMETER_COUNT = 4;

export interface EosFit extends EosParameters {
  /** From the scatter about the curve; null with no more points than parameters. */
  readonly standardErrors: EosParameters | null;
}

/** Volumes and energies, scaled to be near 1. */
interface Samples {
  readonly x: number[];
  readonly y: number[];
}

const DIFFERENCE_STEP = 1e-5;
/** The fit is found once a step moves no scaled parameter by more than this. */
const SETTLED = 1e-6;
const MAX_STEPS = 50;

function parametersOf([volume, energy, bulkModulus, bulkModulusDerivative]: readonly number[]): EosParameters {
  return { volume, energy, bulkModulus, bulkModulusDerivative };
}

/**
 * The Birch-Murnaghan energy is a cubic in V^(−2/3), so its best fit is a linear problem with one answer. Degree 2
 * holds B′ at 4. Null if it has no minimum, or has one only beyond energies that curve downwards.
 */
function fitPolynomial({ x, y }: Samples, degree: 2 | 3): number[] | null {
  const powers = x.map((volume) => Array.from({ length: degree + 1 }, (_, n) => (volume ** (-2 / 3) - 1) ** n));
  const [a, b, c, d = 0] = solve(new Matrix(powers), Matrix.columnVector(y)).to1DArray();
  const curvature = 2 * Math.sqrt(c * c - 3 * b * d);
  const at = c > 0 ? -b / (c + curvature / 2) : (curvature / 2 - c) / (3 * d);
  const t = 1 + at;
  const found = [
    t ** -1.5,
    a + at * (b + at * (c + at * d)),
    (4 / 9) * curvature * t ** 3.5,
    4 + (4 * d * t) / curvature,
  ];
  const isSupported = c > 0 || (found[0] >= Math.min(...x) && found[0] <= Math.max(...x));
  return found.every(Number.isFinite) && curvature > 0 && isSupported ? found : null;
}

function jacobianOf(model: EosModel, values: readonly number[], volumes: readonly number[]): Matrix {
  const shifted = (which: number, by: number): EosParameters => parametersOf(values.with(which, values[which] + by));
  const slope = (volume: number, which: number): number =>
    (eosEnergy(model, shifted(which, DIFFERENCE_STEP), volume) -
      eosEnergy(model, shifted(which, -DIFFERENCE_STEP), volume)) /
    (2 * DIFFERENCE_STEP);
  return new Matrix(volumes.map((volume) => values.map((_, which) => slope(volume, which))));
}

function residualsOf(model: EosModel, values: readonly number[], { x, y }: Samples): Matrix {
  return Matrix.columnVector(x.map((volume, at) => y[at] - eosEnergy(model, parametersOf(values), volume)));
}

/**
 * Gauss-Newton steps, since Levenberg-Marquardt's least damping stalls it on a narrow range of volumes. Null unless
 * they come to rest, on a curve that has a minimum.
 */
function settle(model: EosModel, samples: Samples, start: number[]): number[] | null {
  let values = start;
  for (let count = 0; count < MAX_STEPS; count++) {
    const jacobian = jacobianOf(model, values, samples.x);
    if (!(values[0] > 0 && values[2] > 0 && Number.isFinite(jacobian.sum()))) return null;
    const step = solve(jacobian, residualsOf(model, values, samples), true).to1DArray();
    values = values.map((value, at) => value + step[at]);
    if (values.every((value, at) => Math.abs(step[at]) <= SETTLED * (1 + Math.abs(value)))) return values;
  }
  return null;
}

function refine(model: EosModel, samples: Samples, start: number[] | null): number[] | null {
  if (!start) return null;
  const { parameterValues } = levenbergMarquardt(
    samples,
    (trial) => (volume) => eosEnergy(model, parametersOf(trial), volume),
    { initialValues: start, gradientDifference: DIFFERENCE_STEP, centralDifference: true },
  );
  return settle(model, samples, parameterValues);
}

function standardErrorsOf(model: EosModel, values: readonly number[], samples: Samples): number[] | null {
  const freedom = samples.x.length - EOS_PARAMETER_COUNT;
  if (freedom === 0) return null;
  const scatter = residualsOf(model, values, samples).norm() / Math.sqrt(freedom);
  const sensitivity = pseudoInverse(jacobianOf(model, values, samples.x));
  return values.map((_, which) => scatter * sensitivity.getRowVector(which).norm());
}

/** The unweighted least-squares fit to energies at four or more different volumes, in any consistent units. */
export function fitEos(model: EosModel, volumes: readonly number[], energies: readonly number[]): EosFit {
  const unitVolume = volumes.reduce((sum, volume) => sum + volume, 0) / volumes.length;
  const lowest = Math.min(...energies);
  const unitEnergy = Math.max(...energies) - lowest;
  const samples = {
    x: volumes.map((volume) => volume / unitVolume),
    y: energies.map((energy) => (energy - lowest) / unitEnergy),
  };
  const cubic = fitPolynomial(samples, 3);
  const values =
    model === 'BIRCH_MURNAGHAN'
      ? cubic
      : (refine(model, samples, cubic) ?? refine(model, samples, fitPolynomial(samples, 2)));
  if (!values) {
    throw new UserError(
      'NOT_AVAILABLE',
      `No ${EOS_MODEL_NAMES[model]} curve with a minimum fits these energies. Add runs at volumes on both sides of the lowest energy.`,
    );
  }
  const units = [unitVolume, unitEnergy, unitEnergy / unitVolume, 1];
  const unscaled = (scaled: readonly number[]): EosParameters =>
    parametersOf(scaled.map((value, at) => value * units[at]));
  const best = unscaled(values);
  const errors = standardErrorsOf(model, values, samples);
  return { ...best, energy: lowest + best.energy, standardErrors: errors && unscaled(errors) };
}
