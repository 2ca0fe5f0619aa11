import { extname } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { CONVERGENCE_LIMITS } from '../../domain/comparison/convergence.js';
import { EOS_MODELS } from '../../domain/comparison/eos-models.js';
import { badInput, UserError } from '../../domain/errors.js';
import { numericValue } from '../../domain/run/parameters.js';
import { ComparedRuns } from '../../resolvers/comparison/compared-runs.js';
import { runsCalled } from '../../resolvers/comparison/named-runs.js';
import type { RequestContext } from '../../resolvers/context.js';
import { databaseCommand, withContext, type DatabaseOptions } from '../database.js';
import { addFigureOptions, deliverFigure, type FigureFlags } from '../figure-options.js';
import { collectChoices } from '../options.js';
import { addRunFilterOptions, runFilterOfFlags, type RunFilterFlags } from '../run-filter-options.js';
import type { View, ViewFlags } from '../terminal/comparison-views.js';
import { printable } from '../terminal/printable.js';

type CompareFlags = DatabaseOptions & RunFilterFlags & FigureFlags & ViewFlags;

function oneOf<T extends string>(choices: readonly T[]): (text: string) => T {
  return (text) => {
    const [choice, ...more] = collectChoices(choices)(text);
    if (more.length > 0) throw new InvalidArgumentError('Give only one.');
    return choice;
  };
}

/** A number, or a fraction like `1/3`. */
function parseNumber(text: string): number {
  const [above, below = 1, ...more] = text.split('/').map(numericValue);
  if (above === null || !below || more.length > 0) throw new InvalidArgumentError(`"${text}" is not a number.`);
  return above / below;
}

/** Each replaces the table, so only one may be given. */
function viewOptions(): Option[] {
  const options = [
    new Option('--eos', 'fit an equation of state'),
    new Option('--convergence <key>', 'show how the energy converges in a parameter, or in kMesh'),
    new Option('--reaction <coefficients>', 'one for each run, negative for reactants, like -1,-1/2,1').argParser(
      (text) => text.split(',').map(parseNumber),
    ),
    new Option('--displacements', "measure how the atoms move from the first run's final structure to the second's"),
  ];
  const names = options.map((option) => option.attributeName());
  return options.map((option) => option.conflicts(names.filter((name) => name !== option.attributeName())));
}

async function chooseRuns(context: RequestContext, names: string[], flags: CompareFlags): Promise<ComparedRuns> {
  const { project, ...conditions } = runFilterOfFlags(flags);
  const isFiltered = Object.values(conditions).some((value) => value !== undefined);
  if (names.length > 0 && isFiltered) throw badInput('Choose the runs by name or by filter, not both.');
  if (names.length > 0) return runsCalled(context, names, flags.project);
  if (!isFiltered && project === undefined)
    throw badInput('Name the runs or their folder, or choose them with a filter such as --tag or --formula.');
  const chosen = await ComparedRuns.matching(context, { project, ...conditions });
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
  const { viewOf } = await import('../terminal/comparison-views.js');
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
    .argument('[runs...]', 'names, ends of names, ids, or folders of runs; else choose them with the filters');
  for (const option of viewOptions()) command.addOption(option);
  command
    .option('--model <form>', 'for --eos: birch-murnaghan (the default), murnaghan or vinet', oneOf(EOS_MODELS))
    .option('--tolerance <eV>', 'for --convergence: for an atom (default: 0.001)', parseNumber)
    .option('--towards <end>', 'for --convergence: highest (the default) or lowest', oneOf(CONVERGENCE_LIMITS))
    .option('--remove-drift', 'for --displacements: take out a shift of all the atoms');
  addRunFilterOptions(addFigureOptions(command)).action((names: string[], flags: CompareFlags) =>
    withContext(flags, (context) => compare(context, names, flags)),
  );
}
