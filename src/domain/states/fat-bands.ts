// The weights of the states on several groups of orbitals at once.

import { badInput } from '../errors.js';
import { orbitalName, type Orbital } from '../spectra/orbitals.js';
import type { AtomFilter } from '../structure/atom-filter.js';
import { forEachRow } from '../arrays/rows.js';
import type { State, Wavefunctions } from './wavefunctions.js';
import { chooseOrbitals, orbitalLabels, requireWeights } from './weights.js';

export type Grouping = 'ELEMENT' | 'SPECIES' | 'ATOM' | 'SHELL' | 'ORBITAL';

export interface OrbitalGroup {
  readonly label: string;
  /** Their places in a row of coefficients. */
  readonly orbitals: readonly number[];
}

/** The states of one spin, by k-point and then by band. */
export interface GroupWeights {
  readonly states: readonly State[];
  /** For each group, its Mulliken weight in each state. */
  readonly weights: readonly Float64Array[];
}

export function groupOf(
  wavefunctions: Wavefunctions,
  label: string,
  atoms: AtomFilter | null | undefined,
  orbitals: readonly Orbital[],
): OrbitalGroup {
  return { label, orbitals: orbitals.flatMap((each) => Array.from(chooseOrbitals(wavefunctions, { atoms, ...each }))) };
}

/** The parts of a group, named like `Mn`, `Mn 3`, `Mn d` or `Mn d_xy`. A ghost goes by its species' label. */
export function splitGroup(wavefunctions: Wavefunctions, { orbitals }: OrbitalGroup, by: Grouping): OrbitalGroup[] {
  const { structure, orbitalOffsets: offsets } = wavefunctions;
  const labels = by === 'SHELL' || by === 'ORBITAL' ? orbitalLabels(wavefunctions) : null;
  const chosen = new Set(orbitals);
  const parts = new Map<string, number[]>();
  for (const [atom, species] of structure.speciesIndices.entries()) {
    const { element, label, isGhost } = structure.species[species];
    const owner = by === 'SPECIES' || isGhost ? label : (element ?? label);
    for (let orbital = offsets[atom]; orbital < offsets[atom + 1]; orbital++) {
      if (!chosen.has(orbital)) continue;
      const own = labels?.[species][orbital - offsets[atom]];
      const detail = own ? orbitalName({ l: own.l, m: by === 'SHELL' ? null : own.m }) : by === 'ATOM' ? atom + 1 : '';
      const name = `${owner} ${detail}`.trim();
      if (!parts.has(name)) parts.set(name, []);
      parts.get(name)!.push(orbital);
    }
  }
  return [...parts].map(([label, members]) => ({ label, orbitals: members }));
}

/** Of the written states from `min` to `max`, which are absolute. The coefficients' weights are read once for all groups. */
export async function weighGroups(
  wavefunctions: Wavefunctions,
  groups: readonly OrbitalGroup[],
  [min, max]: readonly [number, number],
): Promise<GroupWeights[]> {
  requireWeights(wavefunctions);
  const shown = wavefunctions.states.filter(({ row, energy }) => row !== null && energy >= min && energy <= max);
  if (shown.length === 0)
    throw badInput('No state was written at those energies. IO.min_wf_E and IO.max_wf_E set which CONQUEST writes.');
  const spins: GroupWeights[] = [];
  for (const [spin, written] of wavefunctions.spins.entries()) {
    const states = shown.filter((state) => state.spin === spin);
    const weights = groups.map(() => new Float64Array(states.length));
    const rows = states.map(({ row }) => row!);
    await forEachRow(written!.weights!, wavefunctions.orbitalCount, rows, (values, at) => {
      for (const [group, { orbitals }] of groups.entries()) {
        let sum = 0;
        for (let index = 0; index < orbitals.length; index++) sum += values[orbitals[index]];
        weights[group][at] = sum;
      }
    });
    spins.push({ states, weights });
  }
  return spins;
}
