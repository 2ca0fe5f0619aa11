import type { Command } from 'commander';
import { badInput } from '../../domain/errors.js';
import { ask } from '../ask.js';
import { addOutputCommand, type WhatCommand } from '../run-output.js';
import { formatRunSummary, RUN_SUMMARY_QUERY, type RunSummary } from '../terminal/run-summary.js';

const SUMMARY: WhatCommand = {
  name: 'summary',
  summary: 'Its main results, settings and diagnostics. This is shown if no WHAT is given.',
  description: "One run's main results, settings and diagnostics.",
  options() {},
  async perform(context, { id }, { json, output, table }) {
    if ((output ?? table) !== undefined)
      throw badInput('--output and --table go with a WHAT. `conquestdb show --help` lists them.');
    const { run } = await ask<{ run: RunSummary }>(context, RUN_SUMMARY_QUERY, { id });
    console.log(json ? JSON.stringify(run, null, 2) : formatRunSummary(run));
  },
};

export function registerShow(program: Command): void {
  addOutputCommand(program, {
    name: 'show',
    description: "print a run's summary, or the numbers of one of its analyses",
    usual: () => SUMMARY.name,
    options: (command) =>
      command
        .option('--json', 'print JSON, in eV and Å')
        .option('-o, --output <file>', 'write a .csv or .json file, or CSV to standard output for -')
        .option('--table <name>', 'the table to print, if there are several; "values" has the single values'),
    outputs: async () => [SUMMARY, ...(await import('../analysis/outputs.js')).whatsOf('show')],
  });
}
