import * as v from 'valibot';
import { Wavefunctions, type WavefunctionsRecord } from '../../domain/states/wavefunctions.js';
import { weighStates, type SpinWeights } from '../../domain/states/weights.js';
import { defineOperation, RUN, type Kind } from '../recipes/operation.js';
import type { RunReader } from '../run-reader.js';
import { ATOM_FILTER, INTEGER } from '../structure/arguments.js';
import { wavefunctionsOf } from './stored.js';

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
  args: v.object({ atoms: v.nullish(ATOM_FILTER), l: v.nullish(INTEGER), m: v.nullish(INTEGER) }),
  output: STATE_WEIGHTS,
  run: async ([{ run }], choice, context) => weighStates(await context.evaluate(wavefunctionsOf(run.id)), choice),
});
