import { hasTwoLevels, type EnergyReference } from '../../domain/spectra/energy-zero.js';
import { badInput } from '../../domain/errors.js';
import { fromUnit, toUnit } from '../../domain/units.js';
import type { Axis, Rule } from '../spec.js';

/** The energies to show, in Ha from the zero. */
export interface EnergyView {
  readonly min?: number | null;
  readonly max?: number | null;
}

/** Places in the palette for spin up and down: red and blue, as + and − of a spin density are. */
export const SPIN_COLOURS = [1, 0];

/** About the Fermi level: the valence bands and the first empty ones, without semicore states. */
const USUAL_VIEW = [fromUnit(-15, 'EV'), fromUnit(10, 'EV')];

/** Left free beyond the last state. */
const MARGIN = fromUnit(0.5, 'EV');

function usualRange(fermiEnergies: readonly number[]): [number, number] {
  return [Math.min(...fermiEnergies) + USUAL_VIEW[0], Math.max(...fermiEnergies) + USUAL_VIEW[1]];
}

/**
 * The absolute range to show. An end that is left open is the usual one, drawn in to the `occupied` energies within it
 * and never beyond the data.
 */
export function rangeInView(
  view: EnergyView,
  [low, high]: readonly [number, number],
  occupied: readonly number[],
  fermiEnergies: readonly number[],
  { energy }: EnergyReference,
): [number, number] {
  const [lowest, highest] = usualRange(fermiEnergies);
  const shown = [...occupied.filter((each) => each >= lowest && each <= highest), ...fermiEnergies];
  const bottom = Math.max(lowest, shown.reduce((least, each) => Math.min(least, each)) - MARGIN);
  const top = Math.min(highest, shown.reduce((most, each) => Math.max(most, each)) + MARGIN);
  const fitted = (min: number, max: number): [number, number] => [
    view.min == null ? min : view.min + energy,
    view.max == null ? max : view.max + energy,
  ];
  const inside = fitted(Math.max(low, bottom), Math.min(high, top));
  const range = [inside, fitted(low, high)].find(([min, max]) => min < max && Number.isFinite(max - min));
  if (!range) throw badInput('That range of energies is empty. Give a lowest energy and a higher one.');
  return range;
}

export function inElectronvolts(absolute: Float64Array, { energy }: EnergyReference): Float64Array {
  return absolute.map((value) => toUnit(value - energy, 'EV'));
}

export function energyAxis(reference: EnergyReference, range: readonly [number, number]): Axis {
  const [min, max] = inElectronvolts(Float64Array.from(range), reference);
  return { label: reference.label, unit: 'eV', domain: [min, max], isCropped: true };
}

export function fermiRules(axis: Rule['axis'], fermiEnergies: readonly number[], { energy }: EnergyReference): Rule[] {
  const labels = hasTwoLevels(fermiEnergies) ? ['E_{F↑}', 'E_{F↓}'] : ['E_F'];
  return labels.map((label, spin) => ({ axis, at: toUnit(fermiEnergies[spin] - energy, 'EV'), label }));
}
