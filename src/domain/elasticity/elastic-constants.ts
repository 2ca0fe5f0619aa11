import type { Matrix as Dense } from 'ml-matrix';
import { comparabilityWarnings } from '../comparison/comparability.js';
import { formulaOf, hasSettings, type ComparedRun } from '../comparison/compared-run.js';
import type { StructureSource } from '../comparison/structure-source.js';
import { namedRun } from '../comparison/named-run.js';
import {
  describeGroups,
  disagreement,
  groupRuns,
  warning,
  warnOf,
  type ComparisonWarning,
} from '../comparison/warning.js';
import { badInput } from '../errors.js';
import { givenGridPoints, gridPointsFromCutoff } from '../input/grid-points.js';
import { applyToAll, IDENTITY, multiply } from '../math/matrix.js';
import { vacuumAxesOf } from '../stability/specimens.js';
import type { Cell } from '../structure/cell.js';
import type { Stress, Structure } from '../structure/structure.js';
import { CRYSTAL_TOLERANCE, findCrystalSymmetry, type SymmetryFinder } from '../structure/symmetry.js';
import { fromUnit, toUnit } from '../units.js';
import { isUnstable, moduliOf, type Moduli, type Stiffness } from './moduli.js';
import { fitStiffness, NEGLIGIBLE, type Estimate, type StiffnessFit } from './stiffness-fit.js';
import { MAX_STRAIN, middleCell, PAIRS, SAME_STRAIN, sizeOf, strainedState, type StrainedState } from './strains.js';
import { cubeAxes, invariantStiffnesses, rotated, rotationOfSix, UPPER, WEIGHTS } from './tensors.js';

export interface ElasticConstant {
  /** Like `C11`. */
  readonly name: string;
  /** Those that symmetry makes equal to it. */
  readonly equals: readonly string[];
  /** Null where the strains leave it open. */
  readonly value: number | null;
  readonly standardError: number | null;
}

export interface ElasticPoint extends StrainedState {
  readonly runId: string;
  readonly name: string;
  readonly fitted: readonly (number | null)[];
}

/** In Ha/bohr³. */
export interface ElasticConstants {
  /** Null where symmetry was not used. */
  readonly crystalSystem: string | null;
  /** Whether the constants are along the edges of the crystal's cube, and those are not x, y and z. */
  readonly isRotated: boolean;
  /** Without those that symmetry makes 0. */
  readonly constants: readonly ElasticConstant[];
  readonly matrix: Stiffness;
  /** Under a strain that is the same in all directions. */
  readonly bulkModulus: Estimate | null;
  readonly polycrystal: Moduli | null;
  readonly unstrainedStress: readonly (number | null)[];
  readonly rmsResidual: number;
  readonly points: readonly ElasticPoint[];
  readonly warnings: readonly ComparisonWarning[];
}

export interface ElasticOptions {
  readonly unstrained?: string | null;
  /** Without it, all 21 constants are free. */
  readonly finder?: SymmetryFinder | null;
}

interface Sample {
  readonly run: ComparedRun;
  readonly cell: Cell;
  readonly stress: Stress;
}

const LARGE_STRAIN = 0.03;
const LARGE_STRESS = fromUnit(0.5, 'GPA');
/** Twice CONQUEST's usual tolerance, in Ha/bohr. */
const LARGE_FORCE = 1e-3;
/** Of the residuals' root mean square, as a fraction of the largest change of stress. */
const POOR_FIT = 0.03;

/** How much of each basis matrix is in Voigt's C_ij. */
function weightsOf(basis: readonly Dense[], i: number, j: number): number[] {
  return basis.map((each) => each.get(i, j) / (WEIGHTS[i] * WEIGHTS[j]));
}

const isNothing = (weights: readonly number[]): boolean => Math.hypot(...weights) < NEGLIGIBLE;

function constantsOf(fit: StiffnessFit, basis: readonly Dense[]): ElasticConstant[] {
  const found: { names: string[]; weights: number[] }[] = [];
  for (const [i, j] of UPPER) {
    const [name, weights] = [`C${i + 1}${j + 1}`, weightsOf(basis, i, j)];
    const same = found.find((each) => isNothing(each.weights.map((weight, at) => weight - weights[at])));
    if (same) same.names.push(name);
    else if (!isNothing(weights)) found.push({ names: [name], weights });
  }
  return found.map(({ names: [name, ...equals], weights }) => ({
    name,
    equals,
    ...(fit.estimate(weights) ?? { value: null, standardError: null }),
  }));
}

function gridPointsOf(run: ComparedRun): string | null {
  const { parameters, final } = run;
  if (!hasSettings(run) || !final?.lengths) return null;
  return (givenGridPoints(parameters) ?? gridPointsFromCutoff(parameters, final.lengths)).join('×');
}

