import type { StructureSource } from '../../domain/comparison/structure-source.js';
import { text } from '../analysis/parameter-types.js';
import type { Parameter } from '../analysis/parameter.js';
import { runRecipe, type OperationContext } from '../recipes/operation.js';
import { storedStructure } from '../structure/stored.js';

export function finalStructures(context: OperationContext): StructureSource {
  return ({ id }) => context.evaluate(storedStructure([runRecipe(id)], 'FINAL'));
}

/** One of the compared runs, which the physics looks up with `namedRun`. */
export function oneOfTheRuns(help: string): Parameter<string | null | undefined> {
  return text({ help, placeholder: 'run', suggest: (_, _context, runs) => runs.map(({ name }) => name) });
}
