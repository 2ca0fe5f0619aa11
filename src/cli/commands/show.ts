import type { Command } from 'commander';
import { ask } from '../ask.js';
import { chosenRun, RUN_HELP } from '../chosen-run.js';
import { databaseCommand, withContext, type DatabaseOptions } from '../database.js';
import { formatRunSummary, RUN_SUMMARY_QUERY, type RunSummary } from '../terminal/run-summary.js';

interface ShowFlags extends DatabaseOptions {
  readonly project?: string;
  readonly json?: boolean;
}

export function registerShow(program: Command): void {
  databaseCommand(program, 'show')
    .description("show one run's results, settings and diagnostics")
    .argument('<run>', RUN_HELP)
    .option('--project <name>', 'where several projects have that name')
    .option('--json', 'print JSON, in eV and Å')
    .action((name: string, flags: ShowFlags) =>
      withContext(flags, async (context) => {
        const { id } = await chosenRun(context, name, flags.project);
        const { run } = await ask<{ run: RunSummary }>(context, RUN_SUMMARY_QUERY, { id });
        console.log(flags.json ? JSON.stringify(run, null, 2) : formatRunSummary(run));
      }),
    );
}
