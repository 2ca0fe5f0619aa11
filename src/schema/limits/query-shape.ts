import { GraphQLError, Kind, type DocumentNode, type FragmentDefinitionNode, type SelectionSetNode } from 'graphql';
import type { Limits } from '../../resolvers/limits.js';

/** With fragments counted each time that they are spread. */
export interface Shape {
  readonly depth: number;
  readonly aliases: number;
  readonly fields: number;
  /** Of the fields' names in a response. */
  readonly nameBytes: number;
}

export type Fragments = Readonly<Record<string, FragmentDefinitionNode | undefined>>;

const EMPTY: Shape = { depth: 0, aliases: 0, fields: 0, nameBytes: 0 };
const shapes = new WeakMap<SelectionSetNode, Shape>();

/** Each selection set is measured once, so fragments that multiply each other cost no more time than their text. */
export function shapeOf(set: SelectionSetNode | undefined, fragments: Fragments): Shape {
  if (!set) return EMPTY;
  let shape = shapes.get(set);
  if (shape) return shape;
  // A fragment that spreads itself ends here, and validation refuses it.
  shapes.set(set, (shape = EMPTY));
  for (const selection of set.selections) {
    const inner = shapeOf(
      selection.kind === Kind.FRAGMENT_SPREAD ? fragments[selection.name.value]?.selectionSet : selection.selectionSet,
      fragments,
    );
    const field = selection.kind === Kind.FIELD ? selection : null;
    shape = {
      depth: Math.max(shape.depth, inner.depth + (field ? 1 : 0)),
      aliases: shape.aliases + inner.aliases + (field?.alias ? 1 : 0),
      fields: shape.fields + inner.fields + (field ? 1 : 0),
      nameBytes: shape.nameBytes + inner.nameBytes + (field ? (field.alias ?? field.name).value.length : 0),
    };
  }
  shapes.set(set, shape);
  return shape;
}

export function limitError(message: string): GraphQLError {
  return new GraphQLError(message, { extensions: { code: 'LIMIT_EXCEEDED' } });
}

/** Parses a query and checks its shape. That comes before validation, whose time grows with the square of the fields. */
export function parseWithin(limits: Limits, parse: () => DocumentNode): DocumentNode {
  try {
    const document = parse();
    checkShape(document, limits);
    return document;
  } catch (error) {
    throw error instanceof RangeError
      ? limitError(`The query nests far deeper than the ${limits.queryDepth} levels allowed (queryDepth).`)
      : error;
  }
}

function checkShape({ definitions }: DocumentNode, limits: Limits): void {
  const fragments = Object.create(null) as Record<string, FragmentDefinitionNode>;
  for (const definition of definitions)
    if (definition.kind === Kind.FRAGMENT_DEFINITION) fragments[definition.name.value] = definition;
  const all = definitions.map((definition) =>
    'selectionSet' in definition ? shapeOf(definition.selectionSet, fragments) : EMPTY,
  );
  const most = (key: keyof Shape): number => all.reduce((largest, shape) => Math.max(largest, shape[key]), 0);
  const operationFields = all.reduce(
    (sum, { fields }, at) => sum + (definitions[at].kind === Kind.OPERATION_DEFINITION ? fields : 0),
    0,
  );
  const measures = [
    ['queryDepth', most('depth'), 'levels'],
    ['queryAliases', most('aliases'), 'aliases'],
    ['queryFields', Math.max(most('fields'), operationFields, definitions.length), 'fields'],
  ] as const;
  for (const [name, value, unit] of measures) {
    if (value > limits[name])
      throw limitError(`The query has ${value} ${unit}, and may have ${limits[name]} (${name}).`);
  }
}
