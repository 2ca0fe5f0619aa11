// The GraphQL arguments, enums and input types of declared parameters.

import { InputListRef, type EnumRef, type InputFieldMap, type InputObjectRef } from '@pothos/core';
import type {
  EnumType,
  InputObjectType,
  InputType,
  Parameter,
  Parameters,
} from '../../resolvers/analysis/parameter.js';
import { builder, type BuilderTypes } from '../builder.js';

const made = new Map<string, unknown>();

function once<T>(name: string, make: () => T): T {
  if (!made.has(name)) made.set(name, make());
  return made.get(name) as T;
}

export function enumRefOf<T>({ enum: name, help, values }: EnumType<T>): EnumRef<BuilderTypes, T> {
  const entries = Object.entries(values).map(([key, each]) => [key, { value: each.value, description: each.help }]);
  return once(
    name,
    () => builder.enumType(name, { description: help, values: Object.fromEntries(entries) as never }) as never,
  );
}

/** `T` is its value in the units of the API. Types of one name are one, whatever their units. */
export function inputRefOf<T extends object>({
  input: name,
  help,
  fields,
}: InputObjectType): InputObjectRef<BuilderTypes, T> {
  return once(name, () => {
    const options = fieldOptionsOf(fields, false);
    return builder.inputRef<object>(name).implement({
      description: help,
      fields: (t) => Object.fromEntries(options.map(([field, each]) => [field, t.field(each)])) as never,
    }) as never;
  });
}

function refOf(type: InputType): unknown {
  if (typeof type === 'string') return type;
  if ('list' in type) {
    const item = refOf(type.list);
    return Array.isArray(item) ? new InputListRef(new InputListRef(item[0] as never, true) as never, true) : [item];
  }
  return 'enum' in type ? enumRefOf(type) : inputRefOf(type);
}

export function withUnit(help: string, unit: string | undefined): string {
  return unit ? `${help} In ${unit === '°' ? 'degrees' : unit}.` : help;
}

/** A field of an input type gives no unit, since the argument that takes it decides that. */
function fieldOptionsOf(parameters: Parameters, givesUnits: boolean): [string, never][] {
  return Object.entries<Parameter>(parameters).map(
    ([name, { type, help, unit, isRequired, default: defaultValue }]) => [
      name,
      {
        type: refOf(type),
        description: withUnit(help, givesUnits ? unit : undefined),
        required: isRequired || defaultValue !== undefined,
        defaultValue,
      } as never,
    ],
  );
}

/** For a field that is written by hand. Its resolver gets the internal values from `argsFromValues`. */
export function argsOf(parameters: Parameters): InputFieldMap {
  const options = fieldOptionsOf(parameters, true);
  return builder.args((t) => Object.fromEntries(options.map(([name, each]) => [name, t.field(each)])));
}
