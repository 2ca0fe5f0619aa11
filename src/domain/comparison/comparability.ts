import { givenGridPoints, gridPointsFromCutoff } from '../input/grid-points.js';
import { foldKey } from '../run/parameters.js';
import type { RunStatus } from '../run/run.js';
import type { Species } from '../structure/species.js';
import { formulaOf, hasSettings, hasStrayEnergy, speciesInUse, type ComparedRun } from './compared-run.js';
import { settingWarnings } from './setting-warnings.js';
import { disagreement, groupRuns, warnOf, type Condition, type ComparisonWarning } from './warning.js';

export const GRID_KEYS = /^grid(?:gridcutoff|gridspacing|pointsalong[xyz])$/;
export const MESH_KEYS = /^(?:kmesh|diag(?:mpmesh[xyz]?|dk))$/;

const DEFAULT_CUTOFF = 50;

function gridOf(run: ComparedRun): string | null {
  if (!hasSettings(run)) return null;
  const points = givenGridPoints(run.parameters);
  if (points) return `${points.join('×')} points`;
  const spacing = run.parameters.number('Grid.GridSpacing');
  return spacing ? `spacing ${spacing} bohr` : `${run.parameters.number('Grid.GridCutoff') ?? DEFAULT_CUTOFF} Ha`;
}

function spacingsOf({ parameters, final }: ComparedRun): number[] | null {
  if (!final?.lengths) return null;
  const points = givenGridPoints(parameters) ?? gridPointsFromCutoff(parameters, final.lengths);
  return final.lengths.map((length, axis) => length / points[axis]);
}

/** Spacings within this ratio come from one grid in a strained cell, as along an equation of state. */
const STRAINED = 1.25;

/** A number of points means nothing without its cell: a supercell needs more of them for the same grid. */
function gridWarnings(runs: readonly ComparedRun[]): ComparisonWarning[] {
  const code = 'DIFFERENT_CUTOFF';
  const byKeys = disagreement(runs, { code, what: 'the grid cutoff', valueOf: gridOf });
  const known = runs.filter(hasSettings);
  if (!known.some(({ parameters }) => givenGridPoints(parameters))) return byKeys;
  const spacings = known.map(spacingsOf).filter((each) => each !== null);
  if (spacings.length < known.length) return byKeys;
  const differBy = (ratio: number): boolean =>
    spacings.some((each) => each.some((step, axis) => Math.abs(Math.log(step / spacings[0][axis])) > Math.log(ratio)));
  if (byKeys.length > 0) return differBy(1 + 1e-5) ? byKeys : [];
  const valueOf = (run: ComparedRun): string =>
    `${spacingsOf(run)!
      .map((step) => step.toPrecision(3))
      .join('×')} bohr`;
  return differBy(STRAINED) ? disagreement(known, { code, what: 'the grid spacing', valueOf }) : [];
}

const CONDITIONS: readonly Condition[] = [
  { code: 'DIFFERENT_FUNCTIONAL', what: 'the functional', valueOf: ({ functional }) => functional },
  {
    code: 'DIFFERENT_SPIN',
    what: 'spin',
    valueOf: ({ spinPolarised }) => (spinPolarised === null ? null : spinPolarised ? 'polarised' : 'unpolarised'),
  },
  { code: 'DIFFERENT_VERSION', what: "CONQUEST's version", valueOf: ({ conquestVersion }) => conquestVersion },
];

/** Another cell rightly has another mesh, so only runs of one formula are held to the same. */
function meshWarnings(runs: readonly ComparedRun[]): ComparisonWarning[] {
  return [...groupRuns(runs, formulaOf)].flatMap(([formula, same]) =>
    disagreement(same, {
      code: 'DIFFERENT_K_MESH',
      what: `the k-mesh of ${formula}`,
      valueOf: ({ kMesh }) => kMesh?.join('×') ?? null,
    }),
  );
}

