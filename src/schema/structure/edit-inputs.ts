import { builder } from '../builder.js';
import { AtomFilterInput } from './inputs.js';

const SpeciesInput = builder.inputType('SpeciesInput', {
  description: 'A species that the structure has, where one fits, and otherwise a new one.',
  fields: (t) => ({
    label: t.string({ description: "If left out: the element's only species, or else its symbol." }),
    element: t.string({ required: true, description: 'Its symbol.' }),
    mass: t.float({ description: 'In u. The standard atomic weight if left out.' }),
  }),
});

const ReplaceAtoms = builder.inputType('ReplaceAtoms', {
  description: 'An atom that changes element keeps its place and constraint, and loses its force, charge and moment.',
  fields: (t) => ({
    atoms: t.field({ type: AtomFilterInput, required: true, description: 'Those to replace.' }),
    with: t.field({ type: SpeciesInput, required: true, description: 'What they become.' }),
  }),
});

const ReplaceSpecies = builder.inputType('ReplaceSpecies', {
  description: 'The species keeps its number, and with the same element its basis too.',
  fields: (t) => ({
    species: t.int({ required: true, description: 'Its number.' }),
    with: t.field({ type: SpeciesInput, required: true, description: 'What it becomes.' }),
  }),
});

const ConstrainAtoms = builder.inputType('ConstrainAtoms', {
  description: 'Fixes or frees atoms.',
  fields: (t) => ({
    atoms: t.field({ type: AtomFilterInput, required: true, description: 'Those to change.' }),
    canMove: t.booleanList({ required: true, description: 'Along x, y and z.' }),
  }),
});

const NewAtom = builder.inputType('NewAtom', {
  description: 'An atom to add. Give one of `position` and `fractional`.',
  fields: (t) => ({
    species: t.field({ type: SpeciesInput, required: true, description: 'What kind of atom it is.' }),
    position: t.floatList({ description: 'Cartesian.' }),
    fractional: t.floatList({ description: 'In the cell of the structure that it is added to.' }),
    canMove: t.booleanList({ description: 'Along x, y and z. Free if left out.' }),
    moment: t.float({ description: 'Up minus down, in μB.' }),
  }),
});

export const AddAtoms = builder.inputType('AddAtoms', {
  description: 'Give one of `atoms` and `structure`.',
  fields: (t) => ({
    atoms: t.field({ type: [NewAtom], description: 'New atoms.' }),
    structure: t.id({ description: 'Another structure, whose atoms come at their Cartesian positions.' }),
  }),
});

const InsertAtoms = builder.inputType('InsertAtoms', {
  description: 'Give one of `atoms` and `structure`.',
  fields: (t) => ({
    at: t.int({ required: true, description: 'The number that the first new atom gets.' }),
    atoms: t.field({ type: [NewAtom], description: 'New atoms.' }),
    structure: t.id({ description: 'Another structure, as for `append`.' }),
  }),
});

export const StructureEditInput = builder.inputType('StructureEdit', {
  description: 'One step; give exactly one field. Atom numbers are those after the step before.',
  fields: (t) => ({
    keep: t.field({
      type: AtomFilterInput,
      description: 'Keeps these atoms, in the order of `numbers` where that is given.',
    }),
    remove: t.field({ type: AtomFilterInput, description: 'Removes these atoms. Their species stay until `reduce`.' }),
    insert: t.field({ type: InsertAtoms, description: 'Adds atoms before an atom.' }),
    append: t.field({ type: AddAtoms, description: 'Adds atoms after the last.' }),
    prepend: t.field({ type: AddAtoms, description: 'Adds atoms before the first.' }),
    replace: t.field({ type: ReplaceAtoms, description: 'Gives atoms another species.' }),
    constrain: t.field({ type: ConstrainAtoms, description: 'Fixes or frees atoms.' }),
    swap: t.intList({ description: 'Two atoms exchange numbers; neither moves.' }),
    reverse: t.boolean({ description: 'Reverses the order of all atoms.' }),
    reverseAtoms: t.field({ type: AtomFilterInput, description: 'Reverses the order of these among themselves.' }),
    groupBySpecies: t.boolean({ description: 'Sorts the atoms by species, keeping their order within each.' }),
    replaceSpecies: t.field({
      type: ReplaceSpecies,
      description: 'Changes a species, and so all its atoms. It merges with one that is present.',
    }),
    swapSpecies: t.intList({ description: 'Two species exchange numbers; every atom stays what it was.' }),
    reorder: t.boolean({ description: 'Numbers the species as they first appear among the atoms.' }),
    speciesOrder: t.intList({ description: 'Renumbers the species: their old numbers, in the new order.' }),
    reduce: t.boolean({ description: 'Drops unused species and renumbers the rest.' }),
    scaleRadii: t.float({ description: 'Multiplies the radius of every orbital. No ion file is changed.' }),
  }),
});
