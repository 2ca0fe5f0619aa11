import { badInput } from '../../domain/errors.js';
import { fromUnit, type LengthUnit } from '../../domain/units.js';
import { editOf, type AdditionArgument, type StepArgument } from '../../resolvers/structure/edits.js';
import { StructureHandle } from '../../resolvers/structure/handle.js';
import { builder } from '../builder.js';
import { lengthUnit } from '../common.js';
import { StructureEditInput, type AddAtoms } from './edit-inputs.js';
import { atomFilterOf } from './inputs.js';
import { StructureType } from './structure.js';

/** The step in internal units. The ids of the structures that it adds go to the end of `ids`. */
function stepOf(given: typeof StructureEditInput.$inferInput, unit: LengthUnit, ids: string[]): StepArgument {
  const added = ({ atoms, structure }: typeof AddAtoms.$inferInput): AdditionArgument => {
    if ((atoms == null) === (structure == null)) throw badInput('Give exactly one of `atoms` and `structure` to add.');
    if (!atoms) return ids.push(String(structure));
    return atoms.map((atom) => ({ ...atom, position: atom.position?.map((value) => fromUnit(value, unit)) }));
  };
  const { keep, remove, reverseAtoms, replace, constrain, insert, append, prepend } = given;
  const step = {
    ...given,
    keep: keep && atomFilterOf(keep, unit),
    remove: remove && atomFilterOf(remove, unit),
    reverseAtoms: reverseAtoms && atomFilterOf(reverseAtoms, unit),
    replace: replace && { ...replace, atoms: atomFilterOf(replace.atoms, unit) },
    constrain: constrain && { ...constrain, atoms: atomFilterOf(constrain.atoms, unit) },
    insert: insert && { at: insert.at, atoms: added(insert) },
    append: append && added(append),
    prepend: prepend && added(prepend),
  };
  return Object.fromEntries(Object.entries(step).filter(([, value]) => value != null));
}

builder.objectField(StructureType, 'edit', (t) =>
  t.field({
    type: StructureType,
    description: 'After these steps, in order. Energy and stress stay only if no atom is added, removed or changed.',
    args: { steps: t.arg({ type: [StructureEditInput], required: true }), ...lengthUnit },
    resolve: async ({ recipe }, { steps, unit }, { conquest }) => {
      const ids: string[] = [];
      const args = steps.map((step) => stepOf(step, unit, ids));
      const others = await Promise.all(ids.map((id) => StructureHandle.recipeOf(id, conquest)));
      return StructureHandle.checked(editOf([recipe, ...others], args), conquest);
    },
  }),
);
