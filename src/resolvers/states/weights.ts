import type * as v from 'valibot';
import { Wavefunctions, type WavefunctionsRecord } from '../../domain/states/wavefunctions.js';
import { weighStates, type OrbitalChoice, type SpinWeights } from '../../domain/states/weights.js';
import type { Spin } from '../../domain/spectra/spin.js';
import { defineSummary } from '../analysis/analysis.js';
import { SPIN_ENUM } from '../analysis/common-parameters.js';
import { EV } from '../analysis/measures.js';
import { schemaOf } from '../analysis/parameter.js';
import { defineResult } from '../analysis/result.js';
import { defineOperation, RUN, runRecipe, type Kind } from '../recipes/operation.js';
import type { RunReader } from '../run-reader.js';
import { ORBITAL_PARAMETERS } from '../spectra/parameters.js';
import { wavefunctionsOf } from './stored.js';
import { OF_STATES } from './subject.js';

const STATE_WEIGHTS: Kind<SpinWeights[]> = {
  name: 'state weights',
  sizeOf: (spins) => spins.reduce((sum, spin) => sum + 32 * spin.weights.length + spin.unwrittenEnergies.byteLength, 0),
};

/** Whether `stateWeights` can be had for a run. No coefficients are read. */
export async function hasStateWeights(reader: RunReader): Promise<boolean> {
  const record = await reader.dataset<WavefunctionsRecord>(Wavefunctions.KIND);
  return record !== null && new Wavefunctions(record).hasWeights;
}

/** For each spin, the weight of every written state on some orbitals. */
export const stateWeights = defineOperation({
  name: 'states.weights',
  inputs: [RUN],
  args: schemaOf(ORBITAL_PARAMETERS) as v.GenericSchema<OrbitalChoice>,
  output: STATE_WEIGHTS,
  run: async ([{ run }], choice, context) => weighStates(await context.evaluate(wavefunctionsOf(run.id)), choice),
});

const WEIGHTS = defineResult<SpinWeights & { spin: Spin }>({
  name: 'StateWeights',
  help: 'The written states of one spin as columns, by k-point and then by band.',
  fields: (f) => ({
    spin: f.of(SPIN_ENUM)({ help: 'TOTAL without spin polarisation.' }),
    kPoints: f.integerColumn({ label: 'k-point', help: 'The k-point of each state.' }),
    bands: f.integerColumn({ label: 'Band', help: 'The band of each state.' }),
    energies: f.column({ label: 'E − E_F', unit: EV, decimals: 4, help: 'From the Fermi level.' }),
    weights: f.column({
      label: 'Weight',
      decimals: 5,
      help: 'Re(conj(c) · S·c) summed over the chosen orbitals. The sum over all orbitals is 1. A weight can be slightly negative.',
    }),
  }),
});

defineSummary({
  ...OF_STATES,
  name: 'weights',
  title: 'Weights of the states',
  help: "Each written state's Mulliken weight on the chosen atoms and orbitals.",
  requires: ({ value }) => value.hasWeights || 'ProcessSij files, which CONQUEST writes with IO.write_proj_DOS T',
  fields: (f) => ({
    weights: f.of(
      WEIGHTS,
      'column',
    )({
      nullable: true,
      help: "Each written state's share on the chosen atoms, l and m. Spin up first; null without S·c.",
      parameters: ORBITAL_PARAMETERS,
      async of({ run, value }, args, context) {
        if (!value.hasWeights) return null;
        return (await context.compute(stateWeights([runRecipe(run.id)], args))).map((weights, spin) => ({
          ...weights,
          spin: value.eigenvalues.spinOf(spin),
          energies: weights.energies.map((energy) => energy - value.fermiEnergy),
        }));
      },
    }),
  }),
});
