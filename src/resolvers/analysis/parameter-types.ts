// The kinds of parameter. Each takes its `default` and bounds in the unit of the API.

import * as v from 'valibot';
import { badInput } from '../../domain/errors.js';
import { namingLimit, type LimitName } from '../../domain/limit-error.js';
import { anyNumber, numberList, numberRanges, oneOf, spelt, words } from '../../formats/text/option-values.js';
import { measureOf, type Measure } from './measures.js';
import {
  labelOf,
  optionsOf,
  schemaOf,
  toInternal,
  type Args,
  type EnumType,
  type InputType,
  type OptionValues,
  type Parameter,
  type Parameters,
  type TextOption,
} from './parameter.js';

export interface Declared<T = unknown> extends Partial<
  Pick<TextOption, 'label' | 'rank' | 'suggest' | 'placeholder' | 'start' | 'slider' | 'formatOfFile' | 'isArgument'>
> {
  /** A sentence. The front ends add the unit and the default. */
  readonly help: string;
  readonly default?: T;
  readonly required?: true;
  /** The name of its option, where that is not its own, and then other names for it. No name gives it no option. */
  readonly option?: string | readonly string[];
  /** For the command line and the dashboard, where GraphQL has no default or another one. */
  readonly optionDefault?: string;
}

type Bounded<T = number> = Declared<T> & {
  readonly unit?: Measure | string;
  readonly min?: number;
  readonly above?: number;
  readonly max?: number;
  /** The name of `max` in docs/limits.md, where it bounds the work and not the meaning. */
  readonly limit?: LimitName;
};

/** Without a default or `required`, the value may be missing. */
export type Maybe<T, D> = Parameter<D extends { default: unknown } | { required: true } ? T : T | null | undefined>;

/** A type of value that one option gives. */
export interface ValueType<T> extends Partial<Pick<TextOption, 'unit' | 'choices' | 'isRepeatable'>> {
  readonly type: InputType;
  readonly schema: v.GenericSchema<unknown, T>;
  readonly placeholder: string | null;
  /** For a repeatable option, it gives one item of the list. */
  readonly parse: (text: string) => unknown;
  readonly toInternal?: (value: never) => unknown;
  readonly textOf?: (value: never) => string;
}

/** The parameter of a type of value. Use it for a type with a syntax of its own. */
export function parameter<T, const D extends Declared>(valueType: ValueType<T>, declared: D): Maybe<T, D> {
  const {
    type,
    schema,
    unit,
    choices,
    isRepeatable,
    parse,
    toInternal: convert = (value) => value,
    textOf = String,
  } = valueType;
  const { help, required = false, optionDefault, suggest, start, slider, formatOfFile, isArgument } = declared;
  const namesOf = (name: string): string[] => [declared.option ?? name].flat();
  const usual = declared.default === undefined ? undefined : convert(declared.default as never);
  return {
    help,
    type,
    unit,
    isRequired: required,
    default: declared.default,
    schema: (required ? schema : v.nullish(schema, usual)) as never,
    toInternal: convert,
    options: (name) =>
      namesOf(name).map((each, at) => ({
        name: each,
        label: declared.label ?? labelOf(each),
        help: at === 0 ? help : `The same as \`${namesOf(name)[0]}\`.`,
        placeholder: declared.placeholder ?? valueType.placeholder,
        defaultText: optionDefault ?? (declared.default === undefined ? undefined : textOf(declared.default as never)),
        isRequired: required && at === 0 && optionDefault === undefined,
        rank: at === 0 ? declared.rank : 'alias',
        unit,
        choices,
        suggest,
        ...(at === 0 && { start, slider, formatOfFile, isArgument }),
        isRepeatable,
        parse,
      })),
    fromOptions(values, name) {
      const given = namesOf(name).flatMap(values);
      if (given.length === 0 && optionDefault !== undefined) given.push(parse(optionDefault));
      if (given.length > 1 && !isRepeatable) throw badInput(`Give \`${namesOf(name)[0]}\` once.`);
      return isRepeatable && given.length > 0 ? given : given[0];
    },
  };
}

