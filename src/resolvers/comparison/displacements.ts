import * as v from 'valibot';
import { Displacements, type AtomDisplacement } from '../../domain/comparison/displacements.js';
import { UserError } from '../../domain/errors.js';
import type { Structure } from '../../domain/structure/structure.js';
import { displacementTable } from '../../figures/comparison/tables.js';
import { csvOf } from '../../figures/csv.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import type { RequestContext } from '../context.js';
import { CONTENT } from '../files/content.js';
import { Download } from '../files/download.js';
import { defineOperation, runRecipe, type Kind } from '../recipes/operation.js';
import type { Recipe } from '../recipes/recipe.js';
import { INTEGER } from '../structure/arguments.js';
import { storedStructure, STRUCTURE } from '../structure/stored.js';

type Summary = Pick<Displacements, 'rmsd' | 'max' | 'drift' | 'warnings'> & { readonly atomCount: number };

/** The single values, and the recipe of the rest. */
export type MeasuredDisplacements = Summary & { readonly recipe: Recipe<Displacements> };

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

export const displacementColumn = defineOperation({
  name: 'displacements.column',
  inputs: [DISPLACEMENTS],
  args: v.picklist(['vectors', 'distances']),
  output: { name: 'displacement column' } as Kind<Float64Array>,
  run: ([displacements], column) => displacements[column],
});

export const largestDisplacements = defineOperation({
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

export function displacementsCsv({ recipe, warnings }: MeasuredDisplacements): Download {
  const notes = warnings.map(({ message }) => message);
  return new Download('displacements.csv', displacementContent([recipe], null), notes);
}

export function finalStructureOf({ id, name, structureKeys }: StoredRun): Recipe<Structure> {
  if (!structureKeys.FINAL) throw new UserError('NOT_AVAILABLE', `The run ${name} has no structure.`);
  return storedStructure([runRecipe(id)], 'FINAL');
}