function fitWarnings(result: Omit<ElasticConstants, 'warnings'>, structure: Structure): ComparisonWarning[] {
  const { points, unstrainedStress, rmsResidual, matrix } = result;
  const known = (values: readonly (number | null)[]): number[] => values.map((value) => value ?? 0);
  const strain = Math.max(...points.map((point) => sizeOf(point.strain)));
  const stress = sizeOf(known(unstrainedStress));
  const change = Math.max(
    ...points.map(({ fitted }) => sizeOf(known(fitted).map((value, at) => value - (unstrainedStress[at] ?? 0)))),
  );
  const findings: [boolean, code: string, message: string][] = [
    [
      isUnstable(matrix),
      'UNSTABLE',
      'The constants say that some strain lowers the energy: the crystal is not stable.',
    ],
    [
      stress > LARGE_STRESS,
      'STRESSED',
      `The unstrained cell has a stress of ${toUnit(stress, 'GPA').toPrecision(3)} GPa, and the constants hold under that stress. For those at rest, relax the cell first.`,
    ],
    [
      strain > LARGE_STRAIN,
      'LARGE_STRAIN',
      `The strains reach ${(100 * strain).toFixed(1)}%, where stress is seldom linear. About 1% is usual.`,
    ],
    [
      rmsResidual > POOR_FIT * change,
      'POOR_FIT',
      `The residuals are ${((100 * rmsResidual) / change).toFixed(1)}% of the largest change of stress. Look for an outlier, too large a strain or too coarse a grid.`,
    ],
    [
      vacuumAxesOf(structure).length > 0,
      'VACUUM',
      'The cell has a vacuum, which counts in its volume. For a sheet, multiply the constants by the height of the cell.',
    ],
  ];
  return findings.filter(([holds]) => holds).map(([, code, message]) => warning(code, message));
}

/** From the stresses of the runs' final structures. */
export async function elasticConstants(
  runs: readonly ComparedRun[],
  structureOf: StructureSource,
  { unstrained, finder }: ElasticOptions = {},
): Promise<ElasticConstants> {
  const samples: Sample[] = [];
  for (const run of runs.filter(({ final }) => final)) {
    const { cell, stress } = await structureOf(run);
    if (cell && stress) samples.push({ run, cell, stress });
  }
  const used = samples.map(({ run }) => run);
  const leftOut = warnOf(
    runs.filter((run) => !used.includes(run)),
    'RUN_LEFT_OUT',
    'Left out, as the final structure has no cell or no stress of its own',
  );
  const tooFew = (): Error =>
    badInput(
      `Elastic constants need the stresses of two or more cells with different strains. ${leftOut[0]?.message ?? ''}`.trim(),
    );
  if (samples.length < 2) throw tooFew();
  const formulas = groupRuns(used, formulaOf);
  if (formulas.size > 1)
    throw badInput(`Elastic constants need strains of one cell, not of ${describeGroups(formulas)}.`);

  const cell = unstrained
    ? samples[used.indexOf(namedRun(used, unstrained, 'unstrained'))].cell
    : middleCell(samples.map((each) => each.cell));
  const states = samples.map((each) => strainedState(cell, each.cell, each.stress));
  const sizes = states.map(({ strain }) => sizeOf(strain));
  const far = sizes.findIndex((size) => !(size <= MAX_STRAIN));
  if (far >= 0)
    throw badInput(`The cell of ${used[far].name} is more than 10% from the others, which is no small strain.`);
  if (Math.max(...sizes) < SAME_STRAIN) throw tooFew();

  const nearest = await structureOf(used[sizes.indexOf(Math.min(...sizes))]);
  const positions = applyToAll(nearest.positions, multiply(nearest.cell!.inverse, cell.vectors));
  const crystal = nearest.with({ cell, positions });
  const symmetry = finder && findCrystalSymmetry(crystal, { tolerance: CRYSTAL_TOLERANCE, bySpecies: true }, finder);
  const own = invariantStiffnesses(symmetry?.rotations ?? [IDENTITY]);
  const fit = fitStiffness(states, own);
  const axes = symmetry?.crystalSystem === 'cubic' ? cubeAxes(symmetry.rotations) : IDENTITY;
  const basis = own.map((each) => rotated(each, rotationOfSix(axes)));
  const matrix = PAIRS.map((_, i) =>
    PAIRS.map((_pair, j) => weightsOf(basis, i, j)).map((weights) =>
      isNothing(weights) ? 0 : (fit.estimate(weights)?.value ?? null),
    ),
  );
  const result = {
    crystalSystem: symmetry?.crystalSystem ?? null,
    isRotated: axes !== IDENTITY,
    constants: constantsOf(fit, basis),
    matrix,
    bulkModulus: fit.estimate(basis.map((each) => each.subMatrix(0, 2, 0, 2).mean())),
    polycrystal: moduliOf(matrix),
    unstrainedStress: fit.stressAt([0, 0, 0, 0, 0, 0]),
    rmsResidual: fit.rmsResidual,
    points: states.map((state, at) => ({
      ...state,
      runId: used[at].id,
      name: used[at].name,
      fitted: fit.stressAt(state.strain),
    })),
  };
  const general = comparabilityWarnings(used);
  const grid = {
    code: 'DIFFERENT_GRID',
    what: 'the points of the grid, which makes the stress jump',
    valueOf: gridPointsOf,
  };
  const warnings = [
    ...fitWarnings(result, crystal),
    ...warnOf(
      used.filter(({ maxForce }) => (maxForce ?? 0) > LARGE_FORCE),
      'ATOMS_NOT_RELAXED',
      'Atoms that are not relaxed make the constants too stiff, and forces are left in',
    ),
    ...leftOut,
    ...(general.some(({ code }) => code === 'DIFFERENT_CUTOFF') ? [] : disagreement(used, grid)),
    ...general.filter(({ code }) => code !== 'NO_ENERGY'),
  ];
  return { ...result, warnings };
}
