import type { ChunkReader } from '../../store/arrays/chunk-reader.js';
import { requireRun, type Catalogue } from '../catalogue.js';
import type { Limits } from '../limits.js';
import { RunReader } from '../run-reader.js';
import type { Meter } from '../meter.js';
import { inputKindsOf, operationOf, parseArgs, RUN, runsOf, type OperationContext } from './operation.js';
import { recipeText, type Recipe } from './recipe.js';
import type { ValueCache } from './value-cache.js';

/** What one thread keeps from request to request. */
export interface ThreadResources {
  readonly chunks: ChunkReader;
  readonly cache: ValueCache;
  readonly limits: Limits;
}

/** Makes the values of recipes for one request, on the calling thread. */
export class Evaluator implements OperationContext {
  readonly #readers = new Map<string, Promise<RunReader>>();
  readonly #values = new WeakMap<Recipe, Promise<unknown>>();

  constructor(
    readonly catalogue: Catalogue,
    private readonly resources: ThreadResources,
    private readonly meter: Meter,
  ) {}

  get limits(): Limits {
    return this.resources.limits;
  }

  spend(cost: number): void {
    this.meter.spend(cost);
  }

  reader(runId: string): Promise<RunReader> {
    let reader = this.#readers.get(runId);
    if (!reader) {
      reader = requireRun(this.catalogue, runId).then(
        (run) => new RunReader(run, this.catalogue, this.resources.chunks, this.resources.cache),
      );
      this.#readers.set(runId, reader);
    }
    return reader;
  }

  evaluate<T>(recipe: Recipe<T>): Promise<T> {
    if (recipe.operation === RUN.name) return this.reader(recipe.args as string) as Promise<T>;
    if (!this.#values.has(recipe)) this.#values.set(recipe, this.#evaluate(recipe));
    return this.#values.get(recipe) as Promise<T>;
  }

  async #evaluate(recipe: Recipe): Promise<unknown> {
    const operation = operationOf(recipe);
    const make = async (): Promise<unknown> => {
      const inputs = operation.opensRuns ? [] : await Promise.all(recipe.inputs.map((input) => this.evaluate(input)));
      this.spend(inputKindsOf(recipe).reduce((sum, { costOf }, at) => sum + (costOf?.(inputs[at]) ?? 0), 0));
      return operation.run(inputs, parseArgs(operation.args, recipe.args), this, recipe);
    };
    const { sizeOf } = operation.output;
    if (!sizeOf) return make();
    // Looking up the runs checks the caller's access, so it comes before the cache that all callers share.
    const readers = await Promise.all(runsOf(recipe).map((id) => this.reader(id)));
    const key = JSON.stringify(readers.map(({ run }) => [run.revision, run.name])) + recipeText(recipe);
    return this.resources.cache.get(key, make, sizeOf);
  }
}
