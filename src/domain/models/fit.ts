import { badInput } from '../errors.js';
import { limitExceeded } from '../limit-error.js';
import type { ChargeGrid } from '../grid/charge-grid.js';
import { derivedValues, readSlabs } from '../grid/values.js';
import { leastSquares, type Solution } from './least-squares.js';
import { ModelProblem } from './model-problem.js';
import type { OrbitalModel, OrbitalModelData } from './orbital-model.js';
import type { OrbitalProperty } from './orbital.js';
import { describeParameter, parametersOf, type Parameter } from './parameters.js';

export interface FitOptions {
  /** Of the same shape. Only the points where it is not 0 count. */
  readonly mask?: ChargeGrid | null;
  /** For orbitals with no list of their own; the amplitude and the effective charge or width if left out. */
  readonly vary?: readonly OrbitalProperty[] | null;
  /** Properties that have one value for all the orbitals that vary them. */
  readonly shared?: readonly OrbitalProperty[] | null;
  readonly maxIterations?: number;
  /** The most that points times parameters may be. */
  readonly maxValues?: number;
  /** Told the points times parameters before each iteration. It may throw to stop the fit. */
  readonly onIteration?: (values: number) => void;
}

export interface FittedParameter extends Parameter {
  readonly value: number;
  /** One standard error; null where the data does not determine it. */
  readonly uncertainty: number | null;
  /** For an amplitude in a molecular orbital: its part of all the weights there. */
  readonly share?: number;
}

/** Plain data. */
export interface OrbitalFit {
  readonly model: OrbitalModelData;
  readonly parameters: readonly FittedParameter[];
  readonly pointCount: number;
  /** Null where the data is constant. */
  readonly rSquared: number | null;
  readonly rmsResidual: number;
  readonly iterations: number;
  readonly converged: boolean;
  readonly warnings: readonly string[];
}

const MAX_PARAMETERS = 300;
/** Enough for a linear problem. */
const AMPLITUDE_ITERATIONS = 2;
const WEIGHT_ITERATIONS = 10;
/** A smaller share of the sum of squares is no reason to reverse a sign. */
const CLEAR_GAIN = 1e-6;

async function pointsOf(
  grid: ChargeGrid,
  mask?: ChargeGrid | null,
): Promise<{ data: Float64Array; places: Int32Array; lost: number }> {
  if (mask && mask.shape.join() !== grid.shape.join()) throw badInput('The mask and the grid differ in shape.');
  const places = new Int32Array(grid.pointCount).fill(-1);
  const data: number[] = [];
  let lost = 0;
  for await (const [slab, values] of readSlabs(grid.real, grid.shape)) {
    const kept = await mask?.real.read(slab);
    const first = slab.start[0] * grid.shape[1] * grid.shape[2];
    for (let at = 0; at < values.length; at++) {
      if (kept?.[at] === 0) continue;
      if (Number.isFinite(values[at])) places[first + at] = data.push(values[at]) - 1;
      else lost++;
    }
  }
  return { data: Float64Array.from(data), places, lost };
}

function requireSolvable(points: number, parameters: number, maxValues: number): void {
  if (points <= parameters)
    throw badInput(
      `${points} points cannot determine ${parameters} parameters. Widen the mask, or vary fewer parameters.`,
    );
  if (parameters > MAX_PARAMETERS)
    throw limitExceeded('fitParameters', `A fit may vary ${MAX_PARAMETERS} parameters, not ${parameters}.`);
  if (points * parameters > maxValues) {
    throw limitExceeded(
      'gridPoints',
      `${points} points times ${parameters} parameters is over the ${maxValues} that a fit may have. Mask the grid, or vary fewer parameters.`,
    );
  }
}

