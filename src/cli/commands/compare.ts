import type { Command } from 'commander';
import { badInput, UserError } from '../../domain/errors.js';
import type { AnalysisCommand } from '../../resolvers/analysis/commands.js';
import type { ComparedRuns } from '../../resolvers/comparison/compared-runs.js';
import type { RequestContext } from '../../resolvers/context.js';
import { chosenRun } from '../chosen-run.js';
import { databaseCommand, withContext, type DatabaseOptions } from '../database.js';
import { addFigureOptions, type FigureFlags } from '../figure-options.js';
import { addSpeciesMapOption } from '../folders/species-option.js';
import { addRunFilterOptions, runFilterOfFlags, type RunFilterFlags } from '../run-filter-options.js';
import { LATE_OPTIONS } from '../run-output.js';

type CompareFlags = DatabaseOptions & RunFilterFlags & FigureFlags & { readonly json?: boolean };

async function chooseRuns(context: RequestContext, names: string[], flags: CompareFlags): Promise<ComparedRuns> {
  const { project, ...conditions } = runFilterOfFlags(flags);
  const isFiltered = Object.values(conditions).some((value) => value !== undefined);
  if (names.length > 0 && isFiltered) throw badInput('Choose the runs by name or by filter, not both.');
  if (names.length > 0) return (await import('../comparison/chosen-runs.js')).chosenRuns(context, names, flags.project);
  if (!isFiltered && project === undefined)
    throw badInput('Name the runs or their folder, or choose them with a filter such as --tag or --formula.');
  const { filteredRuns } = await import('../comparison/chosen-runs.js');
  const chosen = await filteredRuns(context, { project, ...conditions });
  if (chosen.runs.length === 0) throw new UserError('NOT_FOUND', 'No run matches. `conquestdb list` shows them all.');
  return chosen;
}

export function registerCompare(program: Command): void {
  const command = databaseCommand(program, 'compare')
    .description('compare runs in a table, a fit or one figure')
    .argument(
      '[runs...]',
      'folders of runs, archives, or stored runs by name or id; you can also choose runs with the filters',
    );
  addSpeciesMapOption(command);
  addFigureOptions(command)
    .option('--json', 'print JSON, in eV and Å')
    .option('--table <name>', 'the table to print, if there are several; "values" has the single values');
  addRunFilterOptions(command.optionsGroup('Filters:'));

  // The analyses are loaded only when this command is the one that was given.
  const load = (): Promise<typeof import('../comparison/options.js')> => import('../comparison/options.js');
  LATE_OPTIONS.set(command, async (words) => (await load()).addComparisonOptions(command, words));
  let analysis: AnalysisCommand;
  program.hook('preSubcommand', async ({ args }, given) => {
    if (given === command) analysis = (await load()).chooseComparison(command, args);
  });
  command.action(async (names: string[], flags: CompareFlags) => {
    const { deliverAnalysis } = await import('../analysis/deliver.js');
    const verb = analysis.variants[0].download ? 'export' : 'compare';
    await withContext(flags, async (context) => {
      context.findRun = (text) => chosenRun(context, text, flags.project);
      const chosen = await chooseRuns(context, names, flags);
      if (analysis.name === 'overview' && !flags.json && flags.output === undefined)
        await (await import('../comparison/offer-studies.js')).offerStudies(chosen, context);
      await deliverAnalysis(verb, analysis, chosen, flags, context);
    });
  });
}
