import { realpathSync, statSync } from 'node:fs';
import { badInput, UserError } from '../domain/errors.js';
import type { RequestContext } from '../resolvers/context.js';
import { runCalled } from '../resolvers/named-run.js';
import type { StoredRun } from '../store/runs/stored-run.js';
import { emptinessOf } from './database.js';

export const RUN_HELP = 'its name, the end of its name, its id, or the folder that it was ingested from';

async function runFromFolder(context: RequestContext, folder: string, project?: string): Promise<StoredRun | null> {
  const { runs } = await context.findRuns(
    { project, source: realpathSync(folder) },
    { first: context.limits.pageRuns },
  );
  if (runs.length > 1)
    throw badInput(`That folder is in the projects ${runs.map((run) => run.project).join(', ')}. Give --project.`);
  return runs[0] ?? null;
}

/** The run of a command's RUN. A name comes before a folder, so `.` is the run that one is standing in. */
export async function chosenRun(context: RequestContext, text: string, project?: string): Promise<StoredRun> {
  try {
    return await runCalled(context, text, project);
  } catch (error) {
    if (!(error instanceof UserError && error.code === 'NOT_FOUND')) throw error;
    const emptiness = await emptinessOf(context);
    if (emptiness) throw new UserError('NOT_FOUND', emptiness);
    if (!statSync(text, { throwIfNoEntry: false })?.isDirectory()) throw error;
    const run = await runFromFolder(context, text, project);
    if (run) return run;
    throw new UserError(
      'NOT_FOUND',
      `${error.message}\nIf that folder holds one, \`conquestdb ingest ${text}\` stores it.`,
    );
  }
}
