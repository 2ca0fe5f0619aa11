import { Command, type OptionValues } from 'commander';
import { badInput } from '../domain/errors.js';
import type { RequestContext } from '../resolvers/context.js';
import type { Download } from '../resolvers/files/download.js';
import type { Figure } from '../resolvers/files/figure.js';
import type { StoredRun } from '../store/runs/stored-run.js';
import { chosenRun, RUN_HELP } from './chosen-run.js';
import { databaseCommand, withContext, type DatabaseOptions } from './database.js';
import { formatTable } from './terminal/table.js';

/** The flags of every output. `format` is in lower case; where it is missing, the ending of `output` may tell. */
export interface OutputFlags extends DatabaseOptions {
  readonly project?: string;
  readonly output?: string;
  readonly format?: string;
}

/** One WHAT of `plot RUN WHAT` or `export RUN WHAT`. */
export interface RunOutput<T, Flags = OptionValues> {
  readonly name: string;
  readonly description: string;
  /** Adds its own options. */
  options?(command: Command): void;
  make(context: RequestContext, run: StoredRun, flags: Flags & OutputFlags): Promise<T>;
}

export interface Outputs {
  readonly plots?: readonly RunOutput<Figure>[];
  readonly exports?: readonly RunOutput<Download>[];
}

export interface OutputCommand<T, Flags> {
  readonly name: string;
  readonly description: string;
  /** The WHAT that is meant when none is given. */
  readonly usual?: string;
  options(command: Command): Command;
  outputs(): Promise<readonly RunOutput<T>[]>;
  deliver(context: RequestContext, made: T, flags: Flags & OutputFlags): Promise<void>;
}

/** Adds a command whose options depend on its WHAT, and so are parsed in a second pass. */
export function addOutputCommand<T, Flags>(program: Command, spec: OutputCommand<T, Flags>): void {
  const declare = (parent: Command): Command =>
    spec.options(
      databaseCommand(parent, spec.name)
        .description(spec.description)
        .option('--project <name>', 'where several projects have that name'),
    );

  declare(program)
    .usage(`RUN ${spec.usual ? '[WHAT]' : 'WHAT'} [options]`)
    .helpOption(false)
    .allowUnknownOption()
    .argument('[words...]')
    .action(async (words: string[], common: OptionValues) => {
      const outputs = await spec.outputs();
      const isHelp = words.includes('--help') || words.includes('-h');
      const named = words.slice(isHelp ? 0 : 1, 2).filter((word) => !word.startsWith('-'));
      const what = named.at(-1) ?? (isHelp ? undefined : spec.usual);
      const output = outputs.find(({ name }) => name === what);
      const list = formatTable(
        null,
        outputs.map(({ name, description }) => [`  ${name}`, description]),
      );
      const command = declare(new Command('conquestdb').exitOverride())
        .usage(`RUN ${output?.name ?? 'WHAT'} [options]`)
        .argument('<run>', RUN_HELP)
        .argument('[what]', `what to ${spec.name}${spec.usual ? ` (default: ${spec.usual})` : ''}`);
      if (!output) {
        if (isHelp)
          command
            .addHelpText(
              'after',
              `\nWHAT is one of these. \`conquestdb ${spec.name} WHAT --help\` lists its options.\n${list}`,
            )
            .help();
        throw badInput(
          `${what ? `"${what}" is nothing to ${spec.name}` : `Say what to ${spec.name}`}. After the run's name comes one of:\n${list}`,
        );
      }
      output.options?.(command.description(output.description));
      const flags = { ...command.parse(words, { from: 'user' }).opts(), ...common } as Flags & OutputFlags;
      await withContext(flags, async (context) => {
        const run = await chosenRun(context, command.args[0], flags.project);
        await spec.deliver(context, await output.make(context, run, flags), flags);
      });
    });
}
