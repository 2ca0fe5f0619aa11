// Runs whose spectra are not those of the ground state of their structure.

import type { Parameters } from '../run/parameters.js';

const STATES = {
  EXCITED: {
    key: 'minE.DeltaSCF',
    label: 'DeltaSCF',
    note: 'This is a DeltaSCF run: its states are those of an excited state, not the ground state. A state below the Fermi level may be empty, and a state above it may be filled. So no gap is given, and a sum up to the Fermi level does not count the electrons.',
  },
  CONSTRAINED: {
    key: 'cDFT.Perform_cDFT',
    label: 'constrained DFT',
    note: 'This is a run of constrained DFT: its energies include the constraining potential, and are not those of the ground state.',
  },
  DISPLACED: {
    key: 'AtomMove.TestForces',
    label: 'displaced atom',
    note: "This run tested its forces (AtomMove.TestForces), so its states are those of the last displaced geometry, not of the run's structure.",
  },
} as const;

export type ElectronicState = 'GROUND' | keyof typeof STATES;

export function electronicStateOf(parameters: Parameters): ElectronicState {
  return (
    (Object.keys(STATES) as (keyof typeof STATES)[]).find((state) => parameters.logical(STATES[state].key)) ?? 'GROUND'
  );
}

export function stateNotes(state: ElectronicState): string[] {
  return state === 'GROUND' ? [] : [STATES[state].note];
}

/** Like `|ψ|² (DeltaSCF)`, so that a figure tells it without its notes. */
export function labelledWithState(label: string, state: ElectronicState): string {
  return state === 'GROUND' ? label : `${label} (${STATES[state].label})`;
}
