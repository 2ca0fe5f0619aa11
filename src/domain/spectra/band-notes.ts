import type { BandSet } from './band-set.js';
import { fermiNotes } from './energy-zero.js';

const USUAL_SMEARING = 0.001;
/** Within this many kT of the Fermi level a state is more than 5% filled, or empty. */
const PARTLY_FILLED = 3;

/** What a reader of a run's bands and gap has to know. `hasOwnLevel` is false where the Fermi level was replaced. */
export function bandNotes(bands: BandSet, hasOwnLevel: boolean): string[] {
  const { notes: assumed, smearing } = bands.toRecord();
  const notes = [...assumed, ...fermiNotes(bands.fermiEnergies)];
  if (bands.kPoints.isPath && hasOwnLevel)
    notes.push(
      "CONQUEST found this Fermi level from the path's k-points. In a metal it is not the crystal's: give that of the self-consistent run as `fermiEnergy`.",
    );
  const { valence, conduction } = bands.gap() ?? {};
  if (!valence || !conduction) return notes;
  notes.push(
    `The gap is that among the ${bands.kPoints.count} k-points of the run; the true band edges may lie elsewhere.`,
  );
  const reach = PARTLY_FILLED * (smearing ?? USUAL_SMEARING);
  if ([valence, conduction].some(({ energy, spin }) => Math.abs(energy - bands.fermiEnergies[spin]) < reach))
    notes.push(
      `A band edge lies within ${PARTLY_FILLED} kT of the Fermi level and is partly filled. The system may be a metal.`,
    );
  return notes;
}
