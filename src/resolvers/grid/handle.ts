import type { ChargeGrid } from '../../domain/grid/charge-grid.js';
import { GridGeometry } from '../../domain/grid/geometry.js';
import type { GridSummary } from '../../domain/grid/summary.js';
import { Cell } from '../../domain/structure/cell.js';
import type { Structure } from '../../domain/structure/structure.js';
import type { RequestContext } from '../context.js';
import { operationOf, RUN, runRecipe, runsOf } from '../recipes/operation.js';
import { idOf, type Recipe } from '../recipes/recipe.js';
import type { RunReader } from '../run-reader.js';
import { StructureHandle } from '../structure/handle.js';
import { storedStructure, STRUCTURE } from '../structure/stored.js';
import { outlineOf, summaryOf, type GridOutline } from './readings.js';
import { storedGrid, storedGridStructure } from './stored.js';

/** The diagnostics of a run whose density is not that of the ground state of its structure. */
const OTHER_STATES = new Set(['EXCITED_STATE', 'CONSTRAINED_STATE', 'FORCE_TEST']);

/** A grid as a request holds it: a recipe. Its values are only ever made in a worker. */
export class GridHandle {
  #outline: Promise<GridOutline> | undefined;
  #summary: Promise<GridSummary> | undefined;

  constructor(
    readonly recipe: Recipe<ChargeGrid>,
    private readonly context: RequestContext,
  ) {}

  static stored(runId: string, name: string, context: RequestContext): GridHandle {
    return new GridHandle(storedGrid([runRecipe(runId)], name), context);
  }

  /** Makes the grid at once, so that a fault in the recipe is reported at the field that asked for it. */
  static async checked(recipe: Recipe<ChargeGrid>, context: RequestContext): Promise<GridHandle> {
    const handle = new GridHandle(recipe, context);
    await handle.outline();
    return handle;
  }

  get id(): string {
    return idOf(this.recipe);
  }

  get runId(): string {
    return runsOf(this.recipe)[0];
  }

  outline(): Promise<GridOutline> {
    return (this.#outline ??= this.#fromRecord(outlineOf([this.recipe], null)));
  }

  summary(): Promise<GridSummary> {
    return (this.#summary ??= this.#fromRecord(summaryOf([this.recipe], null)));
  }

  async geometry(): Promise<GridGeometry> {
    const { shape, cell, origin } = await this.outline();
    return new GridGeometry({ shape, cell: Cell.fromRecord(cell), origin });
  }

  async structure(): Promise<StructureHandle | null> {
    return (await this.outline()).hasStructure ? new StructureHandle(structureOf(this.recipe), this.context) : null;
  }

  /** What the names of its files start with, like `runs/si-density`. */
  async stem(): Promise<string> {
    const [{ run }, { name }] = await Promise.all([this.context.reader(this.runId), this.outline()]);
    return `${run.name}-${name}`;
  }

  /** What is unusual about the runs that it comes from. */
  async runNotes(): Promise<string[]> {
    const { catalogue } = this.context;
    const ids = runsOf(this.recipe);
    const ofRun = async (id: string): Promise<string[]> => {
      const found = (await catalogue.diagnostics(id)).filter(({ code }) => OTHER_STATES.has(code));
      const prefix = ids.length > 1 ? `${(await catalogue.run(id))?.name}: ` : '';
      return found.map(({ message }) => prefix + message);
    };
    return (await Promise.all(ids.map(ofRun))).flat();
  }

  /** What to know before trusting its numbers and pictures. */
  async valueNotes(): Promise<string[]> {
    const [ofRuns, isComplete, { isComplex }] = await Promise.all([this.runNotes(), this.isComplete(), this.outline()]);
    return [
      ...ofRuns,
      ...(isComplete
        ? []
        : ['The stored grid has points with no value. Results that need these points are left blank.']),
      ...(isComplex ? ['The grid is complex. This is its real part.'] : []),
    ];
  }

  /** Whether the stored grids that it is made from have every value. Their records tell, so no value is read. */
  async isComplete(): Promise<boolean> {
    const summaries = storedIn(this.recipe).map((recipe) => new GridHandle(recipe, this.context).summary());
    return (await Promise.all(summaries)).every(({ lostCount }) => lostCount === 0);
  }

  /** A stored grid's record has the answer, so no worker is needed for it. */
  #fromRecord<T>(reading: Recipe<T>): Promise<T> {
    return this.recipe.operation === 'grid' ? this.context.evaluate(reading) : this.context.compute(reading);
  }
}

function storedIn(recipe: Recipe): Recipe<ChargeGrid>[] {
  if (recipe.operation === 'grid.model') return [];
  return recipe.operation === 'grid' ? [recipe as Recipe<ChargeGrid>] : recipe.inputs.flatMap(storedIn);
}

function structureOf(recipe: Recipe): Recipe<Structure> {
  const [first] = recipe.inputs;
  if (recipe.operation === RUN.name) return storedStructure([recipe as Recipe<RunReader>], 'FINAL');
  if (recipe.operation === 'grid') return storedGridStructure([first as Recipe<RunReader>], recipe.args as string);
  return operationOf(recipe).output === STRUCTURE ? (recipe as Recipe<Structure>) : structureOf(first);
}
