// The flags of declared analyses.

import { Option, type Command, type OptionValues } from 'commander';
import { withChoices } from '../../formats/text/option-values.js';
import type { OptionSet, Spelling } from '../../resolvers/analysis/commands.js';
import { kebabCase, type OptionTexts, type TextOption } from '../../resolvers/analysis/parameter.js';

/** A switch that is on by default is turned off. */
export const flagOf: Spelling = ({ name, placeholder, defaultText }) =>
  `--${placeholder === null && defaultText === 'true' ? 'no-' : ''}${kebabCase(name)}`;

export function usageOf(option: TextOption): string {
  return option.placeholder === null ? flagOf(option) : `${flagOf(option)} <${option.placeholder}>`;
}

export function helpOf(command: OptionSet, option: TextOption): string {
  const { help, choices, defaultText, placeholder, unit, isRepeatable, isRequired } = option;
  const isOff = flagOf(option).startsWith('--no-');
  return [
    isOff && 'Turns this off:',
    command.respell(help, flagOf),
    unit && unit !== placeholder && `In ${unit}.`,
    choices && `From: ${choices.join(', ')}.`,
    isRepeatable && 'It may be repeated.',
    isRequired && 'Required.',
    placeholder !== null && defaultText !== undefined && `Default: ${defaultText}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** An option that the command has already, such as `--format`, serves the analysis too. */
export function addAnalysisOptions(target: Command, command: OptionSet): void {
  for (const option of command.options) {
    if (target.options.some((each) => each.attributeName() === option.name)) continue;
    const flag = new Option(usageOf(option), helpOf(command, option));
    // The text is kept, and parsed here only so that a fault is told before any file is read.
    const check = (text: string, earlier: unknown): string | string[] => {
      option.parse(text);
      return option.isRepeatable ? [...((earlier as string[] | undefined) ?? []), text] : text;
    };
    target.addOption(option.placeholder === null ? flag : flag.argParser(withChoices(check, option.choices)));
    // A switch with no default can be turned either way.
    if (option.placeholder === null && option.defaultText === undefined)
      target.option(`--no-${kebabCase(option.name)}`, 'Turns that off.');
    if (option.isArgument) {
      target.argument(`[${option.name}]`, option.help).action((_run, _what, text?: string) => {
        if (text !== undefined) target.setOptionValue(option.name, text);
      });
    }
  }
}

export function textsOf(command: OptionSet, flags: OptionValues): OptionTexts {
  const entries = command.options.flatMap(({ name, placeholder, defaultText }) => {
    const value = flags[name] as string | string[] | boolean | undefined;
    const isUnset = value === undefined || (placeholder === null && String(value) === defaultText);
    return isUnset ? [] : [[name, [value].flat().map(String)]];
  });
  return Object.fromEntries(entries) as OptionTexts;
}
