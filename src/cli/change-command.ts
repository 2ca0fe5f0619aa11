import type { Command } from 'commander';
import type { RequestContext } from '../resolvers/context.js';
import type { RunChanges } from '../store/runs/change-runs.js';
import type { StoredRun } from '../store/runs/stored-run.js';
import { chosenStoredRun } from './chosen-run.js';
import { databaseCommand, withContext, type DatabaseOptions } from './database.js';
import { printable } from './terminal/printable.js';

export interface ChangeFlags extends DatabaseOptions {
  readonly project?: string;
}

/** Adds a command that changes stored runs. */
export function changeCommand(program: Command, name: string): Command {
  return databaseCommand(program, name).option(
    '--project <name>',
    'the project of the run, if several projects have a run with that name',
  );
}

/** Finds the named runs, lets `work` change them, and prints the lines that it gives. */
export function withChanges(
  names: readonly string[],
  flags: ChangeFlags,
  work: (changes: RunChanges, runs: StoredRun[], context: RequestContext) => Promise<readonly string[]>,
): Promise<void> {
  return withContext(flags, async (context) => {
    const { RunChanges } = await import('../store/runs/change-runs.js');
    const runs = new Map<string, StoredRun>();
    for (const name of names) {
      const run = await chosenStoredRun(context, name, flags.project);
      runs.set(run.id, run);
    }
    const changes = new RunChanges(context.services.store.database, context.access);
    for (const line of await work(changes, [...runs.values()], context)) console.log(printable(line));
  });
}

export const idsOf = (runs: readonly { readonly id: string }[]): string[] => runs.map(({ id }) => id);
