import { badInput, UserError } from '../domain/errors.js';
import type { Sql } from '../store/database/sql.js';
import { RunCounts } from '../store/runs/count-runs.js';
import { findRuns, type PageRequest, type RunPage } from '../store/runs/find-runs.js';
import { whereOf, type RunFilter } from '../store/runs/run-filter.js';
import type { StoredRun } from '../store/runs/stored-run.js';
import { Access } from './access.js';
import { BatchingCatalogue } from './catalogue.js';
import type { Content } from './files/content.js';
import { writeContent } from './files/write-content.js';
import type { Limits } from './limits.js';
import { Meter } from './meter.js';
import { Evaluator } from './recipes/evaluator.js';
import { checkRecipe, runsOf, type Kind } from './recipes/operation.js';
import { parseId, type Recipe } from './recipes/recipe.js';
import type { RunReader } from './run-reader.js';
import type { Services } from './services.js';

export interface Caller {
  readonly access?: Access;
  /** What download addresses start with; empty where there is no server. */
  readonly baseUrl?: string;
  readonly tokenName?: string;
  /** Aborts when the caller has gone, which ends the work done for it. */
  readonly signal?: AbortSignal;
  /** Rejects once the caller would no longer be let in. A subscription asks as it goes. */
  readonly confirmAccess?: () => Promise<unknown>;
}

export type RunFinder = (text: string) => Promise<StoredRun>;

/** One request's way to the data. Whatever it gives has been checked against the caller's access. */
export class RequestContext {
  readonly access: Access;
  readonly baseUrl: string;
  readonly catalogue: BatchingCatalogue;
  readonly tokenName: string | null;
  readonly signal: AbortSignal | undefined;
  readonly confirmAccess: () => Promise<unknown>;
  meter: Meter;
  private evaluator: Evaluator;

  constructor(
    readonly services: Services,
    { access = Access.FULL, baseUrl = '', tokenName, signal, confirmAccess = () => Promise.resolve() }: Caller = {},
    catalogue = new BatchingCatalogue(services.store.database, access),
  ) {
    this.access = access;
    this.baseUrl = baseUrl;
    this.catalogue = catalogue;
    this.tokenName = tokenName ?? null;
    this.signal = signal;
    this.confirmAccess = confirmAccess;
    this.meter = new Meter(services.limits);
    this.evaluator = new Evaluator(this.catalogue, services, this.meter);
  }

  get limits(): Limits {
    return this.services.limits;
  }

  /** The condition for the runs that match a filter and that the caller may read. */
  where(filter: RunFilter): Sql {
    return whereOf(filter, this.access.readable);
  }

  async findRuns(filter: RunFilter, page: PageRequest): Promise<RunPage> {
    const found = await findRuns(this.services.store.database, this.where(filter), page);
    for (const run of found.runs) this.catalogue.remember(run);
    return found;
  }

  /** A count looks at every run and a page does not, so it is kept for the next page until something is written. */
  async countRuns(filter: RunFilter): Promise<number> {
    const { cache, store } = this.services;
    const where = this.where(filter);
    const key = `count ${await store.database.version()} ${JSON.stringify([filter, this.access.readable])}`;
    return cache.get(
      key,
      () => new RunCounts(store.database, where).total(),
      () => 0,
    );
  }

  async runByName(project: string, name: string): Promise<StoredRun | null> {
    const find = async (withEarlierVersions: boolean): Promise<StoredRun | undefined> =>
      (await this.findRuns({ project, name, withEarlierVersions }, { first: 1 })).runs[0];
    return (await find(false)) ?? (await find(true)) ?? null;
  }

  /** The run that an argument names, by its id or its name. The command line replaces it, to take folders too. */
  findRun: RunFinder = async (text) => {
    const byId = await this.catalogue.run(text);
    if (byId) return byId;
    for (const filter of [{ name: text }, { nameEnding: `/${text}` }]) {
      const { runs } = await this.findRuns({ ...filter, withEarlierVersions: true }, { first: 2 });
      if (runs.length > 1) throw badInput(`Several runs are called "${text}". Give the full name, or the id.`);
      if (runs.length === 1) return runs[0];
    }
    throw new UserError('NOT_FOUND', `There is no run with the id or name "${text}".`);
  };

  reader(runId: string): Promise<RunReader> {
    return this.evaluator.reader(runId);
  }

  /** The recipe behind an id; null if it is no id of that kind, or if one of its runs is not there for the caller. */
  async recipeOf<T>(id: string, kind: Kind<T>): Promise<Recipe<T> | null> {
    const recipe = parseId(id);
    if (!recipe || !checkRecipe(recipe, kind)) return null;
    const runs = await Promise.all(runsOf(recipe).map((runId) => this.catalogue.run(runId)));
    return runs.includes(null) ? null : recipe;
  }

  /** On this thread: for light work, and for values with behaviour. */
  evaluate<T>(recipe: Recipe<T>): Promise<T> {
    return this.evaluator.evaluate(recipe);
  }

  /** In a worker, under the deadline. The value has to be plain data, as it is copied back. */
  compute<T>(recipe: Recipe<T>): Promise<T> {
    return this.services.workers?.run(recipe, this) ?? this.evaluate(recipe);
  }

  /** Writes content to a file, in a worker. */
  async save(recipe: Recipe<Content>, path: string): Promise<void> {
    const { workers } = this.services;
    await (workers ? workers.run(recipe, this, path) : writeContent(await this.evaluate(recipe), path));
  }

  /** Call it after changing the catalogue, so that the rest of the request sees the change. */
  refresh(): void {
    this.catalogue.forget();
    this.evaluator = new Evaluator(this.catalogue, this.services, this.meter);
  }

  /** Starts afresh, limits included, for the next event of a subscription. */
  restart(): void {
    this.meter = new Meter(this.limits);
    this.refresh();
  }
}
