import type { Structure } from '../structure/structure.js';
import { foldKey } from '../run/parameters.js';
import { atomGroupsOf, renumberAtoms } from './atom-groups.js';
import { renumberHubbardRows } from './hubbard.js';
import { isSpeciesKey, knownKey } from './keys.js';
import type { Precedent, Setting } from './options.js';
import { cellChange, fitGrid, fitKPoints, fitPartitions, MESH_KEYS, wholeNumber } from './sampling.js';
import { Settings } from './settings.js';
import { isFreeFileName } from './names.js';

/** These describe the files of the folder, so they are always written anew. */
export const FOLDER_KEYS = [
  'IO.Coordinates',
  'IO.PdbIn',
  'General.NumberOfSpecies',
  'General.PAOFromFiles',
  'ChemicalSpeciesLabel',
];

const DENSITY_KEYS = ['General.LoadRho', 'General.LoadDM', 'SC.MakeInitialChargeFromK', 'Basis.LoadCoeffs'];
const RESTART_KEYS = [
  'AtomMove.RestartRun',
  'AtomMove.ReadVelocity',
  'General.LoadInvS',
  'XL.LoadX',
  'Grid.ReadBlocks',
  'IO.PdbOut',
];

/** Totals for the cell, which grow with it. */
const EXTENSIVE_KEYS = ['Spin.NeUP', 'Spin.NeDN', 'Spin.Magn', 'General.NetCharge'];

/** These name bands or species by number, or atoms in a file of their own. */
const NUMBERING_KEYS = [
  'RigidBondsGroups',
  'LFDTrialVector',
  'WaveFunctionsOut',
  'WaveFunctionsProcess',
  'DeltaSCF.SourceLevel',
  'DeltaSCF.TargetLevel',
];

/** In bohr. A cell edge times its k-points reaches this, which is about 0.3/Å between points. */
const K_POINT_REACH = 40;

/** Those of CONQUEST's ASE calculator, with a mesh that suits the cell. The functional is left to the ion files. */
export function defaultSettings({ cell }: Structure): Settings {
  const settings = new Settings();
  settings.set('IO.Iprint', 1);
  settings.set('AtomMove.TypeOfRun', 'static');
  settings.set('DM.SolutionMethod', 'diagon');
  settings.set('Grid.GridCutoff', 100);
  settings.set('minE.SCTolerance', 1e-6);
  settings.set('Diag.MPMesh', true);
  for (const [axis, key] of MESH_KEYS.entries()) {
    settings.set(key, cell!.periodic[axis] ? Math.ceil(K_POINT_REACH / cell!.lengths[axis] - 1e-9) : 1);
  }
  return settings;
}

/** What the earlier run set, less what would not hold for this structure in a new folder. */
export function inheritedSettings(
  precedent: Precedent,
  structure: Structure,
  overrides: readonly Setting[],
  notes: string[],
): Settings {
  const settings = givenSettings(precedent);
  settings.remove(...FOLDER_KEYS, 'IO.PdbTemplate', 'IO.PdbAltLoc');
  if (!isFreeFileName(settings.text('IO.OutputFile') ?? '')) settings.remove('IO.OutputFile');
  dropRestartKeys(settings, notes);
  fitToCell(settings, precedent, structure, overrides, notes);
  const before = precedent.structure?.composition;
  if (before) {
    fitToAtoms(settings, copiesOf(precedent, structure), notes);
    renumberHubbardRows(settings, before.species, structure.species, notes);
  }
  renumberAtoms(settings, precedent, structure, notes);
  const numbering = NUMBERING_KEYS.filter((key) => settings.text(key) !== null);
  if (numbering.length > 0)
    notes.push(`Check the atom and band numbers in ${numbering.join(', ')}: they are the run's.`);
  return settings;
}

/** All but the keys and blocks of species. */
function givenSettings({ parameters, structure, blockNames }: Precedent): Settings {
  const settings = new Settings();
  const labels = new Set(structure?.composition.species.map(({ label }) => foldKey(label)));
  const blocks = new Set([...(blockNames ?? []), ...atomGroupsOf(parameters).map(({ name }) => name)].map(foldKey));
  for (const { key, value, isDefault } of parameters.all) {
    const isSpeciesBlock = !knownKey(key) && (labels.has(foldKey(key)) || value === '' || isSpeciesKey(value));
    if (isDefault || isSpeciesBlock || isSpeciesKey(key)) continue;
    settings.set(key, value, blocks.has(foldKey(key)) || (blockNames ? false : undefined));
  }
  return settings;
}

