import type { Slice } from '../../domain/grid/slice.js';
import type { Stm } from '../../domain/states/stm.js';
import { fromUnit } from '../../domain/units.js';
import type { RequestContext } from '../context.js';
import { Figure } from '../files/figure.js';
import { GridHandle } from '../grid/handle.js';
import { runsOf } from '../recipes/operation.js';
import type { Recipe } from '../recipes/recipe.js';
import { currentImage, currentPicture, heightImage, heightPicture, stmGrid, stmOf } from './stm.js';
import { wavefunctionsOf } from './stored.js';

/** In V, eV and Å, as users give them. */
export interface StmRequest {
  readonly bias: number;
  readonly fermiOffset?: number | null;
  readonly zRange?: { readonly min?: number | null; readonly max?: number | null } | null;
}

/** An STM model as a request holds it. Lengths in its arguments are in Å. */
export class StmHandle {
  private constructor(
    private readonly recipe: Recipe<Stm>,
    /** Its states and its surface. Images are made in a worker, never from this. */
    readonly model: Stm,
    private readonly context: RequestContext,
  ) {}

  static async of(runId: string, request: StmRequest, context: RequestContext): Promise<StmHandle> {
    const recipe = stmOf([wavefunctionsOf(runId)], {
      bias: fromUnit(request.bias, 'EV'),
      fermiOffset: fromUnit(request.fermiOffset ?? 0, 'EV'),
      zMin: fromUnit(request.zRange?.min ?? null, 'ANGSTROM'),
      zMax: fromUnit(request.zRange?.max ?? null, 'ANGSTROM'),
    });
    return new StmHandle(recipe, await context.evaluate(recipe), context);
  }

  grid(): Promise<GridHandle> {
    return GridHandle.checked(stmGrid([this.recipe], null), this.context);
  }

  constantHeight(z: number, resolution?: number | null): Promise<Slice> {
    return this.context.compute(heightImage([this.recipe], { z: fromUnit(z, 'ANGSTROM'), resolution }));
  }

  constantCurrent(choice: Parameters<typeof currentImage>[1]): Promise<Slice> {
    return this.context.compute(currentImage([this.recipe], choice));
  }

  constantHeightFigure({ z, ...style }: Parameters<typeof heightPicture>[1]): Promise<Figure> {
    return this.#figure('height', heightPicture([this.recipe], { z: fromUnit(z, 'ANGSTROM'), ...style }));
  }

  constantCurrentFigure(choice: Parameters<typeof currentPicture>[1]): Promise<Figure> {
    return this.#figure('current', currentPicture([this.recipe], choice));
  }

  async #figure(mode: string, recipe: Figure['recipe']): Promise<Figure> {
    const { run } = await this.context.reader(runsOf(recipe)[0]);
    return new Figure(`${run.name}-stm-constant-${mode}`, recipe, this.model.notes);
  }
}
