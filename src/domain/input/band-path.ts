// A run along a path of the primitive cell's zone, which writes what unfolded and fat bands need.

import { BrillouinZone, describePath, type PathLine } from '../brillouin-zone/brillouin-zone.js';
import { badInput } from '../errors.js';
import { dot } from '../math/vector.js';
import { vacuaOf } from '../structure/slab.js';
import type { Structure } from '../structure/structure.js';
import { primitiveCellOf } from '../unfolding/primitive-cell.js';
import type { CalculationOptions, Setting } from './options.js';
import { given } from './overrides.js';
import { applyRestart, hasContractedBasis } from './restart.js';
import { MESH_KEYS } from './sampling.js';
import type { Settings } from './settings.js';

const USUAL_POINTS = 21;
/** With more atoms, the coefficients of all states at all k-points take gigabytes. */
const MANY_ATOMS = 30;

const UNWANTED_KEYS = [
  ...MESH_KEYS,
  ...['X', 'Y', 'Z'].map((axis) => `Diag.MPShift${axis}`),
  'Diag.GammaCentred',
  'Diag.dk',
  'Diag.Kpoints',
  // With groups of k-points, CONQUEST overwrites the states of the first ones.
  'Diag.KProcGroups',
  'Diag.ProcRows',
  'Diag.ProcCols',
  // These would write only some of the states.
  'IO.outputWF',
  'IO.maxnoWF',
  'WaveFunctionsOut',
  'IO.min_wf_E',
  'IO.max_wf_E',
  'IO.WFRangeRelative',
  // These make no sense with the k-points of a path.
  'IO.DumpChargeDensity',
  'AtomMove.OptCell',
  'General.CalcPol',
  'minE.VaryBasis',
];

function pathOf(structure: Structure, options: CalculationOptions, notes: string[]): PathLine[] {
  const primitive = primitiveCellOf(structure, options);
  const zone = new BrillouinZone(primitive.vectors);
  const isStandard = options.bandPath!.trim().toLowerCase() === 'standard';
  const vacuum = vacuaOf(structure).map(({ axis }) => structure.cell!.reciprocal[axis]);
  const lines = isStandard ? zone.standardPath(vacuum) : zone.path(options.bandPath!);
  if (lines.length === 0) throw badInput('The structure has vacuum on all sides, so it has no bands to follow.');
  notes.push(
    `The path is ${describePath(lines)}, in the zone of the primitive cell (${zone.variant}).`,
    ...primitive.notes,
  );
  return lines;
}

/** The keys of `options.bandPath`, to be applied before the user's own; none without it. */
export function bandPathSettings(structure: Structure, options: CalculationOptions, notes: string[]): Setting[] {
  const { bandPath, bandPathPoints, primitiveCell, primitiveMatrix, siteTolerance } = options;
  if (bandPath == null) {
    if ((bandPathPoints ?? primitiveCell ?? primitiveMatrix ?? siteTolerance) == null) return [];
    throw badInput('The points and the primitive cell of a path need `bandPath` too.');
  }
  if (options.kPoints) throw badInput('Give either `bandPath` or `kPoints`.');
  const lines = pathOf(structure, options, notes);
  // A point outside the zone of the run's cell has to stay there: it is the wave vector that the states are unfolded to.
  const rows = lines
    .flat()
    .map(({ cartesian }) =>
      structure
        .cell!.vectors.map((vector) => Number((dot(cartesian, vector) / (2 * Math.PI)).toFixed(10)) + 0)
        .join(' '),
    );
  if (structure.atomCount > MANY_ATOMS)
    notes.push(
      'Every state is written, which takes much disk. To write fewer, set IO.outputWF T with IO.min_wf_E and IO.max_wf_E, in Ha from the Fermi level.',
    );
  return given({
    'AtomMove.TypeOfRun': 'static',
    'DM.SolutionMethod': 'diagon',
    'minE.SelfConsistent': false,
    'IO.writeDOS': true,
    'IO.write_proj_DOS': true,
    'Diag.KspaceLines': true,
    'Diag.NumKptLines': lines.length,
    'Diag.NumKpts': bandPathPoints ?? USUAL_POINTS,
    'Diag.KpointLines': rows.join('\n'),
  });
}

/**
 * Takes out what a path cannot have, and loads the density of a self-consistent run. That comes from its K matrix,
 * which every run writes, unless the settings load the grid already or `restart` is false.
 */
export function prepareForPath(settings: Settings, { restart }: CalculationOptions, notes: string[]): void {
  settings.remove(...UNWANTED_KEYS);
  if (restart ?? !settings.isOn('General.LoadRho')) {
    applyRestart(settings, true);
    notes.push(
      'The density comes from the K matrix of a self-consistent run. This run overwrites those files, so copy them in before each start.',
    );
  } else {
    settings.set('General.LoadRho', true);
    notes.push('The density comes from a self-consistent run with IO.DumpChargeDensity T, on as many processes.');
  }
  if (!hasContractedBasis(settings)) return;
  settings.set('Basis.LoadCoeffs', true);
  notes.push(
    'Check that no key optimises the support functions again, since a path does not sample the Brillouin zone.',
  );
}