/** By the files' digests. Where one is missing, the log's species table may still show a difference. */
function ionWarnings(runs: readonly ComparedRun[], element: string): ComparisonWarning[] {
  const ofElement = (run: ComparedRun): Species[] => speciesInUse(run).filter(({ symbol }) => symbol === element);
  const differingIn = (describe: (species: Species) => string | null): ComparisonWarning[] =>
    disagreement(runs, {
      code: 'DIFFERENT_ION_FILES',
      what: `the pseudopotential or basis of ${element}`,
      valueOf(run) {
        const values = ofElement(run).map(describe);
        return values.includes(null) ? null : [...new Set(values as string[])].sort().join(' and ') || null;
      },
    });
  const byDigest = differingIn(({ ionFile }) => ionFile && `digest ${ionFile.digest.slice(0, 12)}`);
  if (byDigest.length > 0) return byDigest;
  return differingIn(({ valenceCharge, orbitalCount }) =>
    valenceCharge && orbitalCount ? `${valenceCharge} electrons, ${orbitalCount} orbitals` : null,
  );
}

const UNFINISHED: readonly (readonly [RunStatus, code: string, lead: string])[] = [
  ['NOT_CONVERGED', 'RUN_NOT_CONVERGED', 'Did not converge'],
  ['FAILED', 'RUN_FAILED', 'Aborted by CONQUEST'],
  ['INCOMPLETE', 'RUN_INCOMPLETE', 'Killed, or still running'],
];

function outcomeWarnings(runs: readonly ComparedRun[]): ComparisonWarning[] {
  const warnIf = (test: (run: ComparedRun) => boolean, code: string, lead: string): ComparisonWarning[] =>
    warnOf(runs.filter(test), code, lead);
  return [
    ...UNFINISHED.flatMap(([wanted, code, lead]) => warnIf(({ status }) => status === wanted, code, lead)),
    ...warnIf(({ energy }) => energy === null, 'NO_ENERGY', 'No energy is known'),
    ...warnIf(hasStrayEnergy, 'ENERGY_OF_OTHER_STRUCTURE', 'The last energy is not that of the final structure'),
    ...warnIf(({ kind }) => kind === 'MD', 'ENERGY_OF_MD', 'The energy is that of one step of molecular dynamics'),
    ...warnIf(
      ({ isCorrected = false }) => isCorrected,
      'VDW_CORRECTED',
      'The energy has the vdW-DF correction added',
    ).map((note) => ({ ...note, severity: 'INFO' as const })),
  ];
}

function uncheckedNotes(runs: readonly ComparedRun[]): ComparisonWarning[] {
  const computed = runs.filter(({ energy }) => energy !== null);
  if (computed.length < 2) return [];
  const lacking: [what: string, (run: ComparedRun) => boolean][] = [
    ['Ion files', (run) => !run.final || speciesInUse(run).some(({ ionFile }) => !ionFile)],
    ['Functionals', ({ functional }) => functional === null],
    ['Settings', (run) => !hasSettings(run)],
  ];
  return lacking
    .flatMap(([what, lacks]) =>
      warnOf(computed.filter(lacks), 'NOT_CHECKED', `${what} could not be compared, as they are not known for`),
    )
    .map((note) => ({ ...note, severity: 'INFO' }));
}

/** Why the runs' energies may not be subtracted from each other. `varied` is a key that is meant to differ. */
export function comparabilityWarnings(runs: readonly ComparedRun[], varied = ''): ComparisonWarning[] {
  const key = foldKey(varied);
  const elements = new Set(runs.flatMap((run) => speciesInUse(run).map(({ symbol }) => symbol)));
  return [
    ...outcomeWarnings(runs),
    ...[...elements].flatMap((element) => ionWarnings(runs, element)),
    ...CONDITIONS.flatMap((condition) => disagreement(runs, condition)),
    ...(GRID_KEYS.test(key) ? [] : gridWarnings(runs)),
    ...settingWarnings(runs, key),
    ...(MESH_KEYS.test(key) ? [] : meshWarnings(runs)),
    ...uncheckedNotes(runs),
  ];
}
