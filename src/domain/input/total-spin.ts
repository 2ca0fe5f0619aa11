import type { Structure } from '../structure/structure.js';
import { knownKey } from './keys.js';
import type { CalculationOptions, Setting } from './options.js';
import type { Settings } from './settings.js';
import type { PlannedSpecies } from './species-plan.js';

const SPECIES_KEYS = ['Atom.SpinNeUp', 'Atom.SpinNeDn'];

/** Up minus down for the cell; null if the input does not say. */
function totalSpinOf(settings: Settings): number | null {
  const up = settings.number('Spin.NeUP');
  return up ? up - (settings.number('Spin.NeDN') ?? 0) : settings.number('Spin.Magn');
}

function sets(settings: readonly Setting[] | null | undefined, names: RegExp): boolean {
  return settings?.some(({ key, value }) => value != null && names.test(knownKey(key)?.name ?? '')) ?? false;
}

/** Once any species has a spin, CONQUEST adds those up and ignores the total. A total that the user gave has to win. */
export function reconcileTotalSpin(
  { structure, settings, species }: { structure: Structure; settings: Settings; species: readonly PlannedSpecies[] },
  options: CalculationOptions,
  notes: string[],
): void {
  const total = totalSpinOf(settings);
  if (total === null) return;
  if (!settings.isOn('Spin.SpinPolarised')) {
    if (total !== 0) notes.push('CONQUEST ignores the total spin, since the calculation is not spin-polarised.');
    return;
  }
  const spins = species.map(({ block }) => SPECIES_KEYS.map((key) => block.number(key) ?? 0));
  const sum = spins.reduce((moment, [up, down], at) => moment + (up - down) * structure.composition.counts[at], 0);
  if (!spins.flat().some(Boolean) || Math.abs(sum - total) < 1e-6) return;
  const clash = `add up to ${Number(sum.toFixed(6))}`;
  const isGiven = [options, ...(options.species ?? [])].some(
    (each) => ('moment' in each && each.moment != null) || sets(each.settings, /^Atom\.SpinNe/),
  );
  if (isGiven || !sets(options.settings, /^Spin\.(?:Magn|NeUP)$/)) {
    notes.push(`The spins of the species ${clash}, which CONQUEST uses in place of the total of ${total}.`);
    return;
  }
  for (const { block } of species) block.remove(...SPECIES_KEYS);
  notes.push(`Left out the spins of the species, which ${clash} and would override the total of ${total}.`);
}
