import * as v from 'valibot';
import { badInput } from '../../domain/errors.js';
import { namingLimit } from '../../domain/limit-error.js';
import type { Addition } from '../../domain/structure/operations/insert.js';
import type { Structure } from '../../domain/structure/structure.js';
import { defineOperation } from '../recipes/operation.js';
import { ATOM_FILTER, FINITE, INTEGER } from './arguments.js';
import { STRUCTURE } from './stored.js';

const MAX_STEPS = 1000;

const SPECIES = v.object({ element: v.string(), label: v.nullish(v.string()), mass: v.nullish(FINITE) });

const NEW_ATOM = v.object({
  species: SPECIES,
  position: v.nullish(v.array(FINITE)),
  fractional: v.nullish(v.array(FINITE)),
  canMove: v.nullish(v.array(v.boolean())),
  moment: v.nullish(FINITE),
});

/** New atoms, or the place of a structure among the operation's inputs. */
const ADDITION = v.union([v.array(NEW_ATOM), INTEGER]);

const STEP = v.partial(
  v.strictObject({
    keep: ATOM_FILTER,
    remove: ATOM_FILTER,
    insert: v.object({ at: INTEGER, atoms: ADDITION }),
    append: ADDITION,
    prepend: ADDITION,
    replace: v.object({ atoms: ATOM_FILTER, with: SPECIES }),
    constrain: v.object({ atoms: ATOM_FILTER, canMove: v.array(v.boolean()) }),
    swap: v.array(INTEGER),
    reverse: v.boolean(),
    reverseAtoms: ATOM_FILTER,
    groupBySpecies: v.boolean(),
    replaceSpecies: v.object({ species: INTEGER, with: SPECIES }),
    swapSpecies: v.array(INTEGER),
    reorder: v.boolean(),
    speciesOrder: v.array(INTEGER),
    reduce: v.boolean(),
    scaleRadii: FINITE,
  }),
);

const STEPS = v.pipe(
  v.array(STEP),
  v.maxLength(MAX_STEPS, namingLimit('editSteps', `An edit may have ${MAX_STEPS} steps.`)),
);

export type StepArgument = v.InferInput<typeof STEP>;
export type AdditionArgument = v.InferInput<typeof ADDITION>;

/** The first input is the structure to edit; the others are those that steps add to it. */
export const editOf = defineOperation<readonly Structure[], typeof STEPS, Structure>({
  name: 'structure.edit',
  inputs: { each: STRUCTURE },
  args: STEPS,
  output: STRUCTURE,
  run(structures, steps, { limits }) {
    const input = (place: number): Structure => {
      if (!structures[place]) throw badInput('The edit names a structure that it was not given.');
      return structures[place];
    };
    const added = (given: AdditionArgument): Addition => (typeof given === 'number' ? input(given) : given);
    const edits = steps.map(({ insert, append, prepend, ...rest }) => ({
      ...rest,
      insert: insert && { at: insert.at, atoms: added(insert.atoms) },
      append: append === undefined ? null : added(append),
      prepend: prepend === undefined ? null : added(prepend),
    }));
    return input(0).edit(edits, limits.structureAtoms);
  },
});
