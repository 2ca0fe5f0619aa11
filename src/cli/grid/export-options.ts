import { InvalidArgumentError, type Command } from 'commander';
import type { Shape } from '../../domain/grid/geometry.js';
import { wholeNumber } from '../options.js';

export interface GridExportFlags {
  readonly repeats?: Shape;
  readonly stride?: Shape;
}

function perAxis(text: string): Shape {
  const counts = text.split(/[,x]/).map(wholeNumber(1, 10_000));
  if (counts.length !== 1 && counts.length !== 3)
    throw new InvalidArgumentError('Give one number, or three like 2,2,1.');
  return [counts[0], counts[1] ?? counts[0], counts[2] ?? counts[0]];
}

export function addGridExportOptions(command: Command): Command {
  return command
    .option('--repeats <a,b,c>', 'cells along each axis', perAxis)
    .option('--stride <a,b,c>', 'keep every n-th point along each axis', perAxis);
}
