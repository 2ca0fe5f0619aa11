import { ghostCount } from '../../domain/exchange/ghosts.js';
import type { Structure } from '../../domain/structure/structure.js';
import type { AtomVector, Feature, StructureCodec } from './codec.js';
import { hasOwnMass } from './writing.js';

/** For each feature, what a structure would lose without it; false or null if nothing. */
const LOSSES: Readonly<Record<Feature, (structure: Structure) => string | false | null | undefined>> = {
  cell: ({ cell }) => cell && 'the cell',
  periodicity: ({ cell }) => cell?.periodic.includes(false) && 'which axes are open',
  species: ({ species }) => {
    const labels = species
      .filter(({ label, element, isGhost }) => label !== element && !isGhost)
      .map(({ label }) => label);
    return labels.length > 0 && `the species labels (${labels.join(', ')}; only the elements are written)`;
  },
  masses: ({ species }) => {
    const labels = species.filter((each) => hasOwnMass(each) && !each.isGhost).map(({ label }) => label);
    return labels.length > 0 && `the masses that are not standard (${labels.join(', ')})`;
  },
  ghosts: (structure) =>
    ghostCount(structure) > 0 && `the ghost atoms (${ghostCount(structure)}; later atoms get new numbers)`,
  constraints: ({ fixed }) => fixed?.includes(1) && 'the constraints',
  forces: ({ forces }) => forces && 'the forces',
  moments: ({ moments, momentVectors }) => (moments ?? momentVectors) && 'the spin moments',
  velocities: ({ velocities }) => velocities && 'the velocities',
  electrons: ({ electrons }) => electrons && "the atoms' charges",
  energy: ({ energy }) => energy !== null && 'the energy',
  stress: ({ stress }) => stress && 'the stress',
};

const ARROWS = { FORCES: 'forces', SPINS: 'moments' } as const;

function listed(items: readonly string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} or ${items.at(-1)}` : items[0];
}

/** What a file of that format leaves out of the structure. */
export function lossNotes(structure: Structure, codec: StructureCodec, vectors: AtomVector): string[] {
  const drawable: readonly Feature[] = codec.hasArrows ? Object.values(ARROWS) : [];
  const lost = (Object.keys(LOSSES) as Feature[])
    .filter((feature) => !codec.holds.includes(feature) && !drawable.includes(feature))
    .flatMap((feature) => LOSSES[feature](structure) || []);
  const notes = lost.length > 0 ? [`${codec.title} cannot hold ${listed(lost)}.`] : [];
  for (const [choice, feature] of Object.entries(ARROWS)) {
    const subject = LOSSES[feature](structure);
    if (!subject) continue;
    if (codec.hasArrows && choice !== vectors)
      notes.push(`The file leaves out ${subject}; it holds them when the vectors are ${choice}.`);
    const isWritten = codec.hasArrows ? choice === vectors : codec.holds.includes(feature);
    const values = feature === 'forces' ? structure.forces : (structure.momentVectors ?? structure.moments);
    if (isWritten && values!.includes(NaN)) {
      notes.push(
        `For some atoms ${subject} are not known, and they ${codec.hasArrows ? 'get an arrow of no length' : 'have no number there'}.`,
      );
    }
  }
  return notes;
}
