import { existsSync } from 'node:fs';
import { badInput, UserError } from '../domain/errors.js';
import type { RequestContext } from '../resolvers/context.js';
import type { RunFilter } from '../store/runs/run-filter.js';
import type { StoredRun } from '../store/runs/stored-run.js';
import { emptinessOf } from './database.js';
import type { CommandContext } from './folders/command-context.js';

export const RUN_HELP =
  "a run's folder (like .), an archive, a structure or grid file; or a stored run's name, the end of its name, or its id";

export const STORED_RUN_HELP = 'its name, the end of its name, its id, or the folder that it was ingested from';

const LISTED = 8;

function listOf(runs: readonly StoredRun[]): string {
  return runs.map((run) => `\n  ${run.name} (project ${run.project})`).join('');
}

/** `.`, `./si`, `../si`, `si/` and `/data/si` are paths before they are names. */
export function isWrittenAsPath(text: string): boolean {
  return /^\.{0,2}\/|^\.{1,2}$|\/$/.test(text);
}

export function nameIn(text: string): string {
  return text.replace(/^\.\/|\/+$/g, '');
}

async function storedRun(context: CommandContext, text: string, project?: string): Promise<StoredRun | null> {
  if (!context.options.hasDatabase) return null;
  const byId = context.catalogue.folders.has(text) ? null : await context.catalogue.run(text);
  if (byId) return byId;
  const name = nameIn(text);
  const filters: RunFilter[] = [{ name }, { nameEnding: `/${name}` }];
  for (const filter of [...filters, ...filters.map((each) => ({ ...each, withEarlierVersions: true }))]) {
    const { runs } = await context.findRuns({ project, ...filter }, { first: LISTED });
    if (runs.length === 1) return runs[0];
    if (runs.length === 0) continue;
    const count = await context.countRuns({ project, ...filter });
    throw badInput(`${count} runs are called "${name}". Give the full name, or --project:${listOf(runs)}`);
  }
  return null;
}

/** The stored run of that name or id, with a warning if the user may expect other numbers. */
export async function namedRun(context: CommandContext, text: string, project?: string): Promise<StoredRun | null> {
  const run = await storedRun(context, text, project);
  if (!run) return null;
  const { sourceOf, warnIfChanged } = await import('./folders/runs-at-path.js');
  await warnIfChanged(context, [run]);
  if (
    !isWrittenAsPath(text) &&
    existsSync(text) &&
    !(await context.countRuns({ ids: [run.id], source: sourceOf(text) }))
  )
    context.tell(
      'note',
      `This is the stored run ${run.name}, which came from elsewhere. For the ${text} here, write ./${text}.`,
    );
  return run;
}

function whatIsAt(text: string): string {
  return existsSync(text)
    ? `There is no CONQUEST run in "${text}" or below it.`
    : `There is no folder or file "${text}".`;
}

export async function noSuchRun(
  context: CommandContext,
  text: string,
  project?: string,
  onDisk = whatIsAt(text),
): Promise<UserError> {
  const emptiness = await emptinessOf(context);
  if (emptiness) return new UserError('NOT_FOUND', `${emptiness}\n${onDisk}`);
  const name = nameIn(text);
  const { runs } = await context.findRuns({ project, search: name }, { first: LISTED });
  const hint = runs.length > 0 ? `Perhaps:${listOf(runs)}` : '`conquestdb list` shows them all.';
  return new UserError(
    'NOT_FOUND',
    `There is no run called "${name}". ${hint}${existsSync(text) ? `\n${onDisk}` : ''}`,
  );
}

async function runAtPath(context: CommandContext, text: string, project?: string): Promise<StoredRun | null> {
  const { pathOf, placesAt, runAt } = await import('./folders/runs-at-path.js');
  const places = await placesAt(context, text, project, true);
  if (places.length <= 1) return places.length === 1 ? runAt(context, places[0]) : null;
  const list = places.slice(0, LISTED).map((place) => `\n  ${pathOf(place)}`);
  throw badInput(
    `"${text}" holds ${places.length} runs. Name one, or give it to \`conquestdb compare\`:${list.join('')}`,
  );
}

/** The run that a person means. `request` has to come from `withContext`. */
export async function chosenRun(request: RequestContext, text: string, project?: string): Promise<StoredRun> {
  if (text === '') throw badInput('Name a run. `.` is the folder that you are in.');
  const context = request as CommandContext;
  for (const find of isWrittenAsPath(text) ? [runAtPath, namedRun] : [namedRun, runAtPath]) {
    const run = await find(context, text, project);
    if (run) return run;
  }
  throw await noSuchRun(context, text, project);
}

/** For a command that changes or copies what is stored. A folder stands for the run that was ingested from it. */
export async function chosenStoredRun(request: RequestContext, text: string, project?: string): Promise<StoredRun> {
  const context = request as CommandContext;
  const { sourceOf } = await import('./folders/runs-at-path.js');
  const there = text ? (await context.findRuns({ project, source: sourceOf(text) }, { first: LISTED })).runs : [];
  const named = isWrittenAsPath(text) && there.length > 0 ? null : await storedRun(context, text, project);
  if (named || there.length === 1) return named ?? there[0];
  if (there.length > 1)
    throw badInput(`That folder is in the projects ${there.map((run) => run.project).join(', ')}. Give --project.`);
  throw await noSuchRun(context, text, project, `If "${text}" is a run's folder, \`conquestdb ingest\` stores it.`);
}