function boundsOf(
  { min, above, max, limit, unit }: Bounded<unknown>,
  isWhole: boolean,
): v.GenericSchema<unknown, number> {
  const { symbol, factor } = measureOf(unit);
  const limits = [
    above !== undefined && `above ${above}`,
    min !== undefined && `at least ${min}`,
    max !== undefined && `at most ${max}`,
  ];
  const rule = `${limits.filter(Boolean).join(' and ')} ${symbol}`.trim();
  const message = `It has to be ${rule}.`;
  const isSound = isWhole ? Number.isSafeInteger : Number.isFinite;
  return v.pipe(
    v.number(),
    v.check((value) => isSound(value), `It has to be a ${isWhole ? 'whole ' : ''}number.`),
    v.check((value) => value > (above ?? -Infinity) / factor && value >= (min ?? -Infinity) / factor, message),
    v.check((value) => value <= (max ?? Infinity) / factor, limit ? namingLimit(limit, message) : message),
  );
}

export function number<const D extends Bounded>(declared: D): Maybe<number, D> {
  const { symbol, factor } = measureOf(declared.unit);
  const toInternal = (value: number): number => value / factor;
  const schema = boundsOf(declared, false);
  return parameter(
    { type: 'Float', schema, unit: symbol, placeholder: symbol || 'number', parse: anyNumber, toInternal },
    declared,
  );
}

export function integer<const D extends Bounded>(declared: D): Maybe<number, D> {
  return parameter({ type: 'Int', schema: boundsOf(declared, true), placeholder: 'n', parse: anyNumber }, declared);
}

type Listed = Bounded<readonly number[]> & { readonly length?: number };

/** The bounds hold for each number. */
export function numbers<const D extends Listed>(declared: D): Maybe<number[], D> {
  const { symbol, factor } = measureOf(declared.unit);
  const toInternal = (values: number[]): number[] => values.map((value) => value / factor);
  const [schema, parse] = [v.array(boundsOf(declared, false)), numberList(declared.length)];
  const placeholder = declared.length === 3 ? 'x,y,z' : 'list';
  return parameter({ type: { list: 'Float' }, schema, unit: symbol, placeholder, parse, toInternal }, declared);
}

/** With no `length`, they are numbers from 1 and ranges of them, like `1,3,5-8`. */
export function integers<const D extends Listed>(declared: D): Maybe<number[], D> {
  const [schema, parse] = [
    v.array(boundsOf(declared, true)),
    declared.length ? numberList(declared.length) : numberRanges,
  ];
  return parameter(
    { type: { list: 'Int' }, schema, placeholder: declared.length ? 'list' : '1,3,5-8', parse },
    declared,
  );
}

export function text<const D extends Declared<string>>(declared: D): Maybe<string, D> {
  return parameter({ type: 'String', schema: v.string(), placeholder: 'text', parse: (given) => given }, declared);
}

/** Joined by commas, or with `isRepeatable` one for each use of the option. */
export function texts<const D extends Declared<readonly string[]> & { isRepeatable?: true }>(
  declared: D,
): Maybe<string[], D> {
  const { isRepeatable } = declared;
  const parse = isRepeatable ? (given: string): string => given : words;
  return parameter(
    { type: { list: 'String' }, schema: v.array(v.string()), placeholder: 'names', parse, isRepeatable },
    declared,
  );
}

/** False unless it says otherwise. With `default: true` its flag is `--no-…`, and with `undefined` GraphQL has no default. */
export function flag(declared: Declared<boolean>): Parameter<boolean> {
  const parse = (given: string): boolean => oneOf(['TRUE', 'FALSE'])(given) === 'TRUE';
  return parameter(
    { type: 'Boolean', schema: v.boolean(), placeholder: null, parse },
    { default: false, ...declared },
  ) as Parameter<boolean>;
}

/** `values` are the names, or give each name's help. */
export function enumType<const T extends string>(
  name: string,
  help: string,
  values: readonly T[] | Readonly<Record<T, string>>,
): EnumType<T> {
  const entries = Array.isArray(values) ? values.map((value: T) => [value, undefined]) : Object.entries(values);
  return {
    enum: name,
    help,
    values: Object.fromEntries(entries.map(([value, each]) => [value, { value, help: each }])) as EnumType<T>['values'],
  };
}

