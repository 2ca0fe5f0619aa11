// Analyses as the command line and the dashboard ask for them: by a name, with options as text.

import type { ComparisonWarning } from '../../domain/comparison/warning.js';
import { badInput, UserError } from '../../domain/errors.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import '../analyses.js';
import type { RequestContext } from '../context.js';
import type { Download } from '../files/download.js';
import type { Figure } from '../files/figure.js';
import { ANALYSES, type Analysis, type Outcome, type Subject } from './analysis.js';
import { lackOf, outcomeOf } from './outcome.js';
import { argsFromOptions, optionsOf, type OptionTexts, type Parameters, type TextOption } from './parameter.js';

export type Verb = 'show' | 'plot' | 'export';

const GIVES: Readonly<Record<Verb, (analysis: Analysis) => boolean>> = {
  show: ({ download }) => !download,
  plot: ({ figure }) => figure !== undefined,
  export: ({ download }) => download !== undefined,
};

/** Its own, its subject's, its figure's and its fields'. */
export function parameterSetsOf({ of, parameters, result, fields }: Analysis): Parameters[] {
  return [
    parameters,
    result?.figure?.parameters ?? {},
    ...Object.values(fields).map((field) => (field.isHidden ? {} : (field.parameters ?? {}))),
    of.parameters,
  ];
}

export function allOptionsOf(analysis: Analysis): TextOption[] {
  return parameterSetsOf(analysis).flatMap(optionsOf);
}

/** How a front end writes an option in a message, like `--max-lag`. */
export type Spelling = (option: TextOption) => string;

/** Options, with the way to write their names in a message. */
export type OptionSet = Pick<AnalysisCommand, 'options' | 'respell'>;

export interface ChosenRuns {
  readonly runs: readonly StoredRun[];
  /** Of the way in which they were chosen. */
  readonly warnings?: readonly ComparisonWarning[];
}

/** An analysis that was run for a command. */
export interface Answer {
  readonly analysis: Analysis;
  readonly outcome: Outcome;
  readonly texts: OptionTexts;
  figure(): Promise<Figure>;
  download(fileName?: string): Promise<Download>;
}

/** The analyses that share one name. */
export class AnalysisCommand {
  readonly options: readonly TextOption[];

  private constructor(
    readonly name: string,
    readonly variants: readonly Analysis[],
  ) {
    const lists = variants.map(allOptionsOf);
    const isAlwaysRequired = (name: string): boolean =>
      lists.every((list) => list.some((each) => each.name === name && each.isRequired));
    const first = lists.flat().filter(({ name }, at, all) => all.findIndex((each) => each.name === name) === at);
    this.options = first.map((option) => ({ ...option, isRequired: isAlwaysRequired(option.name) }));
  }

  /** With `withAliases`, a name also stands for the analyses that have it as another name. */
  static all(verb: Verb, from: Subject['from'], withAliases = true): AnalysisCommand[] {
    const analyses = ANALYSES.filter((each) => each.of.from === from && GIVES[verb](each));
    const names = new Set(analyses.flatMap(({ name, aliases = [] }) => (withAliases ? [name, ...aliases] : [name])));
    return [...names].map((name) => {
      const others = withAliases ? analyses.filter(({ aliases }) => aliases?.includes(name)) : [];
      return new AnalysisCommand(name, [...analyses.filter((each) => each.name === name), ...others]);
    });
  }

  narrowedTo(variants: readonly Analysis[]): AnalysisCommand {
    return new AnalysisCommand(this.name, variants);
  }

  /** The first sentence of its help. */
  get summary(): string {
    return this.variants[0].help.split(/(?<=\.) /)[0];
  }

  /** A message names a parameter or an option in backticks, which each front end writes in its own way. */
  respell(message: string, spelling: Spelling): string {
    return message.replace(/`(\w+)(?:\.(\w+))?`/g, (whole, name: string, part?: string) => {
      const own =
        this.variants
          .flatMap(parameterSetsOf)
          .find((set) => Object.hasOwn(set, name))
          ?.[name].options(name) ?? [];
      const meant = [
        own.filter((each) => each.name === (part ?? name)),
        own,
        this.options.filter((each) => each.name === name),
      ];
      const [option] = meant.find((list) => list.length > 0) ?? [];
      return option ? spelling(option) : whole;
    });
  }

