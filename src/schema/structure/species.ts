import type { Composition } from '../../domain/structure/composition.js';
import type { Species } from '../../domain/structure/species.js';
import { toUnit } from '../../domain/units.js';
import { builder } from '../builder.js';
import { lengthUnit } from '../common.js';

/** A species in its place in one structure's table. */
export interface SpeciesEntry {
  readonly species: Species;
  readonly index: number;
  readonly count: number;
}

export function speciesEntry({ species, counts }: Composition, index: number): SpeciesEntry {
  return { species: species[index - 1], index, count: counts[index - 1] };
}

export const SpeciesType = builder.objectRef<SpeciesEntry>('Species').implement({
  description: 'A kind of atom. One element may have several, as for the two spins of an antiferromagnet.',
  fields: (t) => ({
    index: t.exposeInt('index', { description: 'Its number in the coordinates file.' }),
    label: t.string({ description: 'As the input names it.', resolve: ({ species }) => species.label }),
    element: t.string({
      nullable: true,
      description: 'Null where it cannot be told.',
      resolve: ({ species }) => species.element,
    }),
    atomicNumber: t.int({
      nullable: true,
      description: 'Of the element.',
      resolve: ({ species }) => species.atomicNumber,
    }),
    mass: t.float({
      nullable: true,
      description: "In u: the input's, else the standard atomic weight.",
      resolve: ({ species }) => species.mass,
    }),
    isGhost: t.boolean({
      description: 'A ghost has basis functions only. It counts in no formula, mass or bond.',
      resolve: ({ species }) => species.isGhost,
    }),
    valenceCharge: t.float({
      nullable: true,
      description: 'Electrons outside the pseudopotential.',
      resolve: ({ species }) => species.valenceCharge,
    }),
    orbitalCount: t.int({
      nullable: true,
      description: 'Support functions on each atom.',
      resolve: ({ species }) => species.orbitalCount,
    }),
    maxRadius: t.float({
      nullable: true,
      description: 'Of its support functions.',
      args: lengthUnit,
      resolve: ({ species }, { unit }) => toUnit(species.maxRadius, unit),
    }),
    covalentRadius: t.float({
      nullable: true,
      description: 'Of the element (Cordero et al., 2008).',
      args: lengthUnit,
      resolve: ({ species }, { unit }) => toUnit(species.covalentRadius, unit),
    }),
    count: t.exposeInt('count', { description: 'Its atoms in this structure.' }),
  }),
});
