import type { AtomDisplacement } from '../../domain/comparison/displacements.js';
import { badInput, UserError } from '../../domain/errors.js';
import { listToUnit, toUnit } from '../../domain/units.js';
import {
  displacementColumn,
  displacementsCsv,
  finalStructureOf,
  largestDisplacements,
  measureDisplacements,
  type MeasuredDisplacements,
} from '../../resolvers/comparison/displacements.js';
import { runRecipe } from '../../resolvers/recipes/operation.js';
import { storedStructure, STRUCTURE } from '../../resolvers/structure/stored.js';
import { builder } from '../builder.js';
import { lengthUnit, pageSize, requireListable } from '../common.js';
import { FileType } from '../file.js';
import { RunType } from '../run/run.js';
import { StructureType } from '../structure/structure.js';
import { ComparisonType } from './comparison.js';
import { ComparisonWarningType } from './warning.js';

const USUAL_LARGEST = 10;

const driftOption = builder.args((t) => ({
  removeDrift: t.boolean({ required: true, defaultValue: false, description: 'Takes out a shift of all the atoms.' }),
}));

const AtomDisplacementType = builder.objectRef<AtomDisplacement>('AtomDisplacement').implement({
  description: 'How one atom moves.',
  fields: (t) => ({
    number: t.exposeInt('number', { description: 'The same in both structures.' }),
    element: t.exposeString('element', { nullable: true, description: 'In the second structure.' }),
    vector: t.floatList({
      description: 'Cartesian.',
      args: lengthUnit,
      resolve: ({ vector }, { unit }) => listToUnit(vector, unit),
    }),
    distance: t.float({
      description: 'The length of `vector`.',
      args: lengthUnit,
      resolve: ({ distance }, { unit }) => toUnit(distance, unit),
    }),
  }),
});

const DisplacementsType = builder.objectRef<MeasuredDisplacements>('Displacements').implement({
  description:
    'From each atom to the nearest image of the atom with its number in a second structure. Where the cells ' +
    'differ, it is the change of fractional position, measured in the second cell. Nothing is rotated.',
  fields(t) {
    const column = (
      name: 'vectors' | 'distances',
      width: number,
      description: string,
    ): ReturnType<typeof t.floatList> =>
      t.floatList({
        description,
        args: lengthUnit,
        async resolve({ recipe, atomCount }, { unit }, { conquest }) {
          requireListable(width * atomCount, conquest.limits, 'Download `csv` instead.');
          return listToUnit(await conquest.compute(displacementColumn([recipe], name)), unit);
        },
      });
    return {
      rmsd: t.float({
        description: 'The root mean square of the distances, not weighted by mass.',
        args: lengthUnit,
        resolve: ({ rmsd }, { unit }) => toUnit(rmsd, unit),
      }),
      max: t.float({
        description: 'The longest distance.',
        args: lengthUnit,
        resolve: ({ max }, { unit }) => toUnit(max, unit),
      }),
      drift: t.floatList({
        description: 'The mean displacement, before `removeDrift` takes it out.',
        args: lengthUnit,
        resolve: ({ drift }, { unit }) => listToUnit(drift, unit),
      }),
      vectors: column('vectors', 3, 'Cartesian x, y, z of every atom in one flat list.'),
      distances: column('distances', 1, 'One for each atom.'),
      largest: t.field({
        type: [AtomDisplacementType],
        description: 'The atoms that move furthest.',
        args: { first: t.arg.int({ description: `${USUAL_LARGEST} if left out.` }) },
        resolve: ({ recipe }, { first }, { conquest }) =>
          conquest.compute(
            largestDisplacements([recipe], pageSize(first, USUAL_LARGEST, conquest.limits, 'pageAtoms')),
          ),
      }),
      warnings: t.expose('warnings', { type: [ComparisonWarningType], description: 'Of the cells and the pairing.' }),
      csv: t.field({ type: FileType, description: 'A row for each atom, in Å.', resolve: displacementsCsv }),
    };
  },
});

builder.objectField(StructureType, 'displacements', (t) =>
  t.field({
    type: DisplacementsType,
    description: 'From this structure to another with as many atoms.',
    args: { to: t.arg.id({ required: true, description: "The other structure's id." }), ...driftOption },
    async resolve({ recipe }, { to, removeDrift }, { conquest }) {
      const other = await conquest.recipeOf(to, STRUCTURE);
      if (!other) throw new UserError('NOT_FOUND', '`to` is not the id of a structure.');
      return measureDisplacements(conquest, [recipe, other], removeDrift);
    },
  }),
);

builder.objectField(RunType, 'displacements', (t) =>
  t.field({
    type: DisplacementsType,
    nullable: true,
    description: 'From its initial structure to its final one. Null unless two different ones are known.',
    args: driftOption,
    resolve({ id, structureKeys: { INITIAL, FINAL } }, { removeDrift }, { conquest }) {
      if (!INITIAL || !FINAL || INITIAL === FINAL) return null;
      const ends = [INITIAL, FINAL].map((key) => storedStructure([runRecipe(id)], key));
      return measureDisplacements(conquest, ends, removeDrift);
    },
  }),
);

builder.objectField(ComparisonType, 'displacements', (t) =>
  t.field({
    type: DisplacementsType,
    description: 'Between the final structures of two of the runs.',
    args: {
      from: t.arg.int({ required: true, defaultValue: 1, description: 'A place in `runs`, from 1.' }),
      to: t.arg.int({ required: true, defaultValue: 2, description: 'Another.' }),
      ...driftOption,
    },
    resolve({ runs }, { from, to, removeDrift }, { conquest }) {
      const ends = [from, to].map((place) => {
        if (place < 1 || place > runs.length) throw badInput(`There is no run ${place} among these ${runs.length}.`);
        return finalStructureOf(runs[place - 1]);
      });
      return measureDisplacements(conquest, ends, removeDrift);
    },
  }),
);
