import { Argument, type Command } from 'commander';
import { COMPLETION_SCRIPTS } from '../completion/scripts.js';

export function registerCompletion(program: Command): void {
  program
    .command('completion')
    .description('print the script with which a shell completes commands, options and runs')
    .addArgument(
      new Argument('<shell>', 'as in: source <(conquestdb completion bash)').choices(Object.keys(COMPLETION_SCRIPTS)),
    )
    .action((shell: string) => console.log(COMPLETION_SCRIPTS[shell]));

  program
    .command('complete-words', { hidden: true })
    .argument('[words...]')
    .action(async (typed: string[]) => {
      const { words, files } = await (await import('../completion/complete.js')).complete(program, typed);
      console.log([files ? 'files' : 'words', ...words].join('\n'));
    });
}
