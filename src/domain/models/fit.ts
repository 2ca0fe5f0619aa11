import { badInput } from '../errors.js';
import { limitExceeded } from '../limit-error.js';
import type { ChargeGrid } from '../grid/charge-grid.js';
import { derivedValues } from '../grid/values.js';
import { leastSquares } from './least-squares.js';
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

const MOST_PARAMETERS = 300;
/** Enough for a linear problem. */
const AMPLITUDE_ITERATIONS = 2;

async function pointsOf(
  grid: ChargeGrid,
  mask?: ChargeGrid | null,
): Promise<{ data: Float64Array; places: Int32Array; lost: number }> {
  if (mask && mask.shape.join() !== grid.shape.join()) throw badInput('The mask and the grid differ in shape.');
  const [values, kept] = [await grid.values(), await mask?.values()];
  const places = new Int32Array(values.length).fill(-1);
  let [count, lost] = [0, 0];
  for (let at = 0; at < values.length; at++) {
    if (kept?.[at] === 0) continue;
    if (Number.isFinite(values[at])) places[at] = count++;
    else lost++;
  }
  const data = new Float64Array(count);
  for (let at = 0; at < values.length; at++) if (places[at] >= 0) data[places[at]] = values[at];
  return { data, places, lost };
}

function requireSolvable(points: number, parameters: number, maxValues: number): void {
  if (points <= parameters)
    throw badInput(`${points} points cannot determine ${parameters} parameters. Widen the mask, or vary less.`);
  if (parameters > MOST_PARAMETERS)
    throw limitExceeded('fitParameters', `A fit may vary ${MOST_PARAMETERS} parameters, not ${parameters}.`);
  if (points * parameters > maxValues) {
    throw limitExceeded(
      'gridPoints',
      `${points} points times ${parameters} parameters is over the ${maxValues} that a fit may have. Mask the grid, or vary less.`,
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
  const scaled =
    amplitudes.length > 0 ? linear.modelAt(leastSquares(linear, linear.start, AMPLITUDE_ITERATIONS).values) : model;
  const problem = new ModelProblem(scaled, parameters, canvas, data);
  const { values, uncertainties, sumOfSquares, iterations, converged } = leastSquares(
    problem,
    problem.start,
    maxIterations,
    () => options.onIteration?.(data.length * parameters.length),
  );

  const scales = problem.scales(values);
  const fitted = parameters.map((parameter, at) => {
    const uncertainty = uncertainties[at];
    return {
      ...parameter,
      value: values[at],
      uncertainty: uncertainty !== null && uncertainty < scales[at] ? uncertainty : null,
    };
  });
  const mean = data.reduce((sum, value) => sum + value, 0) / data.length;
  const spread = data.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  const rSquared = data.some((value) => value !== data[0]) ? 1 - sumOfSquares / spread : null;
  const fit = {
    model: { orbitals: problem.modelAt(values).orbitals, kind: model.kind, periodic: model.periodic },
    parameters: fitted,
    pointCount: data.length,
    rSquared,
    rmsResidual: Math.sqrt(sumOfSquares / data.length),
    iterations,
    converged,
  };
  return { ...fit, warnings: warningsOf(fit, lost) };
}

function warningsOf(
  { converged, iterations, parameters, rSquared }: Omit<OrbitalFit, 'warnings'>,
  lost: number,
): string[] {
  const warnings = parameters
    .filter(({ uncertainty }) => uncertainty === null)
    .map((parameter) => `The data does not determine ${describeParameter(parameter)}, so its value means nothing.`);
  if (!converged)
    warnings.unshift(`The fit did not converge in ${iterations} iterations. Start nearer, vary less, or allow more.`);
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
