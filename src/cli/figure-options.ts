import { extname } from 'node:path';
import type { Command, OptionValues } from 'commander';
import { badInput, UserError } from '../domain/errors.js';
import { argsFromOptions } from '../resolvers/analysis/parameter.js';
import type { RequestContext } from '../resolvers/context.js';
import { APPEARANCE, APPEARANCE_OPTIONS } from '../resolvers/files/appearance.js';
import type { Figure } from '../resolvers/files/figure.js';
import { addAnalysisOptions, flagOf, textsOf } from './analysis/options.js';

/** It also has the options of the appearance. */
export interface FigureFlags extends OptionValues {
  readonly output?: string;
  readonly format?: string;
}

export function addFigureOptions(command: Command): Command {
  command
    .option('-o, --output <file>', 'a file ending in .pdf, .svg, .png or .csv, a folder, or - for standard output')
    .option('--format <format>', 'pdf, svg, png or csv, where the ending does not tell (default: svg)', (text) =>
      text.toLowerCase(),
    );
  addAnalysisOptions(command.optionsGroup('Appearance:'), APPEARANCE_OPTIONS);
  return command.optionsGroup('Options:');
}

/** With no `output`, it goes into the current folder under its own name. */
export async function deliverFigure(context: RequestContext, figure: Figure, flags: FigureFlags): Promise<void> {
  const [{ FIGURE_FORMATS }, { deliverDownload }] = await Promise.all([
    import('../resolvers/files/figure.js'),
    import('./write-output.js'),
  ]);
  const { output = '.' } = flags;
  const wanted = flags.format ?? (extname(output).slice(1) || 'svg');
  const format = FIGURE_FORMATS.find((known) => known === wanted.toUpperCase());
  if (!format) throw badInput(`A figure is written as pdf, svg, png or csv, not "${wanted}".`);
  try {
    const appearance = argsFromOptions(APPEARANCE, textsOf(APPEARANCE_OPTIONS, flags));
    await deliverDownload(context, figure.download({ format, ...appearance }), output);
  } catch (error) {
    throw error instanceof UserError
      ? new UserError(error.code, APPEARANCE_OPTIONS.respell(error.message, flagOf))
      : error;
  }
}
