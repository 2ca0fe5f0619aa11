import * as v from 'valibot';
import { UserError } from '../../domain/errors.js';
import { Wavefunctions, type WavefunctionsRecord } from '../../domain/states/wavefunctions.js';
import { defineOperation, RUN, runRecipe, type Kind } from '../recipes/operation.js';
import type { Recipe } from '../recipes/recipe.js';
import type { RunReader } from '../run-reader.js';
import { withState } from '../spectra/stored.js';

const STATE_BYTES = 100;

/** The coefficients stay in the store, and are read by range. */
export const WAVEFUNCTIONS: Kind<Wavefunctions> = {
  name: 'wavefunctions',
  sizeOf: ({ eigenvalues, structure }) => STATE_BYTES * eigenvalues.stateCount + structure.byteLength,
};

export async function hasWavefunctions(reader: RunReader): Promise<boolean> {
  return (await reader.datasetNames(Wavefunctions.KIND)).length > 0;
}

export const storedWavefunctions = defineOperation({
  name: 'wavefunctions',
  inputs: [RUN],
  args: v.null(),
  output: WAVEFUNCTIONS,
  async run([reader]) {
    const record = await reader.dataset<WavefunctionsRecord>(Wavefunctions.KIND);
    if (record) return new Wavefunctions({ ...record, eigenvalues: await withState(record.eigenvalues, reader) });
    throw new UserError(
      'NOT_AVAILABLE',
      `The run ${reader.run.name} has no wavefunctions. CONQUEST writes them with IO.outputWF T; if it did, the run's diagnostics say why they are not stored.`,
    );
  },
});

export function wavefunctionsOf(runId: string): Recipe<Wavefunctions> {
  return storedWavefunctions([runRecipe(runId)], null);
}
