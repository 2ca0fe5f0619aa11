import type { Command } from 'commander';
import { addFigureOptions, deliverFigure } from '../figure-options.js';
import { addOutputCommand, whatOfOutput } from '../run-output.js';

export function registerPlot(program: Command): void {
  addOutputCommand(program, {
    name: 'plot',
    description: "draw one of a run's results as SVG or PNG, or list it as CSV",
    options: addFigureOptions,
    outputs: async () => [
      ...(await import('../outputs/index.js')).PLOTS.map((each) => whatOfOutput(each, deliverFigure)),
      ...(await import('../analysis/outputs.js')).whatsOf('plot'),
    ],
  });
}
