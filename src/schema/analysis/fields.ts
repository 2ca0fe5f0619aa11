// The typed GraphQL fields of declared analyses, and the types of their results.

import type { ObjectRef } from '@pothos/core';
import { ANALYSES, type Analysis, type Outcome } from '../../resolvers/analysis/analysis.js';
import { lackOf, outcomeOf } from '../../resolvers/analysis/outcome.js';
import { argsFromValues } from '../../resolvers/analysis/parameter.js';
import {
  isResultType,
  unitOf,
  valueOf,
  type ResultField,
  type ResultFields,
  type ResultType,
} from '../../resolvers/analysis/result.js';
import type { RequestContext } from '../../resolvers/context.js';
import { builder, type BuilderTypes, type SchemaTypes } from '../builder.js';
import { requireListable } from '../common.js';
import { FigureType } from '../figure.js';
import { FileType } from '../file.js';
import { argsOf, enumRefOf, withUnit } from './inputs.js';

/** What stands behind an object of a result's type. A part of a result has only its value. */
export interface Resolved<R> {
  readonly value: R;
  readonly outcome?: Outcome;
  readonly analysis?: Analysis;
}

type Resolve<Parent> = (parent: Parent, args: object, context: RequestContext) => unknown;

interface FieldOptions<Parent> {
  readonly type: unknown;
  readonly description: string;
  readonly nullable?: unknown;
  readonly parameters?: Analysis['parameters'];
  readonly resolve: Resolve<Parent>;
}

/** `resolve` gets its arguments checked and in internal units. */
function addField<Parent>(
  owner: unknown,
  name: string,
  { parameters = {}, resolve, ...options }: FieldOptions<Parent>,
): void {
  const args = argsOf(parameters);
  const hasArgs = Object.keys(args).length > 0;
  builder.objectField(owner as never, name, (t) =>
    t.field({
      ...options,
      args,
      resolve: (parent: Parent, values: object, { conquest }: SchemaTypes['Context']) =>
        resolve(parent, hasArgs ? argsFromValues(parameters, values) : values, conquest),
    } as never),
  );
}

function typeOf({ type, shape }: ResultField): unknown {
  const item =
    typeof type === 'string'
      ? type
      : 'enum' in type
        ? enumRefOf(type)
        : isResultType(type)
          ? resultRefOf(type)
          : type.existing;
  return shape === 'single' ? item : [item];
}

function addResultFields<Parent>(owner: unknown, fields: ResultFields, resultOf: (parent: Parent) => unknown): void {
  for (const [name, field] of Object.entries(fields)) {
    const { shape, nullable = false, hasGaps = false, parameters } = field;
    const wrap = (value: unknown): unknown => (value !== null && isResultType(field.type) ? { value } : value);
    const finish = (value: unknown, { limits }: RequestContext): unknown => {
      if (shape === 'single' || value === null) return wrap(value);
      requireListable(
        (value as unknown[]).length,
        limits,
        'Ask for less, as with a window or a stride, or download a CSV.',
      );
      return isResultType(field.type) ? (value as unknown[]).map(wrap) : value;
    };
    addField<Parent>(owner, name, {
      type: typeOf(field),
      description: withUnit(field.help, unitOf(field)),
      nullable: shape === 'single' ? nullable : { list: nullable, items: hasGaps },
      parameters,
      resolve(parent, args, context) {
        const value = valueOf(field, name, resultOf(parent), args, context);
        return value instanceof Promise ? value.then((each) => finish(each, context)) : finish(value, context);
      },
    });
  }
}

const resultRefs = new Map<ResultType, unknown>();

/** The GraphQL type of a result, for adding fields by hand or for using it in a hand-written field. */
export function resultRefOf<R>(result: ResultType<R>): ObjectRef<BuilderTypes, Resolved<R>> {
  if (resultRefs.has(result)) return resultRefs.get(result) as never;
  const ref = builder.objectRef<Resolved<R>>(result.name);
  resultRefs.set(result, ref);
  ref.implement({ description: result.help });
  addResultFields<Resolved<R>>(ref, result.fields, ({ value }) => value);
  if (result.hasNotes) {
    addField<Resolved<{ notes?: readonly string[] }>>(ref, 'notes', {
      type: ['String'],
      description: 'What to know before trusting the numbers; empty if nothing.',
      resolve: ({ outcome, value }) => outcome?.notes ?? value.notes ?? [],
    });
  }
  if (result.warnings) {
    addField<Resolved<Pick<Outcome, 'warnings'>>>(ref, 'warnings', {
      type: ['ComparisonWarning'],
      description: result.warnings,
      resolve: ({ outcome, value }) => (outcome ?? value).warnings,
    });
  }
  if (result.figure) {
    addField<Resolved<R>>(ref, 'figure', {
      type: FigureType,
      description: result.figure.help,
      parameters: result.figure.parameters,
      resolve: ({ analysis, outcome }, args, context) => analysis!.figure!(outcome!, args, context),
    });
  }
  return ref;
}

function addAnalysis(analysis: Analysis): void {
  const { of, graphqlField, result, download, help, parameters, nullable = 'requires' in analysis } = analysis;
  if (graphqlField === null) return addResultFields(of.type, analysis.fields, (handle) => handle);
  addField(of.type, graphqlField, {
    type: result ? resultRefOf(result) : download ? FileType : FigureType,
    description: help,
    nullable,
    parameters,
    async resolve(handle, args, context) {
      const lack = await lackOf(analysis, handle, context);
      if (lack && !nullable) throw lack;
      const outcome = lack ? null : await outcomeOf(analysis, handle, args, context);
      if (!outcome) return null;
      if (result) return { value: outcome.value, outcome, analysis } satisfies Resolved<unknown>;
      return download ? download(outcome, context) : analysis.figure!(outcome, {}, context);
    },
  });
}

/** Call it once, after every analysis is declared. */
export function addAnalyses(): void {
  for (const analysis of ANALYSES) addAnalysis(analysis);
}
