import type { ChargeGrid } from '../../domain/grid/charge-grid.js';
import type { OrbitalFit } from '../../domain/models/fit.js';
import type { RequestContext } from '../context.js';
import { GridHandle } from '../grid/handle.js';
import type { Recipe } from '../recipes/recipe.js';
import type { ModelArguments } from './arguments.js';
import { fitOf, modelOnGrid, onesLike, residualGrid } from './operations.js';

export interface FitResult extends OrbitalFit {
  readonly modelGrid: GridHandle;
  readonly residual: GridHandle;
}

const MASK = 'grid.mask';

function involvesMask({ operation, inputs }: Recipe): boolean {
  return operation !== 'grid.model' && (operation === MASK || inputs.some(involvesMask));
}

/**
 * A grid that is 0 just where this one was masked out. Masks that came last are applied to ones, so that a true 0
 * inside them counts. After any further operation, only the zeros themselves tell where a mask was.
 */
function maskBehind(recipe: Recipe<ChargeGrid>): Recipe<ChargeGrid> {
  if (recipe.operation === MASK) return { ...recipe, inputs: [maskBehind(recipe.inputs[0] as Recipe<ChargeGrid>)] };
  return involvesMask(recipe) ? recipe : onesLike([recipe], null);
}

export async function fitGrid(
  { recipe }: GridHandle,
  args: Parameters<typeof fitOf>[1],
  context: RequestContext,
): Promise<FitResult> {
  const mask = maskBehind(recipe);
  const fit = await context.compute(fitOf([recipe, mask], args));
  // The ids of these two hold the fitted values, so opening one again fits nothing.
  const model = modelOnGrid([recipe], fit.model as ModelArguments);
  return {
    ...fit,
    modelGrid: new GridHandle(model, context),
    residual: new GridHandle(residualGrid([recipe, model, mask], null), context),
  };
}
