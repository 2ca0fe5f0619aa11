// A parameter of an analysis is declared once. GraphQL makes an argument of it, a recipe checks it, and the command
// line and the dashboard show it as one or more options.

import * as v from 'valibot';
import { badInput, messageOf, UserError } from '../../domain/errors.js';
import type { StoredRun } from '../../store/runs/stored-run.js';
import type { RequestContext } from '../context.js';
import { parseArgs } from '../recipes/operation.js';

export interface EnumType<T = unknown> {
  readonly enum: string;
  readonly help: string;
  readonly values: Readonly<Record<string, { readonly value: T; readonly help?: string }>>;
}

export interface InputObjectType {
  readonly input: string;
  readonly help: string;
  readonly fields: Parameters;
}

export type ScalarType = 'Float' | 'Int' | 'Boolean' | 'String' | 'ID';
export type InputType = ScalarType | EnumType | InputObjectType | { readonly list: InputType };

/** In a comparison, `run` is the first of `runs`. */
export type Suggest = (
  run: StoredRun,
  context: RequestContext,
  runs: readonly StoredRun[],
) => readonly string[] | Promise<readonly string[]>;

/** `texts` are the options that were given. */
export type Start = (
  run: StoredRun,
  context: RequestContext,
  texts: OptionTexts,
  runs: readonly StoredRun[],
) => string | undefined | Promise<string | undefined>;

/** One flag of the command line, which is also one control of the dashboard. */
export interface TextOption {
  /** In camel case: `maxLag` is `--max-lag`. */
  readonly name: string;
  readonly label: string;
  readonly help: string;
  /** What stands for its value in the help, like `Å` or `x,y,z`. Null for a switch, whose text is `true` or `false`. */
  readonly placeholder: string | null;
  readonly unit?: string;
  readonly defaultText?: string;
  readonly choices?: readonly string[];
  /** Values that suit one run, such as its elements. */
  readonly suggest?: Suggest;
  /** What a form takes in place of the default, so that a page opens on something worth seeing. */
  readonly start?: Start;
  /** A form gives it a slider between these values. */
  readonly slider?: readonly [number, number];
  readonly isRequired?: boolean;
  readonly isRepeatable?: boolean;
  /** The dashboard shows an `advanced` option only on request, and an `alias` never. */
  readonly rank?: 'advanced' | 'alias';
  /** For `format`: the text that the name of the output file stands for, if any. */
  readonly formatOfFile?: (name: string) => string | undefined;
  /** On the command line it may follow WHAT, with no flag. */
  readonly isArgument?: boolean;
  /** Gives the value in the units of the API. */
  readonly parse: (text: string) => unknown;
}

/** The texts that a user gave, by option. */
export type OptionTexts = Readonly<Record<string, readonly string[] | undefined>>;

/** The parsed values of one option; none if it was not given. */
export type OptionValues = (option: string) => unknown[];

export interface Parameter<T = unknown> {
  readonly help: string;
  readonly type: InputType;
  readonly unit?: string;
  readonly isRequired: boolean;
  /** In the units of the API. */
  readonly default?: unknown;
  /** For the internal value. Ids come from outside, so it refuses all that an analysis cannot take. */
  readonly schema: v.GenericSchema<unknown, T>;
  /** From a value of the API that is not null. */
  readonly toInternal: (value: never) => unknown;
  readonly options: (name: string) => TextOption[];
  /** The value of the API that its options give; undefined if none of them was given. */
  readonly fromOptions: (values: OptionValues, name: string) => unknown;
}

export type Parameters = Readonly<Record<string, Parameter>>;

/** The arguments of an analysis, in internal units. */
export type Args<P extends Parameters> = { -readonly [K in keyof P]: P[K] extends Parameter<infer T> ? T : never };

export function schemaOf<P extends Parameters>(parameters: P): v.GenericSchema<Args<P>> {
  const entries = Object.entries(parameters).map(([name, { schema }]) => [name, schema]);
  return v.object(Object.fromEntries(entries) as v.ObjectEntries) as unknown as v.GenericSchema<Args<P>>;
}

/** Converts the values of the API, and adds the defaults. What is not given is left out. */
export function toInternal<P extends Parameters>(parameters: P, values: object): Args<P> {
  const entries = Object.entries(parameters).flatMap(([name, parameter]) => {
    const value = (values as Record<string, unknown>)[name] ?? parameter.default;
    return value == null ? [] : [[name, parameter.toInternal(value as never)]];
  });
  return Object.fromEntries(entries) as Args<P>;
}

/** `toInternal`, and then the check of bounds. */
export function argsFromValues<P extends Parameters>(parameters: P, values: object): Args<P> {
  const args = toInternal(parameters, values);
  parseArgs(schemaOf(parameters), args);
  return args;
}

export function optionsOf(parameters: Parameters): TextOption[] {
  return Object.entries(parameters).flatMap(([name, parameter]) => parameter.options(name));
}

export function argsFromOptions<P extends Parameters>(parameters: P, texts: OptionTexts): Args<P> {
  const options = new Map(optionsOf(parameters).map((option) => [option.name, option]));
  const valuesOf: OptionValues = (name) => {
    const [option, given = []] = [options.get(name)!, texts[name]];
    if (given.length > 1 && !option.isRepeatable) throw badInput(`Give \`${name}\` once.`);
    try {
      return given.map((text) => option.parse(text));
    } catch (error) {
      throw error instanceof UserError ? badInput(`\`${name}\`: ${messageOf(error)}`) : error;
    }
  };
  const values = Object.entries(parameters).map(([name, parameter]) => {
    const value = parameter.fromOptions(valuesOf, name);
    if (value === undefined && parameter.isRequired) throw badInput(`Give \`${name}\`. ${parameter.help}`);
    return [name, value];
  });
  return argsFromValues(parameters, Object.fromEntries(values) as object);
}

/** `maxLag` gives `max-lag`. */
export function kebabCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** `maxLag` and `max-lag` give `Max lag`. */
export function labelOf(name: string): string {
  return name[0].toUpperCase() + kebabCase(name).slice(1).replaceAll('-', ' ');
}