function choiceType<T>(type: EnumType<T>): ValueType<T> {
  const names = Object.keys(type.values);
  const all = names.map((name) => type.values[name].value);
  return {
    type,
    schema: v.custom<T>((value) => all.includes(value as T), `Choose from ${spelt(names)}.`),
    placeholder: 'choice',
    choices: names.map((name) => spelt([name])),
    parse: (given) => type.values[oneOf(names)(given)].value,
    textOf: (value: T) => spelt([names[all.indexOf(value)]]),
  };
}

export function choice<T, const D extends Declared<NoInfer<T>>>(type: EnumType<T>, declared: D): Maybe<T, D> {
  return parameter(choiceType(type), declared);
}

/** Several of the values, joined by commas. */
export function choices<T, const D extends Declared<readonly NoInfer<T>[]>>(
  type: EnumType<T>,
  declared: D,
): Maybe<T[], D> {
  const one = choiceType(type);
  const parse = (given: string): unknown[] => words(given).map(one.parse);
  const textOf = (values: T[]): string => values.map((value) => one.textOf!(value as never)).join();
  return parameter(
    { type: { list: type }, schema: v.array(one.schema), placeholder: one.choices!.join('|'), parse, textOf },
    declared,
  );
}

export interface InputObject<P extends Parameters> {
  readonly input: string;
  readonly help: string;
  readonly fields: P;
}

/** Those that may be missing are optional. */
type GivenArgs<P extends Parameters> = Partial<Args<P>> & {
  [K in keyof P as undefined extends Args<P>[K] ? never : K]: Args<P>[K];
};

/** The type of value of an input object, for `parameter`, where one option gives the whole object. */
export function objectType<P extends Parameters>(
  type: InputObject<P>,
): Pick<ValueType<GivenArgs<P>>, 'type' | 'schema' | 'toInternal'> {
  return {
    type,
    schema: schemaOf(type.fields) as never,
    toInternal: (value: object) => toInternal(type.fields, value),
  };
}

/** The same for a list, of which each use of a repeatable option gives one item. */
export function listType<T>(
  item: Pick<ValueType<T>, 'type' | 'schema' | 'toInternal'>,
): Pick<ValueType<T[]>, 'type' | 'schema' | 'toInternal' | 'isRepeatable'> {
  const toInternal = (values: never[]): unknown[] => values.map((value) => item.toInternal?.(value) ?? value);
  return { type: { list: item.type }, schema: v.array(item.schema), toInternal, isRepeatable: true };
}

/** An input object in GraphQL, whose fields are options of their own. */
export function group<P extends Parameters, const D extends Pick<Declared, 'help' | 'required'>>(
  type: InputObject<P>,
  declared: D,
): Maybe<Args<P>, D> {
  const whole = parameter({ ...objectType(type), placeholder: null, parse: String }, declared) as unknown as Maybe<
    Args<P>,
    D
  >;
  const isGiven = (values: OptionValues): boolean => optionsOf(type.fields).some(({ name }) => values(name).length > 0);
  return {
    ...whole,
    options: () =>
      optionsOf(type.fields).map((option) => (declared.required ? option : { ...option, isRequired: false })),
    fromOptions: (values) =>
      isGiven(values) || declared.required
        ? Object.fromEntries(
            Object.entries(type.fields).map(([name, field]) => [name, field.fromOptions(values, name)]),
          )
        : undefined,
  };
}

/** The same parameter with its options changed, as where two of one type need different names. */
export function withOptions<T>(
  original: Parameter<T>,
  change: (option: TextOption) => Partial<TextOption> | null,
): Parameter<T> {
  const changesOf = (name: string): Map<string, TextOption> =>
    new Map(
      original.options(name).flatMap((option) => {
        const changed = change(option);
        return changed ? [[option.name, { ...option, ...changed }]] : [];
      }),
    );
  return {
    ...original,
    options: (name) => [...changesOf(name).values()],
    fromOptions(values, name) {
      const changed = changesOf(name);
      return original.fromOptions((option) => (changed.has(option) ? values(changed.get(option)!.name) : []), name);
    },
  };
}
