import * as v from 'valibot';
import { Displacements, type AtomDisplacement } from '../../domain/comparison/displacements.js';
import { badInput, UserError } from '../../domain/errors.js';
import { limitExceeded } from '../../domain/limit-error.js';
import type { Structure } from '../../domain/structure/structure.js';
import { listToUnit, toUnit } from '../../domain/units.js';
import { displacementTable } from '../../figures/comparison/tables.js';
import { csvOf } from '../../figures/csv.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import { defineAnalysis, type Outcome } from '../analysis/analysis.js';
import { LENGTH_UNIT_ENUM } from '../analysis/common-parameters.js';
import { choice, flag, integer } from '../analysis/parameter-types.js';
import { defineResult, type ResultField } from '../analysis/result.js';
import { RUN_SUBJECT } from '../analysis/subjects.js';
import type { RequestContext } from '../context.js';
import { CONTENT } from '../files/content.js';
import { Download } from '../files/download.js';
import { defineOperation, runRecipe, type Kind } from '../recipes/operation.js';
import type { Recipe } from '../recipes/recipe.js';
import { INTEGER } from '../structure/arguments.js';
import { storedStructure, STRUCTURE } from '../structure/stored.js';
import { COMPARISON_SUBJECT } from './subject.js';

type Summary = Pick<Displacements, 'rmsd' | 'max' | 'drift' | 'warnings'> & { readonly atomCount: number };

/** The single values, and the recipe of the rest. */
type MeasuredDisplacements = Summary & { readonly recipe: Recipe<Displacements> };

/** It holds on to the second structure too, which is about twice its own size. */
const DISPLACEMENTS: Kind<Displacements> = { name: 'displacements', sizeOf: ({ vectors }) => 4 * vectors.byteLength };

const displacementsOf = defineOperation({
  name: 'displacements',
  inputs: [STRUCTURE, STRUCTURE],
  args: v.object({ removeDrift: v.boolean() }),
  output: DISPLACEMENTS,
  run: ([from, to], options) => new Displacements(from, to, options),
});

const summaryOf = defineOperation({
  name: 'displacements.summary',
  inputs: [DISPLACEMENTS],
  args: v.null(),
  output: { name: 'displacement summary' } as Kind<Summary>,
  run: ([{ rmsd, max, drift, warnings, distances }]) => ({ rmsd, max, drift, warnings, atomCount: distances.length }),
});

const displacementColumn = defineOperation({
  name: 'displacements.column',
  inputs: [DISPLACEMENTS],
  args: v.picklist(['vectors', 'distances']),
  output: { name: 'displacement column' } as Kind<Float64Array>,
  run: ([displacements], column) => displacements[column],
});

const largestDisplacements = defineOperation({
  name: 'displacements.largest',
  inputs: [DISPLACEMENTS],
  args: v.pipe(INTEGER, v.minValue(0)),
  output: { name: 'atom displacements' } as Kind<AtomDisplacement[]>,
  run: ([displacements], count) => displacements.largest(count),
});

const displacementContent = defineOperation({
  name: 'displacements.csv',
  inputs: [DISPLACEMENTS],
  args: v.null(),
  output: CONTENT,
  run:
    ([displacements]) =>
    () =>
      csvOf(displacementTable(displacements)),
});

export async function measureDisplacements(
  context: RequestContext,
  [from, to]: readonly Recipe<Structure>[],
  removeDrift: boolean,
): Promise<MeasuredDisplacements> {
  const recipe = displacementsOf([from, to], { removeDrift });
  return { ...(await context.compute(summaryOf([recipe], null))), recipe };
}

function displacementsCsv({ recipe, warnings }: MeasuredDisplacements): Download {
  const notes = warnings.map(({ message }) => message);
  return new Download('displacements.csv', displacementContent([recipe], null), notes);
}

function finalStructureOf({ id, name, structureKeys }: StoredRun): Recipe<Structure> {
  if (!structureKeys.FINAL) throw new UserError('NOT_AVAILABLE', `The run ${name} has no structure.`);
  return storedStructure([runRecipe(id)], 'FINAL');
}

const USUAL_LARGEST = 10;

const LENGTH = {
  unit: () => 'Å',
  decimals: 5,
  parameters: { unit: choice(LENGTH_UNIT_ENUM, { default: 'ANGSTROM', option: [], help: 'The unit of the lengths.' }) },
};

const ATOM = defineResult<AtomDisplacement>({
  name: 'AtomDisplacement',
  help: 'How one atom moves.',
  fields: (f) => ({
    number: f.integer({ label: 'Atom', help: 'The same in both structures.' }),
    element: f.text({ nullable: true, help: 'In the second structure.' }),
    vector: f.vector({ ...LENGTH, help: 'Cartesian.', of: ({ vector }, { unit }) => listToUnit(vector, unit) }),
    distance: f.number({
      ...LENGTH,
      help: 'The length of `vector`.',
      of: ({ distance }, { unit }) => toUnit(distance, unit),
    }),
  }),
});

