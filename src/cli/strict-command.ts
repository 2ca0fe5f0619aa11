import { isDeepStrictEqual } from 'node:util';
import { Command, InvalidArgumentError, type Option } from 'commander';
import { UserError } from '../domain/errors.js';
import { choicesOf, withChoices } from '../formats/text/option-values.js';

/**
 * Refuses a second value of an option that would replace the first. An option whose parser adds to the earlier value
 * may be repeated. Subcommands are of this class too.
 */
export class StrictCommand extends Command {
  /** How each value was given on the command line, by attribute, which `--x` and `--no-x` share. */
  readonly #given = new Map<string, { readonly words: string; readonly value: unknown }>();

  override createCommand(name?: string): Command {
    return new StrictCommand(name);
  }

  override addOption(option: Option): this {
    const [parse, choices] = [option.parseArg?.bind(option), choicesOf(option.parseArg)];
    // Commander puts the option and its value before the message.
    if (parse) {
      option.argParser((text, earlier) => {
        try {
          return parse(text, earlier);
        } catch (error) {
          throw error instanceof UserError ? new InvalidArgumentError(error.message) : error;
        }
      });
      withChoices(option.parseArg!, choices);
    }
    super.addOption(option);
    // Commander's own listener has stored the new value by the time that this one is called.
    return this.on(`option:${option.name()}`, (text?: string | null) => {
      const name = option.attributeName();
      const [earlier, value] = [this.#given.get(name), this.getOptionValue(name) as unknown];
      const words = [option.long, text].filter((word) => word != null).join(' ');
      this.#given.set(name, { words, value });
      if (!earlier || isDeepStrictEqual(earlier.value, value)) return;
      const alone = text != null && option.parseArg ? option.parseArg<unknown>(text, undefined) : value;
      if (!option.variadic && isDeepStrictEqual(alone, value))
        this.error(`error: '${earlier.words}' and '${words}' cannot both count. Give the option once.`);
    });
  }
}
