import type { Atom, Neighbour } from '../../domain/structure/atom.js';
import { fromUnit, listToUnit, toUnit, type LengthUnit } from '../../domain/units.js';
import { builder } from '../builder.js';
import { forceUnit, lengthUnit } from '../common.js';
import { atomFilterOf, AtomFilterInput } from './inputs.js';
import { speciesEntry, SpeciesType } from './species.js';

export const AtomType = builder.objectRef<Atom>('Atom');

const NeighbourType = builder.objectRef<Neighbour & { readonly unit: LengthUnit }>('Neighbour').implement({
  description: '`distance` and `vector` are in the unit that `neighbours` was given.',
  fields: (t) => ({
    atom: t.expose('atom', { type: AtomType, description: 'The atom that this is an image of.' }),
    distance: t.float({
      description: 'From the central atom.',
      resolve: ({ distance, unit }) => toUnit(distance, unit),
    }),
    vector: t.floatList({
      description: 'From the central atom to this image.',
      resolve: ({ vector, unit }) => listToUnit(vector, unit),
    }),
    image: t.exposeIntList('image', {
      description: "The cell vectors to add to the atom's `position` to reach this image.",
    }),
  }),
});

AtomType.implement({
  description: 'One atom of a structure.',
  fields: (t) => ({
    number: t.exposeInt('number', { description: 'Its place in the structure, from 1.' }),
    element: t.exposeString('element', { nullable: true, description: 'Null where it cannot be told.' }),
    species: t.field({
      type: SpeciesType,
      description: 'What kind of atom it is.',
      resolve: ({ structure, speciesNumber }) => speciesEntry(structure.composition, speciesNumber),
    }),
    fractional: t.exposeFloatList('fractional', {
      nullable: true,
      description: 'Wrapped into [0, 1); null without a cell.',
    }),
    position: t.floatList({
      description: "Cartesian. A CONQUEST run's atoms are wrapped into the cell.",
      args: lengthUnit,
      resolve: ({ position }, { unit }) => listToUnit(position, unit),
    }),
    canMove: t.exposeBooleanList('canMove', { description: 'Along x, y and z.' }),
    force: t.floatList({
      nullable: true,
      description: 'Null where none was computed or printed for this geometry.',
      args: forceUnit,
      resolve: ({ force }, { unit }) => force && listToUnit(force, unit),
    }),
    velocity: t.floatList({
      nullable: true,
      description: 'In the unit for each fs.',
      args: lengthUnit,
      resolve: ({ velocity }, { unit }) => velocity && listToUnit(velocity, unit),
    }),
    electrons: t.exposeFloat('electrons', {
      nullable: true,
      description: 'Valence electrons on the atom: the first column of AtomCharge.dat.',
    }),
    moment: t.exposeFloat('moment', { nullable: true, description: 'Up minus down, in μB.' }),
    momentVector: t.exposeFloatList('momentVector', {
      nullable: true,
      description: 'In μB, where a file gave the moment a direction.',
    }),
    firstOrbital: t.exposeInt('firstOrbital', {
      nullable: true,
      description: "Among all the structure's support functions, from 1.",
    }),
    lastOrbital: t.exposeInt('lastOrbital', { nullable: true, description: 'Its last, included.' }),
    neighbours: t.field({
      type: [NeighbourType],
      description:
        'The `k` nearest, or all within `cutoff`; nearest first, ties by atom number. Never the atom itself, though ' +
        "its periodic images count like any other atom's. Ghosts count only if `where` asks for them.",
      args: { k: t.arg.int(), cutoff: t.arg.float(), where: t.arg({ type: AtomFilterInput }), ...lengthUnit },
      resolve: (atom, { k, cutoff, where, unit }) =>
        atom
          .neighbours({ k, cutoff: fromUnit(cutoff ?? null, unit), where: atomFilterOf(where, unit) })
          .map((neighbour) => ({ ...neighbour, unit })),
    }),
  }),
});
