import { badInput, UserError } from '../../errors.js';
import type { AtomFilter } from '../atom-filter.js';
import type { Species } from '../species.js';
import type { Structure } from '../structure.js';
import { constrain, groupBySpecies, keepAtoms, removeAtoms, reverseAtoms, swapAtoms } from './atom-edits.js';
import { requirePair } from './checks.js';
import { insertAtoms, type Addition } from './insert.js';
import {
  reduceSpecies,
  reorderSpecies,
  replaceAtoms,
  replaceSpecies,
  scaleRadii,
  swapSpecies,
} from './species-edits.js';
import type { SpeciesChoice } from './species-table.js';

interface Edits {
  /** In the order of `numbers`, where that is given. */
  readonly keep: AtomFilter;
  readonly remove: AtomFilter;
  /** The first new atom gets the number `at`. */
  readonly insert: { readonly at: number; readonly atoms: Addition };
  readonly append: Addition;
  readonly prepend: Addition;
  readonly replace: { readonly atoms: AtomFilter; readonly with: Species | SpeciesChoice };
  readonly constrain: { readonly atoms: AtomFilter; readonly canMove: readonly boolean[] };
  /** Two atoms exchange numbers; neither moves. */
  readonly swap: readonly number[];
  readonly reverse: boolean;
  readonly reverseAtoms: AtomFilter;
  /** Sorts the atoms by species, keeping their order within each. */
  readonly groupBySpecies: boolean;
  readonly replaceSpecies: { readonly species: number; readonly with: Species | SpeciesChoice };
  /** Two species exchange numbers; every atom stays what it was. */
  readonly swapSpecies: readonly number[];
  /** Numbers the species as they first appear among the atoms. */
  readonly reorder: boolean;
  /** The old species numbers, in their new order. */
  readonly speciesOrder: readonly number[];
  /** Drops unused species and renumbers the rest. */
  readonly reduce: boolean;
  /** Multiplies the radius of every orbital. */
  readonly scaleRadii: number;
}

/** One step: exactly one field. Numbers count from 1, and are those after the step before. */
export type StructureEdit = { readonly [Name in keyof Edits]?: Edits[Name] | null };

const STEPS: { [Name in keyof Edits]: (structure: Structure, given: Edits[Name], maxAtoms: number) => Structure } = {
  keep: keepAtoms,
  remove: removeAtoms,
  insert: (structure, { at, atoms }, maxAtoms) => insertAtoms(structure, at, atoms, maxAtoms),
  append: (structure, atoms, maxAtoms) => insertAtoms(structure, structure.atomCount + 1, atoms, maxAtoms),
  prepend: (structure, atoms, maxAtoms) => insertAtoms(structure, 1, atoms, maxAtoms),
  replace: (structure, given) => replaceAtoms(structure, given.atoms, given.with),
  constrain: (structure, { atoms, canMove }) => constrain(structure, atoms, canMove),
  swap: (structure, pair) => swapAtoms(structure, ...requirePair(pair, '`swap`')),
  reverse: (structure) => reverseAtoms(structure),
  reverseAtoms,
  groupBySpecies,
  replaceSpecies: (structure, given) => replaceSpecies(structure, given.species, given.with),
  swapSpecies: (structure, pair) => swapSpecies(structure, ...requirePair(pair, '`swapSpecies`')),
  reorder: (structure) => reorderSpecies(structure),
  speciesOrder: reorderSpecies,
  reduce: reduceSpecies,
  scaleRadii,
};

function applyStep(structure: Structure, step: StructureEdit, maxAtoms: number): Structure {
  const names = (Object.keys(step) as (keyof Edits)[]).filter((name) => step[name] != null);
  if (names.length !== 1) throw badInput(`Give exactly one field, not ${names.join(' and ') || 'none'}.`);
  const [name] = names;
  if (!Object.hasOwn(STEPS, name)) throw badInput(`There is no edit called ${name}.`);
  return step[name] === false ? structure : STEPS[name](structure, step[name] as never, maxAtoms);
}

export function edit(structure: Structure, steps: readonly StructureEdit[], maxAtoms: number): Structure {
  return steps.reduce((current, step, at) => {
    try {
      return applyStep(current, step, maxAtoms);
    } catch (error) {
      throw error instanceof UserError ? new UserError(error.code, `Step ${at + 1}: ${error.message}`) : error;
    }
  }, structure);
}
