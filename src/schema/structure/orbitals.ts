import type { SupportFunction } from '../../domain/structure/orbitals.js';
import type { Orbital } from '../../domain/structure/species.js';
import { toUnit } from '../../domain/units.js';
import { builder } from '../builder.js';
import { lengthUnit } from '../common.js';
import { AtomType } from './atom.js';
import { SpeciesType } from './species.js';
import { StructureType } from './structure.js';

const OrbitalType = builder.objectRef<Orbital>('AtomicOrbital').implement({
  description: 'A pseudo-atomic orbital of an ion file.',
  fields: (t) => ({
    n: t.exposeInt('n', { description: 'The principal quantum number.' }),
    l: t.exposeInt('l', { description: 'The angular momentum.' }),
    m: t.exposeInt('m', { description: 'From −l to l, of real harmonics: p runs y, z, x.' }),
    zeta: t.exposeInt('zeta', { description: 'As the ion file numbers it.' }),
    radius: t.float({
      description: 'Where it ends.',
      args: lengthUnit,
      resolve: ({ radius }, { unit }) => toUnit(radius, unit),
    }),
    occupation: t.exposeFloat('occupation', { description: "Initial electrons: an equal share of its shell's." }),
  }),
});

const SupportFunctionType = builder.objectRef<SupportFunction>('SupportFunction').implement({
  description: "One of a structure's support functions.",
  fields: (t) => ({
    number: t.exposeInt('number', { description: "Among all the structure's, from 1." }),
    atom: t.expose('atom', { type: AtomType, description: 'The atom that it is on.' }),
    numberOnAtom: t.exposeInt('numberOnAtom', { description: "Among that atom's, from 1." }),
    orbital: t.expose('orbital', {
      type: OrbitalType,
      nullable: true,
      description: 'Null without the ion file, and for multi-site functions.',
    }),
  }),
});

builder.objectFields(SpeciesType, (t) => ({
  orbitals: t.field({
    type: [OrbitalType],
    nullable: true,
    description: "Those of its ion file, in CONQUEST's order: by l, then zeta, then m.",
    resolve: ({ species }) => species.orbitals,
  }),
}));

builder.objectFields(AtomType, (t) => ({
  atomicNumber: t.int({
    nullable: true,
    description: 'Of its element.',
    resolve: ({ species }) => species.atomicNumber,
  }),
  mass: t.float({ nullable: true, description: 'Of its species, in u.', resolve: ({ species }) => species.mass }),
  valenceCharge: t.float({
    nullable: true,
    description: 'Of its species.',
    resolve: ({ species }) => species.valenceCharge,
  }),
  orbitalCount: t.int({
    nullable: true,
    description: 'Its support functions.',
    resolve: ({ species }) => species.orbitalCount,
  }),
  orbitals: t.expose('orbitals', {
    type: [OrbitalType],
    nullable: true,
    description: 'From `firstOrbital` to `lastOrbital`. Null without the ion file, and for multi-site functions.',
  }),
}));

builder.objectFields(StructureType, (t) => ({
  orbital: t.field({
    type: SupportFunctionType,
    nullable: true,
    description: 'Null if there is none with that number, or if `orbitalCount` is not known.',
    args: { number: t.arg.int({ required: true, description: 'From 1 to `orbitalCount`.' }) },
    resolve: async (handle, { number }) => {
      const count = (await handle.outline()).composition.orbitalCount ?? 0;
      return number >= 1 && number <= count ? (await handle.load()).orbital(number) : null;
    },
  }),
  maxRadius: t.float({
    nullable: true,
    description: 'The largest radius of a support function on any atom.',
    args: lengthUnit,
    resolve: async (handle, { unit }) => toUnit((await handle.outline()).composition.maxRadius, unit),
  }),
}));
