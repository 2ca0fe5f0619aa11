import { UserError } from '../../domain/errors.js';
import { Cell } from '../../domain/structure/cell.js';
import { Composition } from '../../domain/structure/composition.js';
import { Species } from '../../domain/structure/species.js';
import { Structure } from '../../domain/structure/structure.js';
import type { OutlineRecord } from '../../store/runs/records.js';
import type { RequestContext } from '../context.js';
import { runRecipe, runsOf } from '../recipes/operation.js';
import { idOf, type Recipe } from '../recipes/recipe.js';
import { storedStructure, STRUCTURE } from './stored.js';
import { outlineOf, recordOf } from './transfer.js';

export type Outline = Pick<Structure, 'cell' | 'composition'>;

export function outlineFrom({ cell, species, counts }: OutlineRecord): Outline {
  const table = species.map((data) => new Species(data));
  return { cell: cell && Cell.fromRecord(cell), composition: new Composition(table, counts) };
}

/** A structure as a request holds it: a recipe, whose atoms are loaded only for the fields that need them. */
export class StructureHandle {
  #structure: Promise<Structure> | undefined;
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

  /** The recipe behind an id that was given as an argument. */
  static async recipeOf(id: string, context: RequestContext): Promise<Recipe<Structure>> {
    const recipe = await context.recipeOf(id, STRUCTURE);
    if (!recipe) throw new UserError('NOT_FOUND', 'There is no structure with that id.');
    return recipe;
  }

  get id(): string {
    return idOf(this.recipe);
  }

  get runId(): string {
    return runsOf(this.recipe)[0];
  }

  load(): Promise<Structure> {
    return (this.#structure ??= this.#isMadeInWorker ? this.#fetch() : this.context.evaluate(this.recipe));
  }

  outline(): Promise<Outline> {
    const isRecorded = this.#isStored || this.#isMadeInWorker;
    return (this.#outline ??= isRecorded ? this.#recordedOutline() : this.load());
  }

  get #isStored(): boolean {
    return this.recipe.operation === 'structure';
  }

  get #isMadeInWorker(): boolean {
    return this.context.services.workers !== null && this.recipe.operation.startsWith('structure.');
  }

  /** Kept on this thread too, so that paging through the atoms copies them once. */
  async #fetch(): Promise<Structure> {
    const { context, recipe } = this;
    const readers = await Promise.all(runsOf(recipe).map((id) => context.reader(id)));
    const key = JSON.stringify([this.id, ...readers.map(({ run }) => run.revision)]);
    const make = async (): Promise<Structure> => Structure.fromRecord(await context.compute(recordOf([recipe], null)));
    return context.services.cache.get(key, make, STRUCTURE.sizeOf!);
  }

  async #recordedOutline(): Promise<Outline> {
    if (!this.#isStored) return outlineFrom(await this.context.compute(outlineOf([this.recipe], null)));
    const reader = await this.context.reader(this.runId);
    return outlineFrom(await reader.outline(this.recipe.args as string));
  }
}
