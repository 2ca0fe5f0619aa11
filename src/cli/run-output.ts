import type { Command, OptionValues } from 'commander';
import { badInput } from '../domain/errors.js';
import type { RequestContext } from '../resolvers/context.js';
import type { StoredRun } from '../store/runs/stored-run.js';
import { chosenRun, RUN_HELP } from './chosen-run.js';
import { databaseCommand, withContext, type DatabaseOptions } from './database.js';
import { addSpeciesMapOption } from './folders/species-option.js';
import { StrictCommand } from './strict-command.js';
import { formatTable } from './terminal/table.js';

/** The flags of every output. `format` is in lower case; where it is missing, the ending of `output` may tell. */
export interface OutputFlags extends DatabaseOptions {
  readonly project?: string;
  readonly output?: string;
  readonly format?: string;
}

/** One WHAT of `show`, `plot` or `export`. */
export interface WhatCommand {
  readonly name: string;
  /** For the list of all WHATs. */
  readonly summary: string;
  readonly description: string;
  /** Adds its own options. */
  options(command: Command): void;
  perform(context: RequestContext, run: StoredRun, flags: OptionValues & OutputFlags): Promise<void>;
}

export interface OutputCommand {
  readonly name: string;
  readonly description: string;
  /** The WHAT that is meant when none is given. */
  readonly usual?: (flags: OutputFlags) => string;
  options(command: Command): Command;
  outputs(): Promise<readonly WhatCommand[]>;
}

/** For shell completion. */
export const WHATS_OF = new WeakMap<Command, { readonly usual?: string; all(): Promise<readonly WhatCommand[]> }>();

/** For shell completion too: adds the options of a command that depend on the words given to it. */
export const LATE_OPTIONS = new WeakMap<Command, (words: readonly string[]) => Promise<unknown>>();

/** The word that stands where WHAT would. An option before RUN may have a value, so there only a known name counts. */
function whatIn(words: readonly string[], names: readonly string[]): string | undefined {
  if (words[0]?.startsWith('-')) return words.slice(2).find((word) => names.includes(word));
  return words[1]?.startsWith('-') ? undefined : words[1];
}

/** Adds a command whose options depend on its WHAT, and so are parsed in a second pass. */
export function addOutputCommand(program: Command, spec: OutputCommand): void {
  const declare = (parent: Command, what = spec.usual ? '[WHAT]' : 'WHAT'): Command =>
    spec.options(
      databaseCommand(parent, spec.name)
        .usage(`RUN ${what} [options]`)
        .description(spec.description)
        .option('--project <name>', 'the project of the run, if several projects have a run with that name'),
    );
  const secondPass = (what?: string): Command =>
    declare(new StrictCommand('conquestdb').exitOverride(), what)
      .argument('<run>', RUN_HELP)
      .argument('[what]', `what to ${spec.name}`);

  const firstPass = declare(program);
  WHATS_OF.set(firstPass, { usual: spec.usual?.({}), all: () => spec.outputs() });
  firstPass
    .helpOption(false)
    .allowUnknownOption()
    .argument('[words...]')
    .action(async (words: string[], common: OptionValues) => {
      const outputs = await spec.outputs();
      const names = outputs.map(({ name }) => name);
      const isHelp = words.includes('--help') || words.includes('-h');
      const given = whatIn(words, names);
      const what = given ?? (isHelp ? words[0] : spec.usual?.(common));
      const output = outputs.find(({ name }) => name === what);
      if (!output) {
        const list = formatTable(
          null,
          outputs.map(({ name, summary }) => [`  ${name}`, summary]),
        );
        const choices = `WHAT is one of these. \`conquestdb ${spec.name} WHAT --help\` lists its options.\n${list}`;
        if (isHelp) secondPass().addHelpText('after', `\n${choices}`).help();
        if (names.includes(words[0])) throw badInput(`The run comes first: conquestdb ${spec.name} RUN ${words[0]}`);
        throw badInput(`${what ? `"${what}" is nothing to ${spec.name}` : `Give RUN and WHAT`}. ${choices}`);
      }
      const command = secondPass(output.name).description(output.description);
      output.options(command);
      addSpeciesMapOption(command);
      const flags = { ...command.parse(words, { from: 'user' }).opts(), ...common } as OptionValues & OutputFlags;
      if (command.args[1] !== given) throw badInput('Give RUN and WHAT first, and the options after them.');
      await withContext(flags, async (context) => {
        context.findRun = (text) => chosenRun(context, text, flags.project);
        await output.perform(context, await context.findRun(command.args[0]), flags);
      });
    });
}
