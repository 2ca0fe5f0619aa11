import { UserError } from '../../domain/errors.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import type { RequestContext } from '../../resolvers/context.js';
import { chosenRun } from '../chosen-run.js';
import { ComparedRuns } from '../../resolvers/comparison/compared-runs.js';

async function runsMeantBy(context: RequestContext, text: string, project?: string): Promise<StoredRun[]> {
  try {
    return [await chosenRun(context, text, project)];
  } catch (error) {
    if (!(error instanceof UserError && error.code === 'NOT_FOUND')) throw error;
    const folder = `${text.replace(/^\.\/|\/+$/g, '')}/`;
    const { runs } = await ComparedRuns.matching(context, { project, search: folder });
    const inside = runs.filter(({ name }) => `/${name}`.includes(`/${folder}`));
    if (inside.length === 0) throw error;
    return inside;
  }
}

/** The runs that a person means, in the order given. A name that is no run's may be a folder of runs. */
export async function chosenRuns(
  context: RequestContext,
  names: readonly string[],
  project?: string,
): Promise<ComparedRuns> {
  const ids: string[] = [];
  for (const name of names) for (const { id } of await runsMeantBy(context, name, project)) ids.push(id);
  return ComparedRuns.withIds(context, ids);
}
