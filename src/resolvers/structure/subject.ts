import { basename } from 'node:path';
import * as v from 'valibot';
import { badInput, UserError } from '../../domain/errors.js';
import type { Structure } from '../../domain/structure/structure.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import { defineSubject } from '../analysis/analysis.js';
import { ANGSTROM } from '../analysis/measures.js';
import { choice, integer, number, parameter } from '../analysis/parameter-types.js';
import type { Args } from '../analysis/parameter.js';
import type { RequestContext } from '../context.js';
import { frameOf, storedTrajectory } from '../dynamics/stored.js';
import { runRecipe } from '../recipes/operation.js';
import type { Recipe } from '../recipes/recipe.js';
import { boxedOf, supercellOf } from './cell-changes.js';
import { EDIT_USAGES, parseEdit } from './edit-commands.js';
import { StructureHandle } from './handle.js';
import { counts, STAGE, SUPERCELL_ORDER } from './parameters.js';
import { storedStructure, STRUCTURE } from './stored.js';

const rank = 'advanced';

function checkedEdit(text: string): string {
  parseEdit(text);
  return text;
}

const PARAMETERS = {
  stage: choice(STAGE, {
    rank,
    help: 'Chooses the initial or the final structure of the run. The default is the final structure.',
  }),
  ionicStep: integer({
    rank,
    min: 1,
    help: 'Uses the structure at this step of a relaxation. Step 1 is the starting structure.',
  }),
  mdStep: integer({ rank, label: 'MD step', help: 'Uses the structure at this MD step.' }),
  vacuum: number({ rank, unit: ANGSTROM, help: 'Puts a molecule in a box with this much vacuum on each side.' }),
  supercell: counts({ rank, help: 'Makes a supercell with this many cells along a, b and c. 2,1,1 doubles the cell.' }),
  order: choice(SUPERCELL_ORDER, {
    rank,
    default: 'TILE',
    help: "The order of a supercell's atoms: tile gives ABAB, and repeat gives AABB.",
  }),
  edit: parameter(
    {
      type: { list: 'String' },
      schema: v.array(v.string()),
      placeholder: 'step',
      isRepeatable: true,
      parse: checkedEdit,
    },
    {
      rank,
      help: `Edits the structure, after \`supercell\` and in the order given. ATOMS are numbers or elements, and lengths are in Å. The edits are: ${EDIT_USAGES.join('; ')}.`,
    },
  ),
};

async function storedRecipe(
  run: StoredRun,
  { stage, ionicStep, mdStep }: Args<typeof PARAMETERS>,
  context: RequestContext,
): Promise<Recipe<Structure>> {
  if ([stage, ionicStep, mdStep].filter((given) => given != null).length > 1)
    throw badInput('Give only one of `stage`, `ionicStep` and `mdStep`.');
  const inputs = [runRecipe(run.id)] as const;
  if (mdStep != null) return frameOf([storedTrajectory(inputs, null)], mdStep);
  if (ionicStep == null) {
    if (!run.structureKeys[stage ?? 'FINAL'])
      throw new UserError('NOT_AVAILABLE', `The run ${run.name} has no structure.`);
    return storedStructure(inputs, stage ?? 'FINAL');
  }
  const steps = await (await context.reader(run.id)).steps();
  const key = steps[ionicStep - 1]?.structureKey;
  if (!key)
    throw new UserError(
      'NOT_AVAILABLE',
      `The run ${run.name} has ${steps.length} ionic steps, and no structure for step ${ionicStep}.`,
    );
  return storedStructure(inputs, key);
}

export const STRUCTURE_SUBJECT = defineSubject({
  type: 'Structure',
  name: 'structure',
  kind: STRUCTURE,
  from: 'run',
  parameters: PARAMETERS,
  async open([run], args, context) {
    let recipe = await storedRecipe(run, args, context);
    if (args.vacuum != null) recipe = boxedOf([recipe], args.vacuum);
    if (args.supercell) recipe = supercellOf([recipe], { repeats: args.supercell, order: args.order });
    for (const edit of args.edit ?? []) recipe = parseEdit(edit)(recipe);
    return new StructureHandle(recipe, context);
  },
  recipeOf: ({ recipe }) => recipe,
  stemOf: async ({ runId }, context) => basename((await context.reader(runId)).run.name),
});

export const GEOMETRY = { of: STRUCTURE_SUBJECT, group: 'Geometry' } as const;