/** Least squares with equal weights, from the model's own values to the nearest minimum. */
export async function fitOrbitals(
  grid: ChargeGrid,
  model: OrbitalModel,
  options: FitOptions = {},
): Promise<OrbitalFit> {
  const { maxIterations = 100, maxValues = Infinity } = options;
  const parameters = parametersOf(model.orbitals, options.vary, options.shared ?? []);
  const variesPhase = model.kind === 'WAVEFUNCTION' && parameters.some(({ property }) => property === 'PHASE');
  if (grid.isComplex || model.isComplex || variesPhase)
    throw badInput('A fit needs a real grid and a real model. Fit the density of a complex wavefunction.');
  const { data, places, lost } = await pointsOf(grid, options.mask);
  requireSolvable(data.length, parameters.length, maxValues);
  const canvas = model.canvasOn(grid, places);

  // Amplitudes come first, so that a start of the wrong size or sign does not drive the other parameters away.
  const amplitudes = parameters.filter(({ property }) => property === 'AMPLITUDE');
  const linear = new ModelProblem(model, amplitudes, canvas, data);
  const firstSteps = amplitudes.some((each) => linear.isWeight(each)) ? WEIGHT_ITERATIONS : AMPLITUDE_ITERATIONS;
  const scaled = amplitudes.length > 0 ? linear.modelAt(leastSquares(linear, linear.start, firstSteps).values) : model;
  const problem = new ModelProblem(scaled, parameters, canvas, data);
  const solve = (start: readonly number[]): Solution =>
    leastSquares(problem, start, maxIterations, () => options.onIteration?.(data.length * parameters.length));
  let best = solve(problem.start);
  // A bonding and an antibonding sum are separate minima, so each term but the first is tried with its other sign.
  for (const [at, parameter] of parameters.entries()) {
    const [index] = parameter.orbitals;
    if (!problem.isWeight(parameter) || model.termsWith(index)[0] === index) continue;
    const other = solve(best.values.with(at, -best.values[at]));
    if (other.sumOfSquares < (1 - CLEAR_GAIN) * best.sumOfSquares) best = other;
  }

  const { values, uncertainties, sumOfSquares, iterations, converged } = best;
  const [scales, result] = [problem.scales(values), problem.modelAt(values)];
  const fitted = parameters.map((parameter, at): FittedParameter => {
    const [value, error] = [values[at], uncertainties[at]];
    const uncertainty = error !== null && error < scales[at] ? error : null;
    if (!problem.isWeight(parameter)) return { ...parameter, value, uncertainty };
    return {
      ...parameter,
      value: value * value,
      uncertainty: uncertainty && uncertainty * (2 * Math.abs(value) + uncertainty),
      share: shareOf(result, parameter),
    };
  });
  const mean = data.reduce((sum, value) => sum + value, 0) / data.length;
  const spread = data.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  const rSquared = data.some((value) => value !== data[0]) ? 1 - sumOfSquares / spread : null;
  const fit = {
    model: { orbitals: result.orbitals, kind: model.kind, periodic: model.periodic },
    parameters: fitted,
    pointCount: data.length,
    rSquared,
    rmsResidual: Math.sqrt(sumOfSquares / data.length),
    iterations,
    converged,
  };
  return { ...fit, warnings: warningsOf(fit, lost) };
}

function shareOf(model: OrbitalModel, { orbitals }: Parameter): number {
  const terms = model.termsWith(orbitals[0]);
  const weightOf = (indices: readonly number[]): number =>
    indices.reduce((sum, at) => sum + (model.orbitals[at].amplitude ?? 1) * (model.orbitals[at].atoms?.length || 1), 0);
  return weightOf(terms.filter((index) => orbitals.includes(index))) / weightOf(terms);
}

function warningsOf(
  { converged, iterations, parameters, rSquared }: Omit<OrbitalFit, 'warnings'>,
  lost: number,
): string[] {
  const warnings = parameters
    .filter(({ uncertainty }) => uncertainty === null)
    .map((parameter) => `The data does not determine ${describeParameter(parameter)}, so its value means nothing.`);
  if (!converged)
    warnings.unshift(
      `The fit did not converge in ${iterations} iterations. Give better starting values, vary fewer parameters, or allow more iterations.`,
    );
  if (rSquared !== null && rSquared < 0.5)
    warnings.push('The model explains under half of the variance. Check its sites, spins and starting values.');
  if (lost > 0) warnings.push(`${lost} lost values were left out.`);
  return warnings;
}

/** The data minus the model, and 0 where the mask is. */
export function residualOf(grid: ChargeGrid, model: ChargeGrid, mask: ChargeGrid): ChargeGrid {
  if ([model, mask].some(({ shape }) => shape.join() !== grid.shape.join()))
    throw badInput('The model, the mask and the grid differ in shape.');
  const real = derivedValues([grid.real, model.real, mask.real], (target, [data, predicted, kept]) => {
    for (let at = 0; at < target.length; at++) target[at] = kept[at] === 0 ? 0 : data[at] - predicted[at];
  });
  return grid.with({ name: `${grid.name}-residual`, real, imaginary: null });
}