  /** Does `work`, with the messages of its errors respelt. */
  async spelling<T>(spelling: Spelling, work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      throw error instanceof UserError ? new UserError(error.code, this.respell(error.message, spelling)) : error;
    }
  }

  /** Runs the first variant that takes all the options given and that is available. */
  async run(
    runs: readonly StoredRun[],
    texts: OptionTexts,
    context: RequestContext,
    ofChoice?: readonly ComparisonWarning[],
  ): Promise<Answer> {
    let refusal: UserError | undefined;
    for (const analysis of this.#variantsFor(texts)) {
      const args = argsFromOptions(analysis.parameters, texts);
      const handle = await openSubject(analysis.of, runs, texts, context);
      const lack = handle instanceof UserError ? handle : await lackOf(analysis, handle, context);
      const outcome = lack ? null : await outcomeOf(analysis, handle, args, context, ofChoice);
      refusal ??= lack ?? new UserError('NOT_AVAILABLE', `The run has no values for that. ${analysis.help}`);
      if (!outcome) continue;
      const figureArgs = (): object => argsFromOptions(analysis.result?.figure?.parameters ?? {}, texts);
      return {
        analysis,
        outcome,
        texts,
        figure: async () => analysis.figure!(outcome, figureArgs(), context),
        download: async (fileName) => analysis.download!(outcome, context, fileName),
      };
    }
    throw refusal!;
  }

  #variantsFor(texts: OptionTexts): Analysis[] {
    const given = Object.keys(texts).filter((name) => texts[name]?.length);
    const unknown = given.find((name) => !this.options.some((option) => option.name === name));
    if (unknown) throw badInput(`${this.name} has no option "${unknown}".`);
    const takes = (analysis: Analysis, name: string): boolean =>
      allOptionsOf(analysis).some((option) => option.name === name);
    const fitting = this.variants.filter((analysis) => given.every((name) => takes(analysis, name)));
    if (fitting.length === 0) {
      const telling = given.filter((name) => !this.variants.every((analysis) => takes(analysis, name)));
      throw badInput(
        `These do not go together: ${telling.map((name) => `\`${name}\``).join(', ')}. Give the options of one of: ${this.variants.map(({ title }) => title).join('; ')}.`,
      );
    }
    const complete = fitting.filter((analysis) =>
      allOptionsOf(analysis).every(({ name, isRequired }) => !isRequired || given.includes(name)),
    );
    return complete.length > 0 ? complete : fitting;
  }
}

/** The error, where the runs do not have the subject. */
export async function openSubject(
  subject: Subject<unknown>,
  runs: readonly StoredRun[],
  texts: OptionTexts,
  context: RequestContext,
): Promise<unknown> {
  try {
    return await subject.open(runs, argsFromOptions(subject.parameters, texts), context);
  } catch (error) {
    if (error instanceof UserError && error.code === 'NOT_AVAILABLE') return error;
    throw error;
  }
}

/** The options of a form: those given, and the `start` of the others. */
export async function withStarts(
  options: readonly TextOption[],
  runs: readonly StoredRun[],
  given: OptionTexts,
  context: RequestContext,
): Promise<OptionTexts> {
  const texts = { ...given };
  // Those of the subject stand last, and the others may depend on them.
  for (const { name, start } of options.toReversed()) {
    const text = texts[name] ? undefined : await start?.(runs[0], context, texts, runs);
    if (text !== undefined) texts[name] = [text];
  }
  return texts;
}

/** The commands that the dashboard offers for the runs. One that cannot be read costs only its own analyses. */
export async function offeredCommands(
  verb: Verb,
  from: Subject['from'],
  runs: readonly StoredRun[],
  context: RequestContext,
): Promise<AnalysisCommand[]> {
  const handles = new Map<Subject<unknown>, Promise<unknown>>();
  const open = async (subject: Subject<unknown>): Promise<unknown> =>
    openSubject(subject, runs, await withStarts(optionsOf(subject.parameters), runs, {}, context), context);
  const isOffered = async (analysis: Analysis): Promise<boolean> => {
    if (!handles.has(analysis.of)) handles.set(analysis.of, open(analysis.of));
    try {
      const handle = await handles.get(analysis.of);
      if (handle instanceof UserError || (await lackOf(analysis, handle, context))) return false;
      return (await analysis.isOffered?.(handle, context)) ?? true;
    } catch (error) {
      if (error instanceof UserError) return false;
      throw error;
    }
  };
  const offered = await Promise.all(
    AnalysisCommand.all(verb, from, false).map(async (command) => {
      const flags = await Promise.all(command.variants.map(isOffered));
      return command.narrowedTo(command.variants.filter((_, at) => flags[at]));
    }),
  );
  return offered.filter(({ variants }) => variants.length > 0);
}
