import { realpathSync, statSync } from 'node:fs';
import { badInput, UserError } from '../domain/errors.js';
import type { RequestContext } from '../resolvers/context.js';
import type { RunFilter } from '../store/runs/run-filter.js';
import type { StoredRun } from '../store/runs/stored-run.js';
import { emptinessOf } from './database.js';

export const RUN_HELP = 'its name, the end of its name, its id, or the folder that it was ingested from';

const LISTED = 8;

function listOf(runs: readonly StoredRun[]): string {
  return runs.map((run) => `\n  ${run.name} (project ${run.project})`).join('');
}

/** The run that a person means. A name comes before a folder, so `.` is the run that one is standing in. */
export async function chosenRun(context: RequestContext, text: string, project?: string): Promise<StoredRun> {
  const byId = await context.catalogue.run(text);
  if (byId) return byId;
  const find = async (filter: RunFilter): Promise<StoredRun[]> =>
    (await context.findRuns({ project, ...filter }, { first: LISTED })).runs;
  const name = text.replace(/^\.\/|\/+$/g, '');
  const filters: RunFilter[] = [{ name }, { nameEnding: `/${name}` }];
  for (const filter of [...filters, ...filters.map((each) => ({ ...each, withEarlierVersions: true }))]) {
    const runs = await find(filter);
    if (runs.length === 1) return runs[0];
    if (runs.length === 0) continue;
    const count = await context.countRuns({ project, ...filter });
    throw badInput(`${count} runs are called "${name}". Give the full name, or --project:${listOf(runs)}`);
  }

  const isFolder = isDirectory(text);
  const there = isFolder ? await find({ source: realpathSync(text) }) : [];
  if (there.length === 1) return there[0];
  if (there.length > 1)
    throw badInput(`That folder is in the projects ${there.map((run) => run.project).join(', ')}. Give --project.`);

  const similar = await find({ search: name });
  const hint = similar.length > 0 ? `Perhaps:${listOf(similar)}` : '`conquestdb list` shows them all.';
  const toStore = isFolder ? `\nIf that folder holds one, \`conquestdb ingest ${text}\` stores it.` : '';
  throw new UserError(
    'NOT_FOUND',
    (await emptinessOf(context)) ?? `There is no run called "${name}". ${hint}${toStore}`,
  );
}

function isDirectory(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}
