// The work function of a slab, from its electrostatic potential and its Fermi level.

import type { ChargeGrid } from '../grid/charge-grid.js';
import type { Profile } from '../grid/slice.js';
import { norm } from '../math/vector.js';
import type { Parameters } from '../run/parameters.js';
import type { BandSet } from '../spectra/band-set.js';
import { electronicStateOf, stateNotes } from '../spectra/electronic-state.js';
import { fermiNotes, inEv } from '../spectra/energy-zero.js';
import { vacuaOf, type Vacuum } from '../structure/slab.js';
import type { Structure } from '../structure/structure.js';
import { fromUnit } from '../units.js';
import { POTENTIALS } from './kinds.js';
import { layerPeriod, runningMean } from './macroscopic-average.js';
import { vacuumLevelOf, type VacuumLevel } from './vacuum-level.js';

export interface SurfaceLevels {
  readonly vacuumLevel: number;
  readonly value: number;
  /** Null for a metal. */
  readonly ionisationPotential: number | null;
  readonly electronAffinity: number | null;
}

export interface WorkFunction extends SurfaceLevels {
  readonly axis: number;
  readonly fermiLevel: number;
  readonly valenceBandMaximum: number | null;
  readonly conductionBandMinimum: number | null;
  readonly vacuumWidth: number;
  readonly vacuumSpread: number;
  /** Null without a dipole correction. */
  readonly sides: readonly (SurfaceLevels & { readonly side: 'TOP' | 'BOTTOM' })[] | null;
  readonly planarAverage: Profile;
  readonly period: number | null;
  readonly macroscopicAverage: Float64Array | null;
  readonly notes: readonly string[];
}

export interface WorkFunctionChoice {
  readonly axis?: number | null;
  /** Of the macroscopic average. */
  readonly period?: number | null;
}

const DIPOLE_CORRECTION = 'SC.SurfaceDipoleCorrection';
/** Of a vacuum that counts as flat. */
export const MAX_SPREAD = fromUnit(0.01, 'EV');

/** CONQUEST never clears a folder, so a potential can lie beside the Fermi level of another calculation. */
export function isLeftOver(parameters: Parameters, key: string = POTENTIALS.ELECTROSTATIC.key): boolean {
  return parameters.logical(key) === false || parameters.logical('minE.SelfConsistent') === false;
}

/** Along the axis that is asked for; else along that of the dipole correction, or the widest. */
export function vacuumOf(structure: Structure, parameters: Parameters, axis?: number | null): Vacuum | null {
  const vacua = vacuaOf(structure);
  const along = (wanted: number): Vacuum | undefined => vacua.find((each) => each.axis === wanted);
  if (axis != null) return along(axis) ?? null;
  const normal = 'xyz'.indexOf((parameters.text('SC.SurfaceNormal') ?? 'z')[0]?.toLowerCase());
  return (parameters.logical(DIPOLE_CORRECTION) ? along(normal) : undefined) ?? vacua.at(0) ?? null;
}

function vacuumNotes({ spread, step, level }: VacuumLevel, structure: Structure, parameters: Parameters): string[] {
  const remedy =
    step || parameters.logical(DIPOLE_CORRECTION)
      ? 'Widen the vacuum, and put SC.DiscontinuityLocation in its middle.'
      : `Widen the vacuum. If the two surfaces differ, set ${DIPOLE_CORRECTION} T (CONQUEST 1.5 or later), or use a symmetric slab.`;
  const side = step && (Math.abs(level - step.top) < Math.abs(level - step.bottom) ? 'top' : 'bottom');
  return [
    spread > MAX_SPREAD &&
      `The vacuum is not flat: the potential varies by ${inEv(spread)} around its middle, so the vacuum level is not reliable. ${remedy}`,
    side !== null &&
      `The dipole correction gives each surface a vacuum level of its own. The single values are those of the ${side} surface, on whose side the middle of the vacuum lies.`,
    Boolean(parameters.number('General.NetCharge')) &&
      'The cell is charged (General.NetCharge), so it has no true vacuum level: these values change with the size of the cell.',
    ['IO.outputWF', 'IO.write_proj_DOS'].some((key) => parameters.logical(key)) &&
      'A run that writes wavefunctions writes no potential, so this one is left from an earlier job. It holds only if that job had the same atoms and settings.',
    vacuaOf(structure).length > 1 &&
      'There is vacuum along more than one axis, as around a molecule or a wire. The vacuum level then changes slowly with the size of the cell.',
  ].filter((note) => note !== false);
}

/** `potential` is in eV, as it is stored. Null without a vacuum, or if the potential is of an earlier calculation. */
export async function workFunctionOf(
  potential: ChargeGrid,
  bands: BandSet,
  parameters: Parameters,
  choice: WorkFunctionChoice = {},
): Promise<WorkFunction | null> {
  const { structure, cell, shape } = potential;
  const vacuum = structure && vacuumOf(structure, parameters, choice.axis);
  if (!vacuum || isLeftOver(parameters)) return null;
  await potential.requireComplete('A work function');
  const { axis } = vacuum;
  const { positions, values } = await potential.planarAverage(axis);
  const average = values.map((value) => fromUnit(value, 'EV'));
  const found = vacuumLevelOf(average, (2 * Math.PI) / norm(cell.reciprocal[axis]) / shape[axis], vacuum);

  const fermiLevel = Math.max(...bands.fermiEnergies);
  const gap = bands.gap();
  const [top, bottom] = gap?.energy ? [gap.valence!.energy, gap.conduction!.energy] : [null, null];
  const levelsAt = (vacuumLevel: number): SurfaceLevels => ({
    vacuumLevel,
    value: vacuumLevel - fermiLevel,
    ionisationPotential: top === null ? null : vacuumLevel - top,
    electronAffinity: bottom === null ? null : vacuumLevel - bottom,
  });
  const isSymmetric = parameters.logical(DIPOLE_CORRECTION) && found.spread <= MAX_SPREAD;
  const step = found.step ?? (isSymmetric ? { top: found.level, bottom: found.level } : null);
  const period = choice.period ?? layerPeriod(structure, axis, vacuum.middle);
  const gapNote =
    "The bands have a gap on the run's k-points. The Fermi level may lie anywhere in it, so quote the ionisation potential and the electron affinity rather than the work function.";
  return {
    ...levelsAt(found.level),
    axis,
    fermiLevel,
    valenceBandMaximum: top,
    conductionBandMinimum: bottom,
    vacuumWidth: vacuum.width,
    vacuumSpread: found.spread,
    sides: step && [
      { side: 'TOP', ...levelsAt(step.top) },
      { side: 'BOTTOM', ...levelsAt(step.bottom) },
    ],
    planarAverage: { positions, values: average },
    period,
    macroscopicAverage: period === null ? null : runningMean(average, period / norm(potential.steps[axis])),
    notes: [
      ...vacuumNotes(found, structure, parameters),
      ...(top === null ? [] : [gapNote]),
      ...fermiNotes(bands.fermiEnergies),
      ...stateNotes(electronicStateOf(parameters)),
    ],
  };
}
