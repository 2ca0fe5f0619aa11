import type { Composition } from '../structure/composition.js';
import type { Structure } from '../structure/structure.js';
import { foldKey } from '../run/parameters.js';
import { renumberHubbardRows } from './hubbard.js';
import { isSpeciesKey, knownKey } from './keys.js';
import type { Precedent } from './options.js';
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

export const GRID_POINT_KEYS = ['Grid.PointsAlongX', 'Grid.PointsAlongY', 'Grid.PointsAlongZ'];
export const MESH_KEYS = ['Diag.MPMeshX', 'Diag.MPMeshY', 'Diag.MPMeshZ'];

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

/** These name atoms or bands by number. */
const NUMBERING_KEYS = [
  'cDFT.AtomGroups',
  'RigidBondsGroups',
  'pDOS_atoms',
  'LFDTrialVector',
  'AtomMove.TestForceAtom',
  'WaveFunctionsOut',
  'DeltaSCF.SourceLevel',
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
export function inheritedSettings(precedent: Precedent, structure: Structure, notes: string[]): Settings {
  const settings = new Settings();
  const labels = new Set(precedent.structure?.composition.species.map(({ label }) => foldKey(label)));
  for (const { key, value, isDefault } of precedent.parameters.all) {
    const isSpeciesBlock = !knownKey(key) && (labels.has(foldKey(key)) || value === '' || isSpeciesKey(value));
    if (!isDefault && !isSpeciesBlock && !isSpeciesKey(key)) settings.set(key, value);
  }
  settings.remove(...FOLDER_KEYS, 'IO.PdbTemplate', 'IO.PdbAltLoc');
  if (!isFreeFileName(settings.text('IO.OutputFile') ?? '')) settings.remove('IO.OutputFile');
  dropRestartKeys(settings, notes);
  if (precedent.structure) {
    fitToCell(settings, precedent.structure.cell?.lengths, structure.cell!.lengths, notes);
    fitToAtoms(settings, precedent.structure.composition, structure.composition, notes);
    renumberHubbardRows(settings, precedent.structure.composition.species, structure.species, notes);
  }
  const numbering = NUMBERING_KEYS.filter((key) => settings.text(key) !== null);
  if (numbering.length > 0)
    notes.push(`Check the atom and band numbers in ${numbering.join(', ')}: they are the run's.`);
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

function fitToCell(
  settings: Settings,
  before: readonly number[] | undefined,
  now: readonly number[],
  notes: string[],
): void {
  if (!before) return;
  const change = Math.max(...now.map((length, axis) => Math.abs(Math.log(length / before[axis]))));
  const spacings = GRID_POINT_KEYS.map((key, axis) => before[axis] / (settings.number(key) || 0));
  if (change > 1e-6 && spacings.some(Number.isFinite)) {
    settings.remove(...GRID_POINT_KEYS);
    settings.set('Grid.GridSpacing', Math.min(...spacings));
    notes.push("The cell has changed, so the run's Grid.PointsAlongX, Y and Z became the same Grid.GridSpacing.");
  }
  const isSampled = !/^ordern/i.test(settings.text('DM.SolutionMethod') ?? '') && !settings.number('Diag.dk');
  if (change > 0.15 && isSampled) notes.push(K_POINTS_NOTE);
}

export const K_POINTS_NOTE =
  "The k-points are the run's, which had a cell of another size. Check that they suit this one.";

/** How many copies of the earlier atoms these are; null if they are others. */
export function copiesOf(before: Composition, now: Composition): number | null {
  const [a, b] = [before.formula, now.formula];
  return a.reduced().toString() === b.reduced().toString() ? b.atomCount / a.atomCount : null;
}

function fitToAtoms(settings: Settings, before: Composition, now: Composition, notes: string[]): void {
  const copies = copiesOf(before, now);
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
