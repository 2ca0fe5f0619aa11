import { canonicalValue, foldKey } from '../run/parameters.js';
import type { RunStatus } from '../run/run.js';
import type { Species } from '../structure/species.js';
import { hasStrayEnergy, type ComparedRun } from './compared-run.js';
import { describeGroups, groupRuns, warning, warnOf, type ComparisonWarning } from './warning.js';

/** Something that shifts total energies, so that runs have to agree in it. */
interface Condition {
  readonly code: string;
  readonly what: string;
  /** Matches the folded keys that set it. */
  readonly keys?: RegExp;
  /** Null where it is not known, or does not apply. */
  readonly valueOf: (run: ComparedRun) => string | null;
}

export const GRID_KEYS = /^grid(?:gridcutoff|gridspacing|pointsalong[xyz])$/;
export const MESH_KEYS = /^(?:kmesh|diag(?:mpmesh[xyz]?|dk))$/;

const DEFAULT_CUTOFF = 50;

/** Without an `input.log`, a key that the input leaves out had CONQUEST's default. Without either, nothing is known. */
function hasSettings({ parameters }: ComparedRun): boolean {
  return parameters.get('General.NumberOfSpecies') !== null || parameters.get('IO.Coordinates') !== null;
}

function gridOf(run: ComparedRun): string | null {
  if (!hasSettings(run)) return null;
  const points = ['X', 'Y', 'Z'].map((axis) => run.parameters.number(`Grid.PointsAlong${axis}`));
  if (points.every(Boolean)) return `${points.join('×')} points`;
  const spacing = run.parameters.number('Grid.GridSpacing');
  return spacing ? `spacing ${spacing} bohr` : `${run.parameters.number('Grid.GridCutoff') ?? DEFAULT_CUTOFF} Ha`;
}

function settingOf(run: ComparedRun, key: string, byDefault: string): string | null {
  return hasSettings(run) ? canonicalValue(run.parameters.text(key) ?? byDefault) : null;
}

function isOrderN({ parameters }: ComparedRun): boolean {
  return /^ordern/i.test(parameters.text('DM.SolutionMethod') ?? '');
}

function setting(key: string, byDefault: string, applies: (run: ComparedRun) => boolean = () => true): Condition {
  return {
    code: 'DIFFERENT_SETTING',
    what: key,
    keys: new RegExp(`^${foldKey(key)}$`),
    valueOf: (run) => (applies(run) ? settingOf(run, key, byDefault) : null),
  };
}

const CONDITIONS: readonly Condition[] = [
  { code: 'DIFFERENT_FUNCTIONAL', what: 'the functional', valueOf: ({ functional }) => functional },
  { code: 'DIFFERENT_CUTOFF', what: 'the grid cutoff', keys: GRID_KEYS, valueOf: gridOf },
  {
    code: 'DIFFERENT_SPIN',
    what: 'spin',
    valueOf: ({ spinPolarised }) => (spinPolarised === null ? null : spinPolarised ? 'polarised' : 'unpolarised'),
  },
  { code: 'DIFFERENT_VERSION', what: "CONQUEST's version", valueOf: ({ conquestVersion }) => conquestVersion },
  setting('DM.SolutionMethod', 'diagon'),
  setting('DM.L_range', '1', isOrderN),
  setting('Diag.kT', '0.001', (run) => !isOrderN(run)),
  setting('Diag.SmearingType', '0', (run) => !isOrderN(run)),
  setting('minE.SelfConsistent', 'T'),
  setting('Basis.BasisSet', 'PAOs'),
  setting('Basis.MultisiteSF', 'F'),
  setting('General.NetCharge', '0'),
  setting('General.NeutralAtom', 'T'),
  setting('General.DFT_D2', 'F'),
  setting('General.vdWDFT', 'F'),
];

function disagreement(runs: readonly ComparedRun[], { code, what, valueOf }: Condition): ComparisonWarning[] {
  const groups = groupRuns(runs, valueOf);
  if (groups.size < 2) return [];
  return [warning(code, `The runs differ in ${what}: ${describeGroups(groups)}.`, [...groups.values()].flat())];
}

/** Another cell rightly has another mesh, so only runs of one formula are held to the same. */
function meshWarnings(runs: readonly ComparedRun[]): ComparisonWarning[] {
  return [...groupRuns(runs, ({ final }) => final?.composition.formula.toString() ?? null)].flatMap(([formula, same]) =>
    disagreement(same, {
      code: 'DIFFERENT_K_MESH',
      what: `the k-mesh of ${formula}`,
      valueOf: ({ kMesh }) => kMesh?.join('×') ?? null,
    }),
  );
}

function speciesInUse({ final }: ComparedRun): Species[] {
  return final?.composition.species.filter(({ isGhost }, at) => !isGhost && final.composition.counts[at] > 0) ?? [];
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
    ...CONDITIONS.filter(({ keys }) => !keys?.test(key)).flatMap((condition) => disagreement(runs, condition)),
    ...(MESH_KEYS.test(key) ? [] : meshWarnings(runs)),
    ...uncheckedNotes(runs),
  ];
}
