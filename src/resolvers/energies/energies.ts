import { usesVanDerWaals } from '../../domain/comparison/compared-run.js';
import { ENERGY_TERMS, type EnergyTerm } from '../../domain/run/log-details.js';
import type { Parameters } from '../../domain/run/parameters.js';
import type { Energies } from '../../domain/run/run.js';
import { defineAnalysis } from '../analysis/analysis.js';
import { EV } from '../analysis/measures.js';
import { enumType } from '../analysis/parameter-types.js';
import { defineResult } from '../analysis/result.js';
import { RUN_SUBJECT } from '../analysis/subjects.js';
import { logResults } from './stored.js';

export const ENERGIES: Readonly<Record<keyof Energies, { label: string; help: string }>> = {
  harrisFoulkes: { label: 'Harris-Foulkes', help: 'The energy that CONQUEST minimises and reports.' },
  dftTotal: { label: 'Kohn-Sham', help: 'The Kohn-Sham total energy.' },
  free: { label: 'Free energy', help: 'E − TS, with the entropy of the smearing.' },
  zeroSmearing: { label: 'At zero smearing', help: 'Extrapolated to no smearing, as the log gives it.' },
  dispersion: { label: 'Dispersion', help: 'The DFT-D2 term, which harrisFoulkes includes.' },
  exactExchange: {
    label: 'Exact exchange',
    help: 'The exact-exchange term of a hybrid, which harrisFoulkes includes.',
  },
  vanDerWaalsCorrected: {
    label: 'With vdW-DF',
    help: 'harrisFoulkes plus the vdW-DF correction.',
  },
  excitation: {
    label: 'Excitation',
    help: "In a DeltaSCF run, the excited state's energy minus the ground state's energy.",
  },
};
export const ENERGY_NAMES = Object.keys(ENERGIES) as (keyof Energies)[];

const TERM_ENUM = enumType('EnergyTermKind', 'A term of the energy, as docs/energies.md defines it.', ENERGY_TERMS);

interface Term {
  readonly term: EnergyTerm;
  readonly energy: number;
}

interface EnergyTerms extends Partial<Energies> {
  readonly terms: readonly Term[];
  readonly notes: readonly string[];
}

const TERM = defineResult<Term>({
  name: 'EnergyTerm',
  help: 'One printed term.',
  fields: (f) => ({
    term: f.of(TERM_ENUM)({ help: 'The name of the term.' }),
    energy: f.number({ unit: EV, decimals: 6, help: 'The energy of the whole cell.' }),
  }),
});

/** Why an energy that the run's method has is not known. */
function notesOf(energies: Energies | null, isStatic: boolean, parameters: Parameters): string[] {
  const isOn = (key: string): boolean => parameters.logical(key) ?? false;
  const level = (least: number): string =>
    isStatic ? `Set IO.Iprint to ${least} or more.` : `Run the structure as a static run with IO.Iprint ${least}.`;
  const isHybrid = [10, 201].includes(parameters.number('General.FunctionalType') ?? 0);
  const { harrisFoulkes = null, dftTotal = null, dispersion = null } = energies ?? {};
  if (isOn('General.only_Dispersion'))
    return ['General.only_Dispersion computes no electrons, and so no total energy.'];
  return [
    harrisFoulkes === null && `The log has no table of energies for the last step. ${level(1)}`,
    harrisFoulkes !== null && dftTotal === null && `The log has no free energy, and none at zero smearing. ${level(1)}`,
    isOn('General.DFT_D2') && dispersion === null && `The log does not print the dispersion term apart. ${level(3)}`,
    isHybrid && !energies?.exactExchange && `The log does not print the exact exchange apart. ${level(3)}`,
    isOn('minE.DeltaSCF') &&
      energies?.excitation == null &&
      'An excitation energy needs a static run in which both states converge, with IO.Iprint 1 or more.',
    usesVanDerWaals({ parameters }) && 'Only the corrected energy has the vdW-DF correction. Comparisons use that one.',
  ].filter((note) => note !== false);
}

defineAnalysis({
  of: RUN_SUBJECT,
  name: 'energies',
  field: 'energyTerms',
  group: 'Energies',
  title: 'Energies',
  help: 'Every energy and term that the log prints for the last state.',
  requires: async (run, context) =>
    run.energy !== null || (await logResults(run, context)).energies !== null || 'energies in a log',
  isOffered: ({ kind }) => kind !== 'IMPORTED',
  result: defineResult<EnergyTerms>({
    name: 'EnergyTerms',
    help: 'The energy of the whole cell. An energy is null where the method or the print level does not give it.',
    hasNotes: true,
    fields: (f) => ({
      ...Object.fromEntries(
        ENERGY_NAMES.map((name) => [name, f.number({ ...ENERGIES[name], unit: EV, decimals: 6, nullable: true })]),
      ),
      terms: f.of(TERM, 'column')({ help: 'The other terms, from IO.Iprint 2. Some are parts of others.' }),
    }),
  }),
  async compute(run, _, context) {
    const [{ energies, details }, reader] = await Promise.all([logResults(run, context), context.reader(run.id)]);
    const terms = Object.entries(details.terms ?? {}).map(([term, energy]) => ({ term: term as EnergyTerm, energy }));
    const notes = notesOf(energies, run.kind === 'STATIC', await reader.parameters());
    return { ...energies, harrisFoulkes: energies?.harrisFoulkes ?? run.energy, terms, notes };
  },
});
