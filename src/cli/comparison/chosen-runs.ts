import { badInput, UserError } from '../../domain/errors.js';
import { ComparedRuns } from '../../resolvers/comparison/compared-runs.js';
import type { RequestContext } from '../../resolvers/context.js';
import type { RunFilter } from '../../store/runs/run-filter.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import { isWrittenAsPath, namedRun, nameIn, noSuchRun } from '../chosen-run.js';
import type { CommandContext } from '../folders/command-context.js';
import { placesAt, runAt, warnIfChanged } from '../folders/runs-at-path.js';

async function storedUnder(context: CommandContext, text: string, project?: string): Promise<StoredRun[]> {
  if (!context.options.hasDatabase) return [];
  const folder = `${nameIn(text)}/`;
  const { runs } = await ComparedRuns.matching(context, { project, search: folder });
  return runs.filter(({ name }) => `/${name}`.includes(`/${folder}`));
}

async function runsMeantBy(
  context: CommandContext,
  text: string,
  project: string | undefined,
  isAlone: boolean,
): Promise<StoredRun[]> {
  if (text === '') throw badInput('Name a run. `.` is the folder that you are in.');
  const isPath = isWrittenAsPath(text);
  const named = isPath ? null : await namedRun(context, text, project);
  if (named) return [named];

  const places = await placesAt(context, text, project, !isAlone);
  if (places.length > context.limits.pageRuns) {
    const message = `"${text}" holds ${places.length} runs, and a comparison may have ${context.limits.pageRuns}.`;
    throw new UserError('LIMIT_EXCEEDED', message);
  }
  const stored = isPath && places.length > 0 ? [] : await storedUnder(context, text, project);
  // Where the stored runs of that name came from this folder, the folder may have more of them by now.
  const ids = new Set(places.flatMap((place) => place.stored.map(({ id }) => id)));
  if (places.length > 0 && stored.every(({ id }) => ids.has(id))) {
    const runs: StoredRun[] = [];
    // This reads the stored ones together.
    await Promise.all([...ids].map((id) => context.catalogue.run(id)));
    for (const place of places) runs.push(await runAt(context, place));
    return runs;
  }
  if (places.length > 0)
    context.tell('note', `These are the stored runs named ${text}/…. For the folder here, write ./${text}.`);
  const one = isPath ? await namedRun(context, text, project) : null;
  if (one) return [one];
  if (stored.length === 0) throw await noSuchRun(context, text, project);
  await warnIfChanged(context, stored);
  return stored;
}

/** The runs that a person means, in the order given. A name that is no run's may be a folder of runs. */
export async function chosenRuns(
  context: RequestContext,
  names: readonly string[],
  project?: string,
): Promise<ComparedRuns> {
  const ids: string[] = [];
  for (const name of names)
    for (const { id } of await runsMeantBy(context as CommandContext, name, project, names.length === 1)) ids.push(id);
  return ComparedRuns.withIds(context, ids);
}

/** The stored runs that match, with a warning for each whose files have changed. */
export async function filteredRuns(context: RequestContext, filter: RunFilter): Promise<ComparedRuns> {
  const chosen = await ComparedRuns.matching(context, filter);
  await warnIfChanged(context as CommandContext, chosen.runs);
  return chosen;
}
