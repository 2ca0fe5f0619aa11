import { extname } from 'node:path';
import type { Command } from 'commander';
import { badInput, UserError } from '../../domain/errors.js';
import type { ComparedRuns } from '../../resolvers/comparison/compared-runs.js';
import type { RequestContext } from '../../resolvers/context.js';
import { databaseCommand, withContext, type DatabaseOptions } from '../database.js';
import { addFigureOptions, deliverFigure, type FigureFlags } from '../figure-options.js';
import { addSpeciesMapOption } from '../folders/species-option.js';
import { addRunFilterOptions, runFilterOfFlags, type RunFilterFlags } from '../run-filter-options.js';
import { addViewOptions, checkViewFlags, type ViewFlags } from '../comparison/options.js';
import type { View } from '../comparison/views.js';
import { printable } from '../terminal/printable.js';

type CompareFlags = DatabaseOptions & RunFilterFlags & FigureFlags & ViewFlags;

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

async function writeView(context: RequestContext, { figure, csv }: View, flags: FigureFlags): Promise<void> {
  if (figure) return deliverFigure(context, figure, flags);
  const { output = '.', format = extname(output).slice(1) || 'csv' } = flags;
  if (!csv) throw badInput('A reaction energy is only printed, so leave out --output and --format.');
  if (format.toLowerCase() !== 'csv') throw badInput(`A table is written as csv, not "${format}".`);
  const { deliverDownload } = await import('../write-output.js');
  await deliverDownload(context, csv, output);
}

async function compare(context: RequestContext, names: string[], flags: CompareFlags): Promise<void> {
  const { viewOf } = await import('../comparison/views.js');
  const view = await viewOf(context, await chooseRuns(context, names, flags), flags);
  const isWritten = !view.text || flags.output !== undefined || flags.format !== undefined;
  if (isWritten) await writeView(context, view, flags);
  if (view.text && flags.output !== '-') console.log(view.text);
  const told = (isWritten && (view.figure ?? view.csv)?.notes) || [];
  for (const { severity, message } of view.warnings)
    if (!told.includes(message)) console.error(`${severity === 'INFO' ? 'note' : 'warning'}: ${printable(message)}`);
}

export function registerCompare(program: Command): void {
  const command = databaseCommand(program, 'compare')
    .description('set runs side by side, or fit, subtract or overlay them')
    .argument(
      '[runs...]',
      'folders of runs, archives, or stored runs by name or id; else choose them with the filters',
    );
  addSpeciesMapOption(command);
  addFigureOptions(command);
  addRunFilterOptions(command.optionsGroup('Filters:'));
  addViewOptions(command).action((names: string[], flags: CompareFlags) => {
    checkViewFlags(flags);
    return withContext(flags, (context) => compare(context, names, flags));
  });
}
