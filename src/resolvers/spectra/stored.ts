import * as v from 'valibot';
import { BandSet, type BandSetRecord } from '../../domain/spectra/band-set.js';
import { defineOperation, RUN, type Kind } from '../recipes/operation.js';

const STORED_BANDS: Kind<BandSet | null> = {
  name: 'bands.stored',
  sizeOf: (bands) => 1000 + (bands ? 8 * bands.stateCount + 300 * bands.kPoints.count : 0),
};

/** Null where the run has none. Its `source` is EIGENVALUES wherever the run has a readable eigenvalues.dat. */
export const storedBands = defineOperation({
  name: 'bands.stored',
  inputs: [RUN],
  args: v.null(),
  output: STORED_BANDS,
  async run([reader]) {
    const record = await reader.dataset<BandSetRecord>(BandSet.KIND);
    return record && new BandSet(record);
  },
});
