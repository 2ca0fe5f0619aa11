import type { Command } from 'commander';
import { addFigureOptions } from '../figure-options.js';
import { addOutputCommand } from '../run-output.js';

export function registerPlot(program: Command): void {
  addOutputCommand(program, {
    name: 'plot',
    description: "draw one of a run's results as PDF, SVG or PNG, or list it as CSV",
    options: addFigureOptions,
    outputs: async () => (await import('../analysis/outputs.js')).whatsOf('plot'),
  });
}
