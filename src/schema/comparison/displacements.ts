import { UserError } from '../../domain/errors.js';
import { DISPLACEMENTS_RESULT, measureDisplacements, removeDrift } from '../../resolvers/comparison/displacements.js';
import { STRUCTURE } from '../../resolvers/structure/stored.js';
import { resultRefOf } from '../analysis/fields.js';
import { builder } from '../builder.js';
import { StructureType } from '../structure/structure.js';

builder.objectField(StructureType, 'displacements', (t) =>
  t.field({
    type: resultRefOf(DISPLACEMENTS_RESULT),
    description: 'From this structure to another with as many atoms.',
    args: {
      to: t.arg.id({ required: true, description: "The other structure's id." }),
      removeDrift: t.arg.boolean({ required: true, defaultValue: false, description: removeDrift.help }),
    },
    async resolve({ recipe }, args, { conquest }) {
      const other = await conquest.recipeOf(args.to, STRUCTURE);
      if (!other) throw new UserError('NOT_FOUND', '`to` is not the id of a structure.');
      return { value: await measureDisplacements(conquest, [recipe, other], args.removeDrift) };
    },
  }),
);
