import { badInput } from '../errors.js';
import { toUnit } from '../units.js';
import { comparabilityWarnings } from './comparability.js';
import { SAME_VOLUME, type ComparedRun } from './compared-run.js';
import { EOS_PARAMETER_COUNT, fitEos, type EosFit } from './eos-fit.js';
import { eosEnergy, type EosModel } from './eos-models.js';
import { lengthTrend } from './length-trend.js';
import { namesOf, requireOneSubstance, warning, warnOf, type ComparisonWarning } from './warning.js';

export interface EosPoint {
  readonly runId: string;
  readonly name: string;
  readonly volume: number;
  readonly energy: number;
  /** Whether its cell has another number of atoms than the fit's. */
  readonly isScaled: boolean;
  /** The energy less the curve's. */
  readonly residual: number;
}

/** For a cell of `atomCount` atoms, in internal units. */
export interface EquationOfState extends EosFit {
  readonly model: EosModel;
  readonly atomCount: number;
  /** Of that cell's edges at the minimum; null if the runs' cells do not change smoothly with the volume. */
  readonly cellLengths: readonly number[] | null;
  /** By rising volume. */
  readonly points: readonly EosPoint[];
  readonly rmsResidual: number;
  readonly warnings: readonly ComparisonWarning[];
}

/** Of the residuals' root mean square, as a fraction of the energies' range. */
const POOR_FIT = 0.01;
const USUAL_DERIVATIVES = [2, 10];

function atomCountOf({ final }: ComparedRun): number {
  return final?.composition.formula.atomCount ?? 0;
}

function isUsable(run: ComparedRun): boolean {
  return run.final?.energy != null && run.final.volume !== null && atomCountOf(run) > 0;
}

function fitWarnings(fit: EosFit, points: readonly EosPoint[], rms: number, volumeCount: number): ComparisonWarning[] {
  const shown = (volume: number): string => toUnit(volume, 'CUBIC_ANGSTROM').toFixed(2);
  const [least, most] = [points[0].volume, points.at(-1)!.volume];
  const energies = points.map(({ energy }) => energy);
  const misfit = rms / (Math.max(...energies) - Math.min(...energies));
  const derivative = fit.bulkModulusDerivative;
  const warnings: ComparisonWarning[] = [];
  if (fit.volume < least || fit.volume > most) {
    const message = `The minimum, at ${shown(fit.volume)} Å³, lies outside the volumes computed (${shown(least)} to ${shown(most)} Å³). Add runs at ${fit.volume < least ? 'smaller' : 'larger'} volumes.`;
    warnings.push(warning('MINIMUM_OUTSIDE_DATA', message));
  }
  if (volumeCount === EOS_PARAMETER_COUNT) {
    const message = 'Four parameters fit any four volumes, so the residuals say nothing of the fit. Add more volumes.';
    warnings.push(warning('FEW_VOLUMES', message));
  }
  if (misfit > POOR_FIT) {
    const message = `The residuals are ${(100 * misfit).toFixed(1)}% of the range of the energies. Look for an outlier, a change of phase or too coarse a grid.`;
    warnings.push(warning('POOR_FIT', message));
  }
  if (derivative < USUAL_DERIVATIVES[0] || derivative > USUAL_DERIVATIVES[1]) {
    const message = `B′ is ${derivative.toFixed(2)}, and that of most solids is between 3 and 6. The energies may be too noisy for this range of volumes.`;
    warnings.push(warning('UNUSUAL_DERIVATIVE', message));
  }
  return warnings;
}

/** Fits the final structures' own energies. Cells with another number of atoms are scaled to the first run's. */
export function equationOfState(runs: readonly ComparedRun[], model: EosModel = 'BIRCH_MURNAGHAN'): EquationOfState {
  const used = runs.filter(isUsable);
  const unused = runs.filter((run) => !isUsable(run));
  requireOneSubstance(used, 'A fit of energy against volume');
  const atomCount = used.length > 0 ? atomCountOf(used[0]) : 0;
  const samples = used
    .map((run) => {
      const factor = atomCount / atomCountOf(run);
      return {
        runId: run.id,
        name: run.name,
        isScaled: factor !== 1,
        volume: factor * run.final!.volume!,
        energy: factor * run.final!.energy!,
      };
    })
    .sort((a, b) => a.volume - b.volume);
  const volumes = samples.map(({ volume }) => volume);
  const volumeCount = volumes.filter((volume, at) => at === 0 || volume > volumes[at - 1] * (1 + SAME_VOLUME)).length;
  if (volumeCount < EOS_PARAMETER_COUNT) {
    const lacking = unused.length > 0 ? ` There is no cell with an energy in ${namesOf(unused)}.` : '';
    throw badInput(
      `An equation of state needs energies at four or more different volumes, and these runs have ${volumeCount}.${lacking}`,
    );
  }

  const fit = fitEos(
    model,
    volumes,
    samples.map(({ energy }) => energy),
  );
  const points = samples.map((each) => ({ ...each, residual: each.energy - eosEnergy(model, fit, each.volume) }));
  const rmsResidual = Math.sqrt(points.reduce((sum, { residual }) => sum + residual ** 2, 0) / points.length);
  const scaled = used.filter((run) => atomCountOf(run) !== atomCount);
  const warnings = [
    ...fitWarnings(fit, points, rmsResidual, volumeCount),
    ...warnOf(unused, 'RUN_LEFT_OUT', 'Left out, as the final structure has no cell or no energy of its own'),
    ...warnOf(scaled, 'CELL_SCALED', `Scaled to the ${atomCount} atoms of the first run`),
    ...comparabilityWarnings(used),
  ];
  const trend = lengthTrend(used.filter((run) => !scaled.includes(run)));
  const cellLengths = trend && trend.lengthsAt(fit.volume);
  return { ...fit, model, atomCount, cellLengths, points, rmsResidual, warnings };
}
