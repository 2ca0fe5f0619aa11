import type { Command } from 'commander';
import type { Shape } from '../../domain/grid/geometry.js';
import { perAxis } from '../options.js';

export interface GridExportFlags {
  readonly repeats?: Shape;
  readonly stride?: Shape;
}

export function addGridExportOptions(command: Command): Command {
  return command
    .option('--repeats <a,b,c>', 'cells along each axis', perAxis)
    .option('--stride <a,b,c>', 'keep every n-th point along each axis', perAxis);
}