function dropRestartKeys(settings: Settings, notes: string[]): void {
  // Without the density that it loads, a non-self-consistent run would finish quietly with other bands.
  const needsDensity = settings.text('minE.SelfConsistent') !== null && !settings.isOn('minE.SelfConsistent');
  const keepsDensity = needsDensity && !settings.isOn('AtomMove.RestartRun');
  const stale = [...RESTART_KEYS, ...(keepsDensity ? [] : DENSITY_KEYS)].filter((key) => settings.isOn(key));
  if (/^file/i.test(settings.text('General.PartitionMethod') ?? '')) stale.push('General.PartitionMethod');
  if (settings.remove(...stale).length === 0) return;
  notes.push(`Left out ${stale.join(', ')}, which would read files of the earlier run.`);
}

/** What the user sets is neither fitted nor noted. One count or shift of the user's leaves the others to be fitted. */
function fitToCell(
  settings: Settings,
  precedent: Precedent,
  { cell }: Structure,
  overrides: readonly Setting[],
  notes: string[],
): void {
  const change = cellChange(precedent, cell!.lengths);
  if (!change) return;
  const countOf = (names: RegExp): number =>
    new Set(overrides.map(({ key }) => knownKey(key)?.name ?? '').filter((name) => names.test(name))).size;
  if (!countOf(/^Grid\.Grid(?:Cutoff|Spacing)$/)) {
    const ofGrid = fitGrid(settings, change, precedent);
    if (!countOf(/^Grid\.PointsAlong/)) notes.push(...ofGrid);
  }
  if (!countOf(/^Diag\.(?:dk|Kpoint|KspaceLines)/) && countOf(/^Diag\.MPMesh[XYZ]/) < 3) {
    const ratios = change.ratios.map((ratio, axis) => (countOf(new RegExp(`^${MESH_KEYS[axis]}$`)) ? null : ratio));
    const ofMesh = fitKPoints(settings, { ...change, ratios });
    if (!countOf(/^Diag\.(?:MPMesh|MPShift|GammaCentred)/)) notes.push(...ofMesh);
  }
  fitPartitions(settings, change);
}

/** How many copies of the run's atoms these are; null if they are others, as with a vacancy in an element. */
export function copiesOf({ structure, final }: Precedent, now: Structure): number | null {
  const [a, b] = [structure?.composition.formula, now.composition.formula];
  if (a?.reduced().toString() !== b.reduced().toString()) return null;
  const copies = b.atomCount / a.atomCount;
  const growths = [structure, final].flatMap((each) => (each?.cell ? [now.cell!.volume / each.cell.volume] : []));
  const hasGrown = (by: number): boolean => growths.some((growth) => Math.abs(growth / by - 1) < 1e-5);
  return copies === 1 || hasGrown(copies) || (wholeNumber(copies) && !hasGrown(1)) ? copies : null;
}

function fitToAtoms(settings: Settings, copies: number | null, notes: string[]): void {
  if (copies !== 1 && settings.isOn('minE.DeltaSCF'))
    notes.push(
      "This is not the run's excitation: DeltaSCF counts levels from the lowest, and there are other atoms now.",
    );
  const totals = EXTENSIVE_KEYS.filter((key) => settings.number(key));
  if (copies === 1 || totals.length === 0) return;
  if (copies !== null) {
    for (const key of totals) settings.set(key, copies * settings.number(key)!);
    notes.push(`Multiplied ${totals.join(', ')} by ${Number(copies.toPrecision(6))}, as the atoms were.`);
    return;
  }
  const removed = settings.remove('Spin.NeUP', 'Spin.NeDN', 'Spin.Magn');
  if (removed.length > 0) {
    const freed = settings.remove('Spin.FixSpin');
    notes.push(`Left out ${[...removed, ...freed].join(', ')}, which counted the electrons of other atoms.`);
  }
  if (settings.number('General.NetCharge')) notes.push("General.NetCharge is the run's, which had other atoms.");
}
