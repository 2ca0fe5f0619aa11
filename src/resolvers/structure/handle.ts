import { Cell } from '../../domain/structure/cell.js';
import { Composition } from '../../domain/structure/composition.js';
import { Species } from '../../domain/structure/species.js';
import type { Structure } from '../../domain/structure/structure.js';
import type { RequestContext } from '../context.js';
import { runRecipe, runsOf } from '../recipes/operation.js';
import { idOf, type Recipe } from '../recipes/recipe.js';
import { storedStructure } from './stored.js';

export type Outline = Pick<Structure, 'cell' | 'composition'>;

/** A structure as a request holds it: a recipe, whose atoms are loaded only for the fields that need them. */
export class StructureHandle {
  #outline: Promise<Outline> | undefined;

  constructor(
    readonly recipe: Recipe<Structure>,
    private readonly context: RequestContext,
  ) {}

  static stored(runId: string, key: string, context: RequestContext): StructureHandle {
    return new StructureHandle(storedStructure([runRecipe(runId)], key), context);
  }

  /** Makes the structure at once, so that a fault in the recipe is reported at the field that asked for it. */
  static async checked(recipe: Recipe<Structure>, context: RequestContext): Promise<StructureHandle> {
    const handle = new StructureHandle(recipe, context);
    await handle.outline();
    return handle;
  }

  get id(): string {
    return idOf(this.recipe);
  }

  get runId(): string {
    return runsOf(this.recipe)[0];
  }

  load(): Promise<Structure> {
    return this.context.evaluate(this.recipe);
  }

  outline(): Promise<Outline> {
    return (this.#outline ??= this.recipe.operation === 'structure' ? this.#storedOutline() : this.load());
  }

  async #storedOutline(): Promise<Outline> {
    const reader = await this.context.reader(this.runId);
    const { cell, species, counts } = await reader.outline(this.recipe.args as string);
    return {
      cell: cell && Cell.fromRecord(cell),
      composition: new Composition(
        species.map((data) => new Species(data)),
        counts,
      ),
    };
  }
}