export const DISPLACEMENTS_RESULT = defineResult<MeasuredDisplacements>({
  name: 'Displacements',
  help:
    'From each atom to the nearest image of the atom with its number in a second structure. Where the cells ' +
    'differ, it is the change of fractional position, measured in the second cell. Nothing is rotated.',
  warnings: 'Of the cells and the pairing.',
  fields(f) {
    const column = (name: 'vectors' | 'distances', help: string): ResultField<MeasuredDisplacements> =>
      f.column({
        ...LENGTH,
        help,
        isHidden: true,
        of: async ({ recipe }, { unit }, context) =>
          listToUnit(await context.compute(displacementColumn([recipe], name)), unit),
      });
    return {
      rmsd: f.number({
        ...LENGTH,
        label: 'RMSD',
        help: 'The root mean square of the distances, not weighted by mass.',
        of: ({ rmsd }, { unit }) => toUnit(rmsd, unit),
      }),
      max: f.number({
        ...LENGTH,
        label: 'Largest',
        help: 'The longest distance.',
        of: ({ max }, { unit }) => toUnit(max, unit),
      }),
      drift: f.vector({
        ...LENGTH,
        help: 'The mean displacement, before `removeDrift` takes it out.',
        of: ({ drift }, { unit }) => listToUnit(drift, unit),
      }),
      vectors: column('vectors', 'Cartesian x, y, z of every atom in one flat list.'),
      distances: column('distances', 'One for each atom.'),
      largest: f.of(
        ATOM,
        'column',
      )({
        help: 'The atoms that move furthest.',
        parameters: {
          first: integer({
            min: 0,
            label: 'Atoms listed',
            help: `How many atoms to list. The default is ${USUAL_LARGEST}.`,
          }),
        },
        of({ recipe }, { first }, context) {
          const [count, { pageAtoms }] = [first ?? Math.min(USUAL_LARGEST, context.limits.pageAtoms), context.limits];
          if (count > pageAtoms) throw limitExceeded('pageAtoms', `\`first\` may be at most ${pageAtoms}.`);
          return context.compute(largestDisplacements([recipe], count));
        },
      }),
      csv: f.of({ existing: 'File', textOf: String })({
        isHidden: true,
        help: 'A row for each atom, in Å.',
        of: displacementsCsv,
      }),
    };
  },
});

export const removeDrift = flag({ help: 'Subtracts the mean displacement of all atoms.' });

const SHARED = {
  name: 'displacements',
  title: 'Displacements',
  group: 'Geometry',
  result: DISPLACEMENTS_RESULT,
  csv: ({ value }: Outcome<MeasuredDisplacements>): Download => displacementsCsv(value),
};

defineAnalysis({
  ...SHARED,
  of: RUN_SUBJECT,
  help: 'How the atoms move from the initial structure to the final one.',
  parameters: { removeDrift },
  requires: ({ name, structureKeys: { INITIAL, FINAL } }) =>
    Boolean(INITIAL && FINAL && INITIAL !== FINAL) || `The run ${name} does not have two different structures.`,
  compute({ id, structureKeys: { INITIAL, FINAL } }, args, context) {
    const ends = [INITIAL!, FINAL!].map((key) => storedStructure([runRecipe(id)], key));
    return measureDisplacements(context, ends, args.removeDrift);
  },
});

defineAnalysis({
  ...SHARED,
  of: COMPARISON_SUBJECT,
  help: 'How the atoms move between the final structures of two of the runs.',
  parameters: {
    from: integer({
      default: 1,
      label: 'From run',
      help: 'The run to start from, as its position in the list of runs.',
    }),
    to: integer({ default: 2, label: 'To run', help: 'The run to end at, as its position in the list of runs.' }),
    removeDrift,
  },
  isOffered: ({ runs }) => runs.length > 1 && runs[0].atomCount !== null && runs[0].atomCount === runs[1].atomCount,
  notes: ({ runs }, { from, to }) =>
    runs.length > 2
      ? [`This is from ${runs[from - 1].name} to ${runs[to - 1].name}. \`from\` and \`to\` choose others.`]
      : [],
  compute({ runs }, args, context) {
    const ends = [args.from, args.to].map((place) => {
      if (place < 1 || place > runs.length) throw badInput(`There is no run ${place} among these ${runs.length}.`);
      return finalStructureOf(runs[place - 1]);
    });
    return measureDisplacements(context, ends, args.removeDrift);
  },
});
