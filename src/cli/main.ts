#!/usr/bin/env node
import { CommanderError } from 'commander';
import { UserError } from '../domain/errors.js';
import { VERSION } from '../package.js';
import { COMMANDS } from './commands/index.js';
import { StrictCommand } from './strict-command.js';
import { printable } from './terminal/printable.js';
import { showProgress } from './terminal/progress.js';

const FIRST_STEPS = `
To begin:
  conquestdb start ~/calcs  store your runs, and serve them to a browser
  conquestdb plot --help    see what can be drawn`;

/** These wait for others, so a long time is no sign of work. */
const WAITING = ['serve', 'worker', 'completion'];

const program = new StrictCommand('conquestdb')
  .description('A database and GraphQL server for CONQUEST calculations.')
  .version(VERSION)
  .showSuggestionAfterError()
  .configureHelp({ subcommandTerm: (command) => `${command.name()} ${command.usage().replace(/ ?\[options\] ?/, '')}` })
  .addHelpText('after', FIRST_STEPS)
  .exitOverride();
for (const register of COMMANDS) register(program);
program.hook('preAction', (_, command) => {
  if (!WAITING.includes(command.name())) showProgress('Working…');
});

const given = process.argv.slice(2);
// `plot` and `export` build their help only when they are called.
const asksForHelp = given[0] === 'help' && program.commands.some((command) => command.name() === given[1]);
const words = asksForHelp ? [...given.slice(1), '--help'] : given;

// A reader such as `head` that has seen enough is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});

try {
  await program.parseAsync(words, { from: 'user' });
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else if (error instanceof UserError) {
    console.error(`conquestdb: ${error.message.split('\n').map(printable).join('\n')}`);
    process.exitCode = error.code === 'BAD_INPUT' ? 2 : 1;
  } else throw error;
}
