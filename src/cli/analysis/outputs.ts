import { AnalysisCommand, type Verb } from '../../resolvers/analysis/commands.js';
import type { WhatCommand } from '../run-output.js';
import { deliverAnalysis } from './deliver.js';
import { addAnalysisOptions, flagOf } from './options.js';

/** The WHATs of `show`, `plot` or `export`. */
export function whatsOf(verb: Verb): WhatCommand[] {
  return AnalysisCommand.all(verb, 'run').map((command) => ({
    name: command.name,
    summary: command.respell(command.summary, flagOf),
    description: command.variants.map(({ help }) => command.respell(help, flagOf)).join('\nOr: '),
    options: (target) => addAnalysisOptions(target, command),
    perform: (context, run, flags) => deliverAnalysis(verb, command, { runs: [run] }, flags, context),
  }));
}
