import { UserError } from '../domain/errors.js';
import type { StoredRun } from '../store/runs/stored-run.js';
import type { RequestContext } from './context.js';

const LISTED = 8;

/** The run that a person means: by id, by name, or by the end of its name if only one run ends so. */
export async function runCalled(context: RequestContext, text: string, project?: string): Promise<StoredRun> {
  const byId = await context.catalogue.run(text);
  if (byId) return byId;
  const name = text.replace(/^\.\/|\/+$/g, '');
  const { runs } = await context.findRuns({ project, search: name }, { first: context.limits.pageRuns });
  const exact = runs.filter((run) => run.name === name);
  const matches = exact.length > 0 ? exact : runs.filter((run) => run.name.endsWith(`/${name}`));
  if (matches.length === 1) return matches[0];
  const list = (some: StoredRun[]): string =>
    some
      .slice(0, LISTED)
      .map((run) => `\n  ${run.name} (project ${run.project})`)
      .join('');
  if (matches.length > 1)
    throw new UserError(
      'BAD_INPUT',
      `${matches.length} runs are called "${name}". Give the full name, or --project:${list(matches)}`,
    );
  const hint = runs.length > 0 ? `Perhaps:${list(runs)}` : '`conquestdb list` shows them all.';
  throw new UserError('NOT_FOUND', `There is no run called "${name}". ${hint}`);
}
