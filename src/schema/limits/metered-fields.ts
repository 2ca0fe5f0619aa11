import { defaultFieldResolver, getNullableType, GraphQLString, isListType, isObjectType } from 'graphql';
import type { ExecutionResult, GraphQLField, GraphQLResolveInfo, GraphQLSchema } from 'graphql';
import type { RequestContext } from '../../resolvers/context.js';
import type { Meter } from '../../resolvers/meter.js';
import type { SchemaTypes } from '../builder.js';
import { restoreLongLists, setAsideIfLong } from '../long-lists.js';
import { limitError, shapeOf } from './query-shape.js';

/** A number in JSON with its comma, or a field's quotes, colon and short value. */
const VALUE_BYTES = 20;

function itemsIn(value: unknown): number {
  if (Array.isArray(value))
    return Array.isArray(value[0]) || ArrayBuffer.isView(value[0])
      ? value.reduce((sum: number, row) => sum + itemsIn(row), 0)
      : value.length;
  return ArrayBuffer.isView(value) ? (value as Float64Array).length : 0;
}

/** A list is charged for all that is selected under it before any of that is resolved, so a large one is refused early. */
function charge<T>(value: T, { fieldNodes, fragments }: GraphQLResolveInfo, meter: Meter): T {
  if (typeof value === 'string') meter.grow(0, value.length);
  const items = itemsIn(value);
  if (items === 0) return value;
  for (const { selectionSet } of fieldNodes) {
    const { fields, nameBytes } = shapeOf(selectionSet, fragments);
    meter.grow(items * fields, items * (nameBytes + Math.max(1, fields) * VALUE_BYTES));
  }
  return value;
}

function meterField(field: GraphQLField<unknown, SchemaTypes['Context']>): void {
  const { resolve = defaultFieldResolver } = field;
  // Only a field with arguments can take long, and looking at the clock for every other would.
  const mayTakeLong = field.args.length > 0;
  field.resolve = (source, args, context, info) => {
    const { meter } = context.conquest;
    if (mayTakeLong || meter.refusal) meter.check();
    const value: unknown = resolve(source, args, context, info);
    const finish = (made: unknown): unknown => setAsideIfLong(charge(made, info, meter), info, context.conquest);
    return value instanceof Promise ? value.then(finish) : finish(value);
  };
}

/** Holds every field that can be large or slow to the request's limits, so that no resolver can forget to. */
export function meterFields(schema: GraphQLSchema): GraphQLSchema {
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type) || type.name.startsWith('__')) continue;
    for (const field of Object.values(type.getFields())) {
      const result = getNullableType(field.type);
      if (field.args.length > 0 || isListType(result) || result === GraphQLString) meterField(field);
    }
  }
  return schema;
}

/**
 * Every result of a metered schema has to go through this. A request that passed a limit gets that one error, and not
 * a part of its answer with an error for each field cut.
 */
export function finishResult(result: ExecutionResult, conquest: RequestContext): ExecutionResult {
  const { refusal } = conquest.meter;
  restoreLongLists(result, conquest);
  return refusal ? { data: null, errors: [limitError(refusal.message)] } : result;
}
