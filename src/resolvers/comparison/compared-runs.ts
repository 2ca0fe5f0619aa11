import { shortList, type ComparisonWarning } from '../../domain/comparison/warning.js';
import { badInput, type UserError } from '../../domain/errors.js';
import { limitExceeded } from '../../domain/limit-error.js';
import { readOutdatedTags } from '../../store/history/notes.js';
import type { RunFilter } from '../../store/runs/run-filter.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import { requireRun } from '../catalogue.js';
import type { RequestContext } from '../context.js';
import { runRecipe } from '../recipes/operation.js';
import type { Recipe } from '../recipes/recipe.js';
import type { RunReader } from '../run-reader.js';

/** The runs of one comparison, as a request holds them. */
export class ComparedRuns {
  /** The inputs of an operation on all of them. */
  readonly recipes: readonly Recipe<RunReader>[];

  constructor(
    readonly runs: readonly StoredRun[],
    /** Of the way in which they were chosen. */
    readonly warnings: readonly ComparisonWarning[] = [],
  ) {
    this.recipes = runs.map(({ id }) => runRecipe(id));
  }

  /** In the order given. */
  static async withIds(context: RequestContext, ids: readonly string[]): Promise<ComparedRuns> {
    if (ids.length === 0) throw badInput('Give at least one run to compare.');
    if (ids.length > context.limits.pageRuns) throw tooMany(ids.length, context);
    return new ComparedRuns(await Promise.all(ids.map((id) => requireRun(context.catalogue, id))));
  }

  /** All that match, by name. */
  static async matching(context: RequestContext, filter: RunFilter): Promise<ComparedRuns> {
    const { runs, hasNextPage } = await context.findRuns(filter, { first: context.limits.pageRuns });
    if (hasNextPage) throw tooMany(await context.countRuns(filter), context);
    return new ComparedRuns(runs, await tagWarnings(context, runs, filter.tags ?? []));
  }
}

async function tagWarnings(
  { services }: RequestContext,
  runs: readonly StoredRun[],
  tags: readonly string[],
): Promise<ComparisonWarning[]> {
  const names = new Map(runs.map(({ id, name }) => [id, name]));
  const outdated = tags.length > 0 ? await readOutdatedTags(services.store.database, [...names.keys()], tags) : [];
  return [...new Set(tags)].flatMap((tag): ComparisonWarning[] => {
    const rows = outdated.filter(({ name }) => name === tag);
    if (rows.length === 0) return [];
    const versions = shortList(rows.map(({ runId, writtenFor }) => `${names.get(runId)}@${writtenFor}`).sort());
    const message = `The tag "${tag}" was given to ${versions}, but later results of the same folders are compared here.`;
    return [{ severity: 'WARNING', code: 'TAG_OF_EARLIER_VERSION', message, runIds: rows.map(({ runId }) => runId) }];
  });
}

function tooMany(count: number, { limits }: RequestContext): UserError {
  return limitExceeded('pageRuns', `That is ${count} runs, and a comparison may have ${limits.pageRuns}.`);
}
