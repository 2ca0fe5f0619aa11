import { badInput, requirePositive } from '../errors.js';
import { limitExceeded } from '../limit-error.js';
import type { Structure } from '../structure/structure.js';
import { planCalculation, type PlannedCalculation } from './calculation.js';
import { givenGridPoints } from './grid-points.js';
import type { CalculationOptions, CalculationSeries, Precedent, Setting } from './options.js';
import { meshSettings } from './overrides.js';
import { strainsOf } from './strains.js';

const MAX_MEMBERS = 200;

export interface SeriesMember {
  /** Of its folder: letters, digits and `_+.-`. */
  readonly name: string;
  /** Made when asked for, so that only one structure of a series is in memory. */
  plan(): PlannedCalculation;
}

interface Variation {
  readonly name: string;
  readonly settings: readonly Setting[];
  /** What else changes in its plan. */
  readonly change?: (plan: PlannedCalculation) => PlannedCalculation;
}

function variationsOf(series: CalculationSeries, structure: Structure): Variation[] {
  const { volumes, key, values, kPoints, strains, strainAxes } = series;
  const lists = [volumes, values, kPoints, strains].filter((list) => list != null);
  if (lists.length !== 1 || (key == null) !== (values == null) || (strainAxes && !strains)) {
    throw badInput('A series takes exactly one of: `volumes`; `key` with `values`; `kPoints`; `strains`.');
  }
  if (strains) return strainsOf(structure, strains, strainAxes).map((each) => ({ ...each, settings: [] }));
  if (kPoints) return kPoints.map((mesh) => ({ name: `k-${mesh.join('x')}`, settings: meshSettings(mesh) }));
  if (values) return values.map((value) => ({ name: `${key}-${value}`, settings: [{ key: key!, value }] }));
  for (const volume of volumes!) requirePositive(volume, 'Each of `volumes`');
  return volumes!.map((volume) => ({
    name: `volume-${Number.isInteger(Number((volume * 1000).toFixed(6))) ? volume.toFixed(3) : volume}`,
    settings: [],
    change: (plan) => atVolume(plan, volume),
  }));
}

/** Every volume gets the same settings, k-points included, so that the energies lie on one curve. */
function atVolume(plan: PlannedCalculation, volume: number): PlannedCalculation {
  const { settings, structure } = plan;
  const notes = [...plan.notes];
  if (settings.isOn('AtomMove.OptCell')) {
    settings.remove('AtomMove.OptCell', 'AtomMove.OptCellMethod');
    notes.push('Left out AtomMove.OptCell, which would relax every volume to the same one.');
  }
  if (/^md/i.test(settings.text('AtomMove.TypeOfRun') ?? '')) {
    notes.push('These are MD runs. For an equation of state, set AtomMove.TypeOfRun to static.');
  }
  if (givenGridPoints(settings))
    notes.push('All volumes have the same grid points, so the spacing changes with the volume.');
  if (settings.number('Diag.dk'))
    notes.push('With Diag.dk the mesh can change between volumes. Give `kPoints` to fix it.');
  return { ...plan, structure: structure.scale(Math.cbrt(volume)), notes };
}

export function planSeries(
  structure: Structure,
  series: CalculationSeries,
  options: CalculationOptions = {},
  precedent: Precedent | null = null,
): SeriesMember[] {
  const variations = variationsOf(series, structure);
  if (variations.length === 0) throw badInput('The series is empty.');
  if (variations.length > MAX_MEMBERS) {
    throw limitExceeded('seriesFolders', `A series may have ${MAX_MEMBERS} calculations, not ${variations.length}.`);
  }
  const names = variations.map(({ name }) => name.replace(/[^\w+.-]+/g, '_').slice(0, 60));
  const areDistinct = new Set(names.map((name) => name.toLowerCase())).size === names.length;
  return variations.map(({ settings, change }, at) => ({
    name: areDistinct ? names[at] : `${at + 1}-${names[at]}`,
    plan() {
      const plan = planCalculation(
        structure,
        { ...options, settings: [...(options.settings ?? []), ...settings] },
        precedent,
      );
      return change?.(plan) ?? plan;
    },
  }));
}
