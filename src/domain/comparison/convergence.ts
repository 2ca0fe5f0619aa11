import { badInput } from '../errors.js';
import { foldKey } from '../run/parameters.js';
import { comparabilityWarnings, GRID_KEYS, MESH_KEYS } from './comparability.js';
import { SAME_VOLUME, type ComparedRun } from './compared-run.js';
import { differingParameters } from './parameter-differences.js';
import { requireOneSubstance, shortList, warning, warnOf, type ComparisonWarning } from './warning.js';

export const CONVERGENCE_LIMITS = ['HIGHEST', 'LOWEST'] as const;

/** Stands for the number of points in the k-mesh, wherever a parameter's key can. */
export const K_MESH = 'kMesh';

export interface ConvergenceOptions {
  /** In Ha for an atom. */
  readonly tolerance: number;
  /** Which value is the most accurate. */
  readonly towards?: (typeof CONVERGENCE_LIMITS)[number];
}

export interface ConvergencePoint {
  readonly runId: string;
  readonly name: string;
  readonly value: number;
  /** The value as people write it: `60`, `4×4×2`. */
  readonly label: string;
  readonly energyPerAtom: number;
  /** Less that of the last point. */
  readonly energyErrorPerAtom: number;
}

export interface Convergence {
  /** As the runs spell it. */
  readonly parameter: string;
  readonly tolerance: number;
  /** The most accurate last. */
  readonly points: readonly ConvergencePoint[];
  /** The first value from which every error stays within the tolerance; null if runs at the last value disagree. */
  readonly convergedAt: number | null;
  /** Whether that is before the last value, which agrees with itself in any series. */
  readonly converged: boolean;
  readonly warnings: readonly ComparisonWarning[];
}

const MESH_NAMES = /^(?:kmesh|kpoints|diagmpmesh)$/;
export const BETTER_WHEN_LOWER = /tol(?:erance)?$|^(?:diagkt|diagdk|gridgridspacing)$/;

function readingOf(run: ComparedRun, parameter: string): { value: number; label: string } | null {
  if (parameter === K_MESH)
    return run.kMesh && { value: run.kMesh.reduce((product, count) => product * count), label: run.kMesh.join('×') };
  const value = run.parameters.number(parameter);
  return value === null ? null : { value, label: String(value) };
}

/** Keys that only steer output and files are passed over, as are those that set the same thing as the varied one. */
function otherDifferences(runs: readonly ComparedRun[], parameter: string): string[] {
  const varied = foldKey(parameter);
  const family = [GRID_KEYS, MESH_KEYS].find((keys) => keys.test(varied));
  return differingParameters(runs)
    .filter(({ key, certain }) => certain && !/^(?:io|process|stm)[._-]/i.test(key))
    .map(({ key }) => key)
    .filter((key) => foldKey(key) !== varied && !family?.test(foldKey(key)));
}

function seriesWarnings(runs: readonly ComparedRun[], parameter: string): ComparisonWarning[] {
  const warnings: ComparisonWarning[] = [];
  const others = otherDifferences(runs, parameter);
  if (others.length > 0)
    warnings.push(warning('OTHER_PARAMETERS_DIFFER', `Besides ${parameter}, the runs differ in ${shortList(others)}.`));
  const volumes = runs.flatMap(({ kind, final }) => (kind === 'STATIC' && final?.volume ? [final.volume] : []));
  if (Math.max(...volumes) > Math.min(...volumes) * (1 + SAME_VOLUME))
    warnings.push(warning('DIFFERENT_CELL', `Besides ${parameter}, the runs differ in the volume of the cell.`));
  return [...warnings, ...comparabilityWarnings(runs, parameter)];
}

function tooFewValues(runs: readonly ComparedRun[], parameter: string, count: number): Error {
  const choices = variedParameters(runs);
  const hint = choices.length > 0 ? ` They do vary in ${shortList(choices)}.` : '';
  return badInput(
    `Convergence needs energies at two or more numerical values of ${parameter}, and these runs have ${count}.${hint}`,
  );
}

/** What convergence can be asked for: the parameters that have two or more numerical values among runs with energies. */
export function variedParameters(runs: readonly ComparedRun[]): string[] {
  const computed = runs.filter(({ energyPerAtom }) => energyPerAtom !== null);
  return [K_MESH, ...differingParameters(computed).map(({ key }) => key)].filter(
    (key) => new Set(computed.flatMap((run) => readingOf(run, key)?.value ?? [])).size > 1,
  );
}

export function convergence(runs: readonly ComparedRun[], key: string, options: ConvergenceOptions): Convergence {
  const { tolerance, towards = 'HIGHEST' } = options;
  if (!(tolerance >= 0)) throw badInput('The tolerance cannot be negative.');
  const parameter = MESH_NAMES.test(foldKey(key))
    ? K_MESH
    : (runs.find(({ parameters }) => parameters.get(key))?.parameters.get(key)?.key ?? key);
  const isUsable = (run: ComparedRun): boolean => run.energyPerAtom !== null && readingOf(run, parameter) !== null;
  const used = runs.filter(isUsable);
  requireOneSubstance(used, 'Convergence');
  const samples = used
    .map((run) => ({ runId: run.id, name: run.name, energyPerAtom: run.energyPerAtom!, ...readingOf(run, parameter)! }))
    .sort((a, b) => (towards === 'HIGHEST' ? a.value - b.value : b.value - a.value));
  const values = [...new Set(samples.map(({ value }) => value))];
  if (values.length < 2) throw tooFewValues(runs, parameter, values.length);

  const last = samples.at(-1)!;
  const points = samples.map((each) => ({ ...each, energyErrorPerAtom: each.energyPerAtom - last.energyPerAtom }));
  const lastOutside = points.findLast(({ energyErrorPerAtom }) => Math.abs(energyErrorPerAtom) > tolerance);
  const convergedAt = values.at(lastOutside ? values.indexOf(lastOutside.value) + 1 : 0) ?? null;
  const converged = convergedAt !== null && convergedAt !== last.value;

  const warnings: ComparisonWarning[] = [];
  if (!converged) {
    const message = `The energy still changes by more than the tolerance on the way to ${last.label}, so nothing shows that it has converged there. Add a run beyond it.`;
    warnings.push(warning('SERIES_NOT_CONVERGED', message));
  }
  if (towards === 'HIGHEST' && BETTER_WHEN_LOWER.test(foldKey(parameter))) {
    const message = `A lower ${parameter} is more accurate, but the errors are against the highest. Ask for convergence towards the lowest.`;
    warnings.push(warning('REFERENCE_IS_COARSEST', message));
  }
  const unused = runs.filter((run) => !isUsable(run));
  warnings.push(
    ...warnOf(unused, 'RUN_LEFT_OUT', `Left out, because there is no energy or no recorded number for ${parameter}`),
    ...seriesWarnings(used, parameter),
  );
  return { parameter, tolerance, points, convergedAt, converged, warnings };
}
