// GraphQL completes a list item by item, which for the million numbers of a grid holds up every other request for
// seconds. So a long list of sound numbers goes through execution empty, and is put into the result afterwards.

import { getNullableType, GraphQLFloat, GraphQLInt, isListType, OperationTypeNode, responsePathAsArray } from 'graphql';
import type { ExecutionResult, GraphQLResolveInfo } from 'graphql';

interface LongList {
  readonly path: readonly (string | number)[];
  readonly values: readonly number[];
}

const LONG = 500;
const listsOf = new WeakMap<object, LongList[]>();

function isInt(value: unknown): boolean {
  return typeof value === 'number' && (value | 0) === value;
}

/** What to hand GraphQL for a field's value. Anything that it would have to refuse or convert is left to it. */
export function setAsideIfLong(
  value: unknown,
  { returnType, path, operation }: GraphQLResolveInfo,
  request: object,
): unknown {
  const isList = Array.isArray(value) || ArrayBuffer.isView(value);
  if (!isList || (value as number[]).length < LONG || operation.operation === OperationTypeNode.SUBSCRIPTION)
    return value;
  const list = getNullableType(returnType);
  const item = isListType(list) ? getNullableType(list.ofType) : null;
  if (item !== GraphQLFloat && item !== GraphQLInt) return value;
  const values = Array.isArray(value) ? (value as number[]) : Array.from(value as Float64Array);
  if (!values.every(item === GraphQLFloat ? Number.isFinite : isInt)) return value;
  if (!listsOf.has(request)) listsOf.set(request, []);
  listsOf.get(request)!.push({ path: responsePathAsArray(path), values });
  return [];
}

/** A list whose parent became null, for an error elsewhere, has no place any more. */
export function restoreLongLists({ data }: ExecutionResult, request: object): void {
  for (const { path, values } of listsOf.get(request) ?? []) {
    type Holder = Record<string | number, unknown> | null | undefined;
    const holder = path.slice(0, -1).reduce<Holder>((parent, key) => parent?.[key] as Holder, data);
    if (holder) holder[path.at(-1)!] = values;
  }
  listsOf.delete(request);
}
