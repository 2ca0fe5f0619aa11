import { FEWEST_FOR_DIRECT } from './band-gap.js';
import type { BandSet } from './band-set.js';
import { stateNotes } from './electronic-state.js';
import { fermiNotes } from './energy-zero.js';
import { PARTLY_FILLED } from './filling.js';

/** What a reader of a run's bands has to know. `hasOwnLevel` is false where the Fermi level was replaced. */
export function bandNotes(bands: BandSet, hasOwnLevel: boolean): string[] {
  const notes = [...stateNotes(bands.state), ...bands.toRecord().notes, ...fermiNotes(bands.fermiEnergies)];
  if (bands.kPoints.isPath && hasOwnLevel)
    notes.push(
      "CONQUEST found this Fermi level from the path's k-points. In a metal it is not the crystal's: give that of the self-consistent run as `fermiEnergy`.",
    );
  return notes;
}

/** What a reader of their gap has to know. */
export function gapNotes(bands: BandSet): string[] {
  const notes: string[] = [];
  const { valence, conduction } = bands.gap() ?? {};
  if (!valence || !conduction) return notes;
  const { count } = bands.kPoints;
  notes.push(
    `The gap is that ${count === 1 ? 'at the 1 k-point' : `among the ${count} k-points`} of the run; the true band edges may lie elsewhere.` +
      (count < FEWEST_FOR_DIRECT ? ' These are too few k-points to decide whether the gap is direct.' : ''),
  );
  const reach = PARTLY_FILLED * bands.filling.smearing;
  const levels = bands.fermiEnergies;
  if (valence.energy > levels[valence.spin] - reach || conduction.energy < levels[conduction.spin] + reach)
    notes.push(
      `A band edge lies within ${PARTLY_FILLED} kT of the Fermi level, or beyond it, and is partly filled. The system may be a metal.`,
    );
  return notes;
}
