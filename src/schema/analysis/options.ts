// The options of analyses and of figures as text, for a client that builds a form from them.

import { badInput, UserError } from '../../domain/errors.js';
import { withStarts, type OptionSet, type Spelling } from '../../resolvers/analysis/commands.js';
import { argsFromOptions, type TextOption } from '../../resolvers/analysis/parameter.js';
import { APPEARANCE, APPEARANCE_OPTIONS } from '../../resolvers/files/appearance.js';
import { Figure } from '../../resolvers/files/figure.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import { builder } from '../builder.js';
import { FigureType } from '../figure.js';

export const byLabel: Spelling = ({ label }) => `"${label}"`;

interface OfferedOption {
  readonly runs: readonly StoredRun[];
  readonly command: OptionSet;
  readonly option: TextOption;
}

export const OptionType = builder.objectRef<OfferedOption>('AnalysisOption').implement({
  description: 'One option of an analysis. It takes the same text as on the command line.',
  fields: (t) => ({
    name: t.string({ description: 'In camel case: `maxLag` is `--max-lag`.', resolve: ({ option }) => option.name }),
    label: t.string({ description: 'For a form.', resolve: ({ option }) => option.label }),
    help: t.string({
      description: 'What it does.',
      resolve: ({ command, option }) => command.respell(option.help, byLabel),
    }),
    placeholder: t.string({
      nullable: true,
      description: 'The form of its value. Null for a switch, which takes `true` or `false`.',
      resolve: ({ option }) => option.placeholder,
    }),
    unit: t.string({ nullable: true, description: 'Of its value.', resolve: ({ option }) => option.unit || null }),
    default: t.string({
      nullable: true,
      description: 'The text that holds if none is given.',
      resolve: async ({ command, option, runs }, _, { conquest }) =>
        (option.start && (await withStarts(command.options, runs, {}, conquest))[option.name]?.[0]) ??
        option.defaultText,
    }),
    slider: t.floatList({
      nullable: true,
      description: 'The two ends of a slider that suits it.',
      resolve: ({ option }) => option.slider,
    }),
    choices: t.stringList({
      nullable: true,
      description: 'The only texts that it takes.',
      resolve: ({ option }) => option.choices,
    }),
    suggestions: t.stringList({
      description: 'Texts that suit the run.',
      resolve: async ({ option, runs }, _, { conquest }) => (await option.suggest?.(runs[0], conquest, runs)) ?? [],
    }),
    isRequired: t.boolean({
      description: 'Whether it has to be given.',
      resolve: ({ option }) => option.isRequired ?? false,
    }),
    isRepeatable: t.boolean({
      description: 'Whether it may be given several times.',
      resolve: ({ option }) => option.isRepeatable ?? false,
    }),
    isAdvanced: t.boolean({
      description: 'Whether a form may hide it at first.',
      resolve: ({ option }) => option.rank === 'advanced',
    }),
  }),
});

export const OptionValueInput = builder.inputType('OptionValue', {
  description: 'The value of one option, written as on the command line.',
  fields: (t) => ({
    name: t.string({ required: true, description: 'As `AnalysisOption` gives it.' }),
    value: t.string({ required: true, description: 'Like `2.5` or `1,3,5-8`.' }),
  }),
});

const OPTIONS = APPEARANCE_OPTIONS.options.filter(({ rank }) => rank !== 'alias');

builder.queryField('figureOptions', (t) =>
  t.field({
    type: [OptionType],
    description: 'The options that `Figure.styled` takes.',
    resolve: () => OPTIONS.map((option) => ({ command: APPEARANCE_OPTIONS, runs: [], option })),
  }),
);

builder.objectField(FigureType, 'styled', (t) =>
  t.field({
    type: FigureType,
    description:
      'With another appearance, written as on the command line. A program may prefer the arguments of `export`.',
    args: { options: t.arg({ type: [OptionValueInput] }) },
    resolve(figure, { options }) {
      if (!options?.length) return figure;
      const texts: Record<string, string[]> = {};
      for (const { name, value } of options) {
        if (!OPTIONS.some((option) => option.name === name)) throw badInput(`A figure has no option "${name}".`);
        (texts[name] ??= []).push(value);
      }
      try {
        return new Figure(figure.stem, figure.recipe, figure.notes, argsFromOptions(APPEARANCE, texts));
      } catch (error) {
        throw error instanceof UserError
          ? new UserError(error.code, APPEARANCE_OPTIONS.respell(error.message, byLabel))
          : error;
      }
    },
  }),
);
