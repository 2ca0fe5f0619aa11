import { extname } from 'node:path';
import type { Command } from 'commander';
import { badInput } from '../domain/errors.js';
import type { RequestContext } from '../resolvers/context.js';
import type { Figure } from '../resolvers/files/figure.js';
import { wholeNumber } from './options.js';

export interface FigureFlags {
  readonly output?: string;
  readonly format?: string;
  readonly width?: number;
  readonly height?: number;
  readonly title?: string;
}

export function addFigureOptions(command: Command): Command {
  return command
    .option('-o, --output <file>', 'a file ending in .svg, .png or .csv, a folder, or - for standard output')
    .option('--format <format>', 'svg, png or csv, where the ending does not tell (default: svg)', (text) =>
      text.toLowerCase(),
    )
    .option('--width <pixels>', 'at 96 to the inch; a PNG has three times as many', wholeNumber(200, 4000))
    .option('--height <pixels>', 'of the whole figure', wholeNumber(150, 4000))
    .option('--title <text>', "in place of the figure's own; '' for none");
}

/** With no `output`, it goes into the current folder under its own name. */
export async function deliverFigure(context: RequestContext, figure: Figure, flags: FigureFlags): Promise<void> {
  const [{ FIGURE_FORMATS }, { deliverDownload }] = await Promise.all([
    import('../resolvers/files/figure.js'),
    import('./write-output.js'),
  ]);
  const { output = '.', width, height, title } = flags;
  const wanted = flags.format ?? (extname(output).slice(1) || 'svg');
  const format = FIGURE_FORMATS.find((known) => known === wanted.toUpperCase());
  if (!format) throw badInput(`A figure is written as svg, png or csv, not "${wanted}".`);
  await deliverDownload(context, figure.download({ format, width, height, title }), output);
}
