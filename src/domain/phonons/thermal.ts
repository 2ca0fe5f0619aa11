import { BOLTZMANN } from '../dynamics/units.js';
import { imaginaryShare, type MeshModes } from './mesh.js';
import { fromTerahertz } from './units.js';

/** Of harmonic oscillators, for one primitive cell: in Ha and Ha/K. */
export interface ThermalProperties {
  readonly temperature: number;
  readonly freeEnergy: number;
  readonly internalEnergy: number;
  readonly entropy: number;
  readonly heatCapacity: number;
  readonly zeroPointEnergy: number;
}

/** The entropy of a mode grows without bound as its frequency falls, so one that is zero but for rounding is left out. */
const MIN_FREQUENCY = fromTerahertz(1e-3);

export function thermalProperties({ frequencies, weights }: MeshModes, temperature: number): ThermalProperties {
  const kT = BOLTZMANN * temperature;
  let [zeroPointEnergy, excited, logarithms, capacity] = [0, 0, 0, 0];
  for (let at = 0; at < frequencies.length; at++) {
    const energy = frequencies[at];
    if (energy < MIN_FREQUENCY) continue;
    zeroPointEnergy += (weights[at] * energy) / 2;
    const occupation = 1 / Math.expm1(energy / kT);
    if (!(occupation > 0)) continue;
    excited += weights[at] * energy * occupation;
    logarithms += weights[at] * Math.log1p(occupation);
    capacity += weights[at] * (energy / kT) ** 2 * occupation * (occupation + 1);
  }
  return {
    temperature,
    zeroPointEnergy,
    freeEnergy: zeroPointEnergy - kT * logarithms,
    internalEnergy: zeroPointEnergy + excited,
    entropy: BOLTZMANN * logarithms + (excited && excited / temperature),
    heatCapacity: BOLTZMANN * capacity,
  };
}

export function thermalNotes(modes: MeshModes): string[] {
  const share = imaginaryShare(modes);
  if (share === 0) return [];
  const percent = Number((100 * share).toPrecision(2));
  return [`${percent}% of the modes are imaginary. The zero-point energy and the thermal properties leave them out.`];
}
