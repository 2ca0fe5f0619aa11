import { badInput, UserError } from '../../domain/errors.js';
import { bandNotes } from '../../domain/spectra/band-notes.js';
import type { Band, BandChoice, BandSet } from '../../domain/spectra/band-set.js';
import { referenceOf, zeroNotes, type EnergyReference } from '../../domain/spectra/energy-zero.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import { defineOperation, RUN, runRecipe, type Kind } from '../recipes/operation.js';
import { schemaOf } from '../analysis/parameter.js';
import { BANDS_PARAMETERS } from './parameters.js';
import { runNotes, storedBands } from './stored.js';

/** A run's bands against a chosen zero. */
export interface RunBands {
  readonly run: StoredRun;
  readonly bands: BandSet;
  readonly reference: EnergyReference;
  /** False where the caller gave the Fermi level. */
  readonly hasOwnLevel: boolean;
}

export const BANDS: Kind<RunBands> = { name: 'bands' };

export const runBands = defineOperation({
  name: 'bands',
  inputs: [RUN],
  args: schemaOf(BANDS_PARAMETERS),
  output: BANDS,
  async run([{ run }], { zero, fermiEnergy }, context) {
    const stored = await context.evaluate(storedBands([runRecipe(run.id)], null));
    if (!stored)
      throw new UserError('NOT_AVAILABLE', `${run.name} has no readable eigenvalues.dat or BandStructure.dat.`);
    const hasOwnLevel = fermiEnergy == null;
    const bands = hasOwnLevel ? stored : stored.withFermiEnergies([fermiEnergy]);
    const reference = referenceOf(zero, bands.fermiEnergies, bands.gap());
    return { run, bands, reference, hasOwnLevel };
  },
});

/** `min` and `max` are measured from the zero. */
export function bandsWithin({ bands, reference }: RunBands, { min, max, ...choice }: BandChoice): Band[] {
  if (min != null && max != null && min > max) throw badInput('`min` has to be below `max`.');
  return bands.bands({
    ...choice,
    min: (min ?? -Infinity) + reference.energy,
    max: (max ?? Infinity) + reference.energy,
  });
}

/** The Fermi level of a path matters only where there is no gap. */
export function notesOfBands({ run, bands, reference, hasOwnLevel }: RunBands): string[] {
  return [...runNotes(run), ...zeroNotes(reference), ...bandNotes(bands, hasOwnLevel && !bands.gap()?.energy)];
}
