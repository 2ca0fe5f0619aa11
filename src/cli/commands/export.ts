import { extname } from 'node:path';
import type { Command } from 'commander';
import { addOutputCommand } from '../run-output.js';

export function registerExport(program: Command): void {
  addOutputCommand(program, {
    name: 'export',
    description: "write a run's structure, or another of its results, as a file",
    usual: ({ output = '', format }) =>
      /^(cube|npy)$/i.test(format ?? extname(output).slice(1)) ? 'density' : 'structure',
    options: (command) =>
      command
        .option('-o, --output <file>', 'a file, or a folder to put it in (default: standard output for text)')
        .option('--format <format>', 'the file format, if the ending of the file name does not give it', (text) =>
          text.toLowerCase(),
        ),
    outputs: async () => (await import('../analysis/outputs.js')).whatsOf('export'),
  });
}
